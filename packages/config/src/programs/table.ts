// Finds the program that a file belongs to. Code outside this folder reads the record, and never tests a program's name.

import { type DialectName, endsWithGlob, type GrammarOptions, grammarOf } from "@ini/parser/internal";
import type { Rules } from "../store/rules.js";
import { aws } from "./aws.js";
import { git } from "./git.js";
import { OTHERS } from "./others.js";
import { fpm, php, phpScript } from "./php.js";
import { NESTED, type ProgramRules, RAW, STANDARD } from "./program.js";
import {
  ansible,
  fail2ban,
  interpolating,
  klipper,
  platformio,
  python,
  supervisor,
  tuned,
} from "./python.js";
import { systemd, systemdServices, systemdUnits } from "./systemd.js";

/** Every program that is known by its files' paths. The first that matches counts. */
export const PROGRAMS: readonly ProgramRules[] = [
  OTHERS.editorconfig,
  OTHERS.npm,
  git,
  python,
  interpolating,
  aws,
  supervisor,
  ansible,
  fail2ban,
  tuned,
  OTHERS.openstack,
  platformio,
  klipper,
  OTHERS.mercurial,
  fpm,
  php,
  systemdUnits,
  systemdServices,
  OTHERS.desktop,
  OTHERS.mysql,
  OTHERS.samba,
  OTHERS.networkManager,
  OTHERS.connection,
  OTHERS.rclone,
  OTHERS.dnf,
  OTHERS.pacman,
  OTHERS.wireguard,
  OTHERS.uwsgi,
  OTHERS.unreal,
  OTHERS.kde,
  OTHERS.registry,
  OTHERS.setupInformation,
  OTHERS.kerberos,
  OTHERS.godot,
  OTHERS.inventory,
  OTHERS.perhapsInventory,
];

/** The rules that apply when only a dialect is named. */
const BY_DIALECT: Record<DialectName, ProgramRules> = {
  default: STANDARD,
  gookit: { ...STANDARD },
  python,
  git,
  php: phpScript,
  systemd,
  desktop: { ...NESTED },
  mysql: OTHERS.mysql,
  npm: { ...OTHERS.npm, unwritable: [] },
  editorconfig: OTHERS.editorconfig,
  raw: RAW,
};

// Caches the last lookup. It repeats when a file is reloaded or saved, and all in-memory texts share one name.
let last: { path?: string; program?: ProgramRules | undefined } = {};

/** The program whose file has this absolute path, in lower case and with forward slashes. */
export function programAt(path: string): ProgramRules | undefined {
  if (path !== last.path) last = { path, program: PROGRAMS.find(({ files }) => endsWithGlob(path, files)) };
  return last.program;
}

/** Resolves the syntax and semantics of INI text from options, whose `rules` may be a program's record. */
export function rulesOf(options: GrammarOptions): Rules & ProgramRules {
  const rules = options.rules ?? BY_DIALECT[options.dialect ?? "default"];
  return grammarOf({ ...options, rules }) as unknown as Rules & ProgramRules;
}
