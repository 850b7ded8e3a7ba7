import type { DialectName } from "@ini/parser/internal";

// For each dialect, how the paths of its files end.
const ENDINGS: [DialectName, string][] = [
  ["editorconfig", ".editorconfig /editorconfig"],
  ["npm", ".npmrc /npmrc"],
  [
    "git",
    ".gitconfig /gitconfig .gitconfig.local .gitmodules /gitmodules .git/config /git/config /config.worktree /.lfsconfig",
  ],
  [
    "python",
    "/setup.cfg /tox.ini /pytest.ini /.pytest.ini /mypy.ini /.mypy.ini /alembic.ini /pip.ini /pip.conf pylintrc",
  ],
  [
    "python",
    "/.flake8 /.coveragerc /.pypirc /.isort.cfg /.bumpversion.cfg /airflow.cfg /ansible.cfg /buildout.cfg",
  ],
  ["python", "/supervisord.conf /.aws/config /.aws/credentials"],
  ["php", "/php.ini /php.ini-development /php.ini-production /php-cli.ini /.user.ini /php-fpm.conf"],
  [
    "systemd",
    ".service .socket .timer .mount .automount .swap .target .path .slice .network .netdev .link .nspawn",
  ],
  ["desktop", ".desktop .directory /index.theme /mimeapps.list"],
  ["mysql", "/my.cnf /.my.cnf /my.ini /mysql.cnf /mysqld.cnf /mariadb.cnf"],
];

// Files of any name in a program's own folders. The word spares other paths the cost of compiling the pattern.
const FOLDERS: [DialectName, word: string, RegExp][] = [
  [
    "php",
    "/php",
    /\/php[\d.]*\/([^/]+\/){0,2}(conf\.d|pool\.d|mods-available)\/[^/]+\.(ini|conf)$|\/php(-fpm)?\.d\/[^/]+\.(ini|conf)$/,
  ],
  [
    "systemd",
    ".conf",
    /(\.(service|socket|timer|mount|slice|network)\.d|\/(etc|lib|run)\/systemd(\/[^/]+\.d)?)\/[^/]+\.conf$/,
  ],
  ["mysql", ".cnf", /\/(mysql|my\.cnf\.d)\/([^/]+\/)?[^/]+\.cnf$/],
];

/** The dialect that a well-known file name implies. */
export function dialectFor(path: string): DialectName | undefined {
  const slashed = `/${path.replaceAll("\\", "/")}`;
  const named = ENDINGS.find(([, endings]) => endings.split(" ").some((ending) => slashed.endsWith(ending)));
  return (named ?? FOLDERS.find(([, word, pattern]) => slashed.includes(word) && pattern.test(slashed)))?.[0];
}
