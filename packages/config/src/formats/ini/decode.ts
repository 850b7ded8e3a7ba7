import { checkDepth, MAX_DEPTH, place, stepsIn } from "@ini/base";
import { grammarOf, read } from "@ini/parser/internal";
import { Entries } from "../../layer/entries.js";
import type { Block, Layer } from "../../layer/layer.js";
import type { Expansion } from "../../layer/origin.js";
import type { Settings } from "../../settings.js";
import { levelsOf } from "./levels.js";

/** Reads INI text, and what it includes, as a layer. */
export function decodeIni(text: string, given: Settings, expansion: Expansion): Layer {
  // The tree folds case by itself, and keeps the spelling.
  const options = { ...given, ignoreCase: false, noDefSection: false };
  const dialect = grammarOf(options);
  const origin: Block["origin"] = { kind: "ini", name: place(given.filename), expansion, dialect };
  let block: Block = { section: "", origin, line: 0, entries: new Entries() };
  let sectionDepth = 0;
  const blocks = [block];
  const latest = new Map<string, Block>();
  const depthOf = (name: string): number => stepsIn(name, given.sectionSep).length;
  read(text, options, {
    foldsCase: given.ignoreCase,
    section(section, scanner, filename = origin.name): undefined {
      const from = filename === block.origin.name ? block.origin : { ...origin, name: filename };
      block.entries.compact();
      block = { section, origin: from, line: scanner.firstLine, entries: new Entries() };
      blocks.push(block);
      sectionDepth = section === "" ? 0 : depthOf(section);
      checkDepth(sectionDepth, filename, block.line);
      if (!dialect.replaceSections || section === "") return;
      latest.get(section)?.entries.clear();
      latest.set(section, block);
    },
    entry({ name, value, firstLine, isListItem }): void {
      // Only a long name can have too many steps, and counting them is slower than this test.
      if (sectionDepth + name.length >= MAX_DEPTH) {
        checkDepth(sectionDepth + depthOf(name), block.origin.name, firstLine);
      }
      block.entries.add(name, value, firstLine, isListItem);
    },
  });
  return {
    parts: [{ kind: "sections", blocks, levelsOf: (section, paths) => levelsOf(section, dialect, paths) }],
  };
}
