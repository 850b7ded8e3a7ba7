// The programs that read their files with Python's configparser, each with its own arguments to it.

import { NESTED, type ProgramRules } from "./program.js";

/** configparser with its default arguments. */
export const python: ProgramRules = {
  ...NESTED,
  files: `tox.ini pytest.ini .pytest.ini mypy.ini .mypy.ini pip.ini pip.conf *pylintrc .flake8 .coveragerc
      .pypirc .isort.cfg .bumpversion.cfg buildout.cfg`,
  dialect: "python",
  inheritFrom: "DEFAULT",
  keyNormalization: "case",
};

// For programs with inline comments, which are stripped before the header's last `]` is looked for.
const COMMENTED: ProgramRules = { ...python, header: /^\[((?:(?!\s[;#]).)+)\].*/s, nesting: "none" };

// Users write `%%` and `%(name)s` themselves. Any other `%` makes the program raise an error.
const LONE_PERCENT = {
  value: /^(?:[^%]|%%|%\([^)]+\)s)*%(?!%|\([^)]+\)s)/,
  message: 'its program takes "%" for the start of "%(name)s"; write "%%" for a percent sign',
};

/** setuptools, Alembic and Airflow. Python's logging reads the formats in `[formatter_name]` as they are. */
export const interpolating: ProgramRules = {
  ...python,
  files: "setup.cfg alembic.ini airflow.cfg",
  unwritable: [{ ...LONE_PERCENT, path: /^(?!formatter_)/ }],
};

export const supervisor: ProgramRules = {
  ...COMMENTED,
  files: "supervisord.conf supervisord.ini supervisor/conf.d/*.{conf,ini} supervisor{,d}.d/*.{conf,ini}",
  inlineComments: { ";": "afterSpace", "#": "afterSpace" },
  tight: true,
  includeKeys: /^include\.files$/,
  // Values go through Python's `%` operator, so `%(process_num)02d` is right too.
  unwritable: [{ ...LONE_PERCENT, value: /^(?:[^%]|%%|%\(\w+\)[-\d.]*[sd])*%(?!%|\(\w+\)[-\d.]*[sd])/ }],
};

export const ansible: ProgramRules = {
  ...COMMENTED,
  files: "ansible.cfg .ansible.cfg",
  inlineComments: { ";": "afterSpace" },
};

export const fail2ban: ProgramRules = {
  ...COMMENTED,
  files: "jail.local fail2ban/*.{conf,local} fail2ban/*.d/*.{conf,local} fail2ban.conf fail2ban.local",
  inlineComments: { ";": "afterSpace" },
  includeKeys: /^INCLUDES\.(?:before|after)$/,
  unwritable: [LONE_PERCENT],
};

export const tuned: ProgramRules = {
  ...COMMENTED,
  files: "tuned.conf tuned-main.conf tuned/*-variables.conf tuned/recommend.d/*.conf",
  inlineComments: { "#": "afterSpace" },
  delimiters: ["="],
  keyNormalization: undefined,
  needsSection: false,
  sectionDepth: 1,
  tight: true,
  includeKeys: /^(?:main|variables)\.include$/,
};

export const platformio: ProgramRules = {
  ...COMMENTED,
  files: "platformio.ini platformio_override.ini",
  inlineComments: { ";": "afterSpace", "#": "afterSpace" },
  comments: [";", "#"],
  sectionDepth: 1,
  includeKeys: /^platformio\.extra_configs$/,
  unwritable: [LONE_PERCENT],
};

export const klipper: ProgramRules = {
  ...COMMENTED,
  files: "printer.cfg printer_data/config/{,*/}*.cfg klipper_config/{,*/}*.cfg klipper/config/*.cfg",
  inlineComments: { ";": "afterSpace", "#": "anywhere" },
  header: /^\[((?:(?!\s;)[^#])+)\].*/s,
  delimiters: [":", "="],
  includeKeys: /^include /,
  savedBlock: { opening: /^#\*# <-+ SAVE_CONFIG -+>\s+#\*# DO NOT EDIT.*/m, prefix: /^#\*# ?/gm },
};
