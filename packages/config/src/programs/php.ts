// How PHP reads its own configuration, where that differs from the dialect "php", which is `parse_ini_file`.

import { createMapEntry, type Entry } from "../store/entry.js";
import type { PathUpdate } from "../store/layer.js";
import type { Node } from "../store/node.js";
import { isIndex } from "../store/paths.js";
import { type ProgramRules, STANDARD } from "./program.js";

const EXTENSIONS = /^(?:zend_)?extension$/i;

const REAL_SECTIONS = /^(?:PATH|HOST)=/i;

/** The rules for any file that `parse_ini_file` reads. */
export const phpScript: ProgramRules = { ...STANDARD, dialect: "php", sectionDepth: 1 };

const STARTUP_RULES: ProgramRules = {
  ...phpScript,
  // As in the dialect, but a quote must close, and a `;` must be inside quotes.
  header: /^\[((?:[^\]"';]|"[^"]*"|'[^']+')*)\]/,
  keyRule: {
    pattern:
      /^(?!(?:on|off|yes|no|true|false|none|null)$)[^\t"$&|^~!(){}[]+(?:\[(?:[^\]"']|"[^"]*"|'[^']+')*\])?$/i,
    message: 'has none of "$&|^~!(){} and is no word such as "on", "no" or "none"',
  },
  replaceSections: false,
  nesting: "none",
};

/** php.ini, its conf.d and .user.ini. Their sections are only headings, and are not part of a setting's name. */
export const php: ProgramRules = {
  ...STARTUP_RULES,
  files: `php.ini php.ini-development php.ini-production php-cli.ini .user.ini php.d/*.{ini,conf}
      php{,[0-9]*}/{,*/,*/*/}{conf.d,mods-available}/*.{ini,conf}`,
  quotes: "php",
  realSections: REAL_SECTIONS,
  repeatedKeys: EXTENSIONS,
  addsAcrossFiles: EXTENSIONS,
  routes: { arrange, find, redirect },
};

/** php-fpm.conf and its pools. */
export const fpm: ProgramRules = {
  ...STARTUP_RULES,
  files: "php-fpm.conf php-fpm.d/*.{ini,conf} php{,[0-9]*}/{,*/,*/*/}pool.d/*.{ini,conf}",
  quotes: "phpLine",
  bareKeys: false,
  repeatedKeys: /^(?:include|php_(?:admin_)?value\[extension\])$/,
  includeKeys: /(?:^|\.)include$/,
};

/** Moves each setting under the heading where it first appeared, in this file or an earlier one. */
function arrange(file: Entry, below: Node): Entry {
  const { paths } = below;
  const headings = headingsIn(below);
  const headingsByKey = new Map<string, string | undefined>();
  const moved = (key: Entry, heading: string | undefined): Entry => {
    if (!headingsByKey.has(key.name)) {
      const earlier = findSetting(headings, paths.split(key.name))?.declaredIn;
      headingsByKey.set(key.name, earlier ? earlier.firstEntry?.name : heading);
    }
    const knownHeading = headingsByKey.get(key.name);
    return knownHeading === undefined ? key : createMapEntry(knownHeading, "pass", key.origin, [key]);
  };
  const entries = (file.children?.(paths) ?? []).flatMap((entry) => {
    if (!entry.children) return moved(entry, undefined);
    if (REAL_SECTIONS.test(entry.name)) return entry;
    return [{ ...entry, children: () => [] }, ...entry.children(paths).map((key) => moved(key, entry.name))];
  });
  return { ...file, children: () => entries };
}

/** Finds a setting with any heading or none: `memory_limit` and `PHP.memory_limit` are the same setting. */
function find(root: Node, segments: readonly string[]): Node | undefined {
  const [first = "", ...rest] = segments;
  const headings = headingsIn(root);
  const isHeading = /[A-Z ]/.test(first) || root.child(first)?.section;
  const setting = findSetting(headings, segments) ?? (isHeading ? findSetting(headings, rest) : undefined);
  const last = segments.at(-1) ?? "";
  return setting ?? (isIndex(last) ? find(root, segments.slice(0, -1))?.items?.[Number(last)] : undefined);
}

/**
 * Sends an edit to the heading that has the setting. The first segment of the path counts as a heading only if it cannot
 * start a setting's name. `PHP` and `Date` cannot, but `opcache` can, as in `opcache.enable`.
 */
function redirect(root: Node, { names, entry }: PathUpdate, isInSection: boolean): PathUpdate | undefined {
  if (!entry || entry.children) return undefined;
  const { paths } = root;
  const [first = "", ...rest] = isInSection ? names : paths.segmentsOfNames(names);
  const header = root.child(first)?.mapEntry;
  const isPhp = !header || header.origin.rules?.realSections;
  if (!isPhp || REAL_SECTIONS.test(first)) return { names, entry };
  const isHeading = rest.length > 0 && (isInSection || /[A-Z ]/.test(first) || first === rest[0]);
  const key = paths.join(isHeading ? rest : [first, ...rest]);
  const known = findSetting(headingsIn(root), paths.split(key));
  if (known) return { names: known.names, entry };
  const knownHeading = rest.length > 0 ? root.similar(first).find((each) => each.section)?.name : undefined;
  const heading = isHeading ? first : knownHeading;
  return { names: heading === undefined ? [key] : [heading, key], entry };
}

/** The root, and every section that is only a heading. That excludes `[PATH=...]` and `[HOST=...]`. */
function headingsIn(root: Node): Node[] {
  const all = [root];
  const visit = (above: Node): void => {
    for (const node of above.children()) {
      const origin = node.mapEntry?.origin;
      const isPhp = origin?.rules?.realSections || origin?.kind === "edit";
      if (isPhp && !REAL_SECTIONS.test(node.name)) all.push(node);
      if (node.isDottedPrefix) visit(node);
    }
  };
  visit(root);
  return all;
}

function findSetting(headings: Node[], segments: readonly string[]): Node | undefined {
  for (const heading of segments.length > 0 ? headings : []) {
    const node = heading.at(segments);
    const origin = node?.firstEntry?.origin;
    const isPhp = origin?.rules?.realSections || origin?.kind === "edit";
    if (node?.hasValue && node.declaredIn === heading && isPhp) return node;
  }
  return undefined;
}
