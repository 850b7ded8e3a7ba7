import { checkDepth, MAX_DEPTH, ParseError, place, stepsIn, unprotect, warn } from "@ini/base";
import { type Consumer, grammarOf, read } from "@ini/parser/internal";
import { Entries } from "../../layer/entries.js";
import type { Block, Layer } from "../../layer/layer.js";
import { type Expansion, readsVariables } from "../../layer/origin.js";
import type { Settings } from "../../settings.js";
import { levelsOf } from "./levels.js";

/** Reads INI text, and what it includes, as a layer. */
export function decodeIni(text: string, given: Settings, expansion: Expansion): Layer {
  // The tree folds case by itself, and keeps the spelling.
  const options = { ...given, ignoreCase: false, noDefSection: false };
  const dialect = grammarOf(options);
  const origin: Block["origin"] = { kind: "ini", name: place(given.filename), expansion, dialect };
  let block: Block = {
    section: "",
    origin,
    line: 0,
    entries: new Entries(),
    isHeader: false,
    isReplaced: false,
  };
  let sectionDepth = 0;
  const blocks = [block];
  const latest = new Map<string, Block>();
  const depthOf = (name: string): number => stepsIn(name, given.sectionSep).length;
  // PHP's reader gives a `${NAME}` in single quotes with our escape, which nothing would take off again.
  const unescapes = dialect.quotes.startsWith("php") && !readsVariables(expansion, given);
  let hasWarned = false;
  const warnOfInclude = (line: number): void => {
    if (hasWarned) return;
    hasWarned = true;
    const cure = "they are not followed, so load them too, and edit a key in the file that sets it last";
    warn(given, `${place(block.origin.name, line)}: the program reads other files here; ${cure}`);
  };
  readKnown(text, options, {
    foldsCase: given.ignoreCase,
    section(section, scanner, filename = origin.name): undefined {
      const from = filename === block.origin.name ? block.origin : { ...origin, name: filename };
      block.entries.compact();
      const isHeader = from === block.origin;
      block = {
        section,
        origin: from,
        line: scanner.firstLine,
        entries: new Entries(),
        isHeader,
        isReplaced: false,
      };
      if (dialect.includeKeys?.test(section)) warnOfInclude(block.line);
      blocks.push(block);
      sectionDepth = section === "" ? 0 : depthOf(section);
      checkDepth(sectionDepth, filename, block.line);
      if (!dialect.replaceSections || section === "") return;
      const earlier = latest.get(section);
      if (earlier) earlier.isReplaced = true;
      latest.set(section, block);
    },
    entry({ name, value, firstLine, isListItem }): void {
      // Only a long name can have too many steps, and counting them is slower than this test.
      if (sectionDepth + name.length >= MAX_DEPTH) {
        checkDepth(sectionDepth + depthOf(name), block.origin.name, firstLine);
      }
      if (dialect.includeKeys?.test(`${block.section}.${name}`) && !dialect.includeKeys.test(block.section)) {
        warnOfInclude(firstLine);
      }
      block.entries.add(name, unescapes ? unprotect(value, false) : value, firstLine, isListItem);
    },
  });
  return {
    parts: [{ kind: "sections", blocks, levelsOf: (section, paths) => levelsOf(section, dialect, paths) }],
  };
}

/** Reads INI. A file that is known to be something else gets no advice on how to read it as INI. */
function readKnown(text: string, options: Settings, consumer: Consumer): void {
  const { foreign } = grammarOf(options);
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
      `${place(options.filename)}: ${message}, so its values may be misread; use a reader that is made for it`,
    );
}
