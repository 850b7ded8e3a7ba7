import {
  type Consumer,
  checkDepth,
  formatLocation,
  MAX_DEPTH,
  ParseError,
  read,
  splitSegments,
  unescapePlaceholders,
  warn,
} from "@ini/parser/internal";
import type { ResolvedOptions } from "../../options.js";
import { rulesOf } from "../../programs/table.js";
import type { Entry } from "../../store/entry.js";
import type { Layer } from "../../store/layer.js";
import { type InterpolationMode, type Origin, readsVariables } from "../../store/origin.js";
import { SectionBlock, topLevelOf } from "./blocks.js";

/** Reads INI text, and what it includes, as a layer. */
export function decodeIni(text: string, given: ResolvedOptions, interpolation: InterpolationMode): Layer {
  // Names are read with their case intact, because the view normalizes case itself.
  const rules = rulesOf({ ...given, ignoreCase: false });
  const options = { ...given, ignoreCase: false, noDefSection: false };
  const origin: Origin = { kind: "ini", name: formatLocation(given.filename), interpolation, rules };
  let block = new SectionBlock("", origin, 0, false);
  let sectionDepth = 0;
  const blocks = [block];
  const latest = new Map<string, SectionBlock>();
  const depthOf = (name: string): number => splitSegments(name, given.sectionSep).length;
  // The PHP dialect escapes a `${NAME}` in single quotes. Without interpolation, nothing later would unescape it.
  const unescapes = rules.quotes.startsWith("php") && !readsVariables(interpolation, given);
  let hasWarned = false;
  const warnOfInclude = (line: number): void => {
    if (hasWarned) return;
    hasWarned = true;
    const hint = "they are not followed, so load them too, and edit a key in the file that sets it last";
    warn(given, `${formatLocation(block.origin.name, line)}: the program reads other files here; ${hint}`);
  };
  readIni(text, options, rules.foreign, {
    ignoresCase: given.ignoreCase,
    section(section, scanner, filename = origin.name): undefined {
      const from = filename === block.origin.name ? block.origin : { ...origin, name: filename };
      block.close();
      block = new SectionBlock(section, from, scanner.firstLine, from === block.origin);
      if (rules.includeKeys?.test(section)) warnOfInclude(block.line);
      blocks.push(block);
      sectionDepth = section === "" ? 0 : depthOf(section);
      checkDepth(sectionDepth, filename, block.line);
      if (!rules.replaceSections || section === "") return;
      latest.get(section)?.clear();
      latest.set(section, block);
    },
    entry({ name, value, firstLine, isListItem }): void {
      // Only a long name can have too many segments, and counting them is slower than checking its length.
      if (sectionDepth + name.length >= MAX_DEPTH) {
        checkDepth(sectionDepth + depthOf(name), block.origin.name, firstLine);
      }
      if (rules.includeKeys?.test(`${block.section}.${name}`) && !rules.includeKeys.test(block.section)) {
        warnOfInclude(firstLine);
      }
      block.add(name, unescapes ? unescapePlaceholders(value, false) : value, firstLine, isListItem);
    },
  });
  const children: Entry["children"] = (paths) => topLevelOf(blocks, rules, paths);
  return { root: { name: "", merge: "pass", origin, line: 0, children }, routes: rules.routes };
}

/** Reads INI. If the file is known to have a `foreign` format, the error or warning says so instead of giving INI hints. */
function readIni(
  text: string,
  options: ResolvedOptions,
  foreign: string | undefined,
  consumer: Consumer,
): void {
  const message = `this is ${foreign}, not INI`;
  try {
    read(text, options, consumer);
  } catch (error) {
    if (!foreign || !(error instanceof ParseError)) throw error;
    const { line = 1, column = 1 } = error.issues[0] ?? {};
    throw new ParseError(
      [{ line, column, message: `${message}; use a reader that is made for it` }],
      error.filename,
    );
  }
  if (foreign)
    warn(
      options,
      `${formatLocation(options.filename)}: ${message}, so its values may be misread; use a reader that is made for it`,
    );
}
