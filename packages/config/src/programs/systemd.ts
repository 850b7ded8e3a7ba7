import { convert, getOwn } from "@ini/parser/internal";
import type { Entry } from "../store/entry.js";
import type { Node } from "../store/node.js";
import { appendOccurrences } from "../store/repeated-sections.js";
import { NESTED, type ProgramRules } from "./program.js";
import { LIST_KEYS, LIST_SECTIONS, NEVER_RESET, RESET_TOGETHER } from "./systemd-lists.js";
import { wordsOf } from "./systemd-words.js";

// A month is a twelfth of a year, which has 365.25 days.
const MONTH = 2_629_800;
const YEAR = 12 * MONTH;
const SECONDS = { M: MONTH, month: MONTH, months: MONTH, y: YEAR, year: YEAR, years: YEAR };
const TERM = /([\d.]+)(?:\s*([a-z\u00b5\u03bc]+))?/gi;
const MODE_KEY = /^UMask$|(Directory|Socket)Mode$/;
const OCTAL = /^[0-7]+$/;

/** The rules that all of systemd's files share. */
export const systemd: ProgramRules = {
  ...NESTED,
  dialect: "systemd",
  emptyResets: true,
  neverResets: NEVER_RESET,
  resetTogether: RESET_TOGETHER,
  listSections: LIST_SECTIONS,
  addsAcrossFiles: LIST_KEYS,
  routes: { arrange },
  negation: /^[~!]/,

  // The types of systemd.syntax(7) and systemd.time(7). Its booleans are the same as ours.
  convert(text, type, { key }, subject) {
    if (text === "infinity" && (type === "duration" || type === "size")) return Infinity;
    if (type === "duration") return convert(normalizeUnits(text, bareUnitOf(key)), type, subject);
    const isMode = MODE_KEY.test(key) && OCTAL.test(text) && type !== "bool";
    return convert(isMode ? `0o${text}` : text, type, subject);
  },

  split: (text, name, subject) => wordsOf(text, name, subject) ?? [text],
};

/** The units of systemd and Podman. */
export const systemdUnits: ProgramRules = {
  ...systemd,
  files: `*.service *.socket *.timer *.mount *.automount *.swap *.target *.path *.slice *.container *.volume
      *.kube *.pod containers/systemd/{,*/}*.{image,build,artifact}
      {*.,}{service,socket,timer,mount,automount,swap,target,path,slice,scope}.d/*.conf
      *.{container,volume,kube,pod}.d/*.conf containers/systemd/*.d/*.conf`,
  sectionDepth: 1,
  // Specifiers such as `%i` are written unescaped. systemd drops a line with an unknown specifier, so that is refused.
  unwritable: [
    {
      value: /(?<!%)(?:%%)*%[\deFkKOQxXzZ]/,
      message: 'systemd takes "%" for the start of a specifier; write "%%" for a percent sign',
    },
    {
      path: /\.Environment$/,
      value: /^[^"'\\]*\s[^\s="'\\]+(?:\s[^"']*)?$/,
      message: 'systemd splits it at blanks; put each assignment in quotes, as in "NAME=a b"',
    },
  ],
};

/** The files of systemd's own services, such as those for networks. */
export const systemdServices: ProgramRules = {
  ...systemd,
  files: `*.network *.netdev *.link *.nspawn *.{network,netdev,link}.d/*.conf
      {etc,lib,run}/systemd/{,*.d/}*.conf`,
  sectionDepth: 1,
};

/** A drop-in's `[Route]` adds a route, so it is appended to the `[Route]` sections of the earlier files. */
function arrange(file: Entry, below: Node): Entry {
  const withLower = (own: Entry): Entry => {
    const lower = own.section && LIST_SECTIONS.test(own.name) ? below.at([own.name]) : undefined;
    return lower?.section ? appendOccurrences(lower, own) : own;
  };
  return { ...file, children: (paths) => (file.children?.(paths) ?? []).map(withLower) };
}

function bareUnitOf(key: string): string {
  if (key.endsWith("NSec")) return "ns";
  return key.endsWith("LimitRTTIME") ? "us" : "s";
}

/** Gives every number in a time span a unit, and converts months and years to seconds. */
function normalizeUnits(text: string, bareUnit: string): string {
  return text.replace(TERM, (_term, count: string, unit: string = bareUnit) => {
    const seconds = getOwn(SECONDS, unit);
    return seconds ? `${Number(count) * seconds}s` : count + unit;
  });
}
