import { checkDepth, MAX_DEPTH, stepsIn } from "@ini/base";
import { grammarOf, type ParseOptions, read } from "@ini/parser/internal";
import type { Layer } from "../store/layer.js";
import type { Origin } from "../store/origin.js";
import type { Block } from "../store/tree.js";

/** Reads INI text, and what it includes, as a layer. */
export function iniLayer(text: string, given: ParseOptions, separator: string, base: Origin): Layer {
  // The tree folds case by itself, and keeps the spelling.
  const options = { ...given, ignoreCase: false, noDefSection: false };
  const dialect = grammarOf(options);
  const origin = { parseEnv: dialect.parseEnv, ...base, isIni: true, caseless: dialect.lowerCase };
  let block: Block = { section: "", origin, line: 0, entries: [] };
  let sectionDepth = 0;
  const blocks = [block];
  const latest = new Map<string, Block>();
  const depthOf = (name: string): number => stepsIn(name, separator).length;
  read(text, options, {
    foldsCase: given.ignoreCase,
    section(section, scanner, filename = base.name): undefined {
      const from = filename === block.origin.name ? block.origin : { ...origin, name: filename };
      // Entries are only ever added, so a copy of the right size saves the room that growing left.
      block.entries = block.entries.slice();
      block = { section, origin: from, line: scanner.firstLine, entries: [] };
      blocks.push(block);
      sectionDepth = section === "" ? 0 : depthOf(section);
      checkDepth(sectionDepth, filename, block.line);
      if (!dialect.replaceSections || section === "") return;
      latest.get(section)?.entries.splice(0);
      latest.set(section, block);
    },
    entry({ name, value, firstLine, isListItem }): void {
      if (sectionDepth + name.length >= MAX_DEPTH)
        checkDepth(sectionDepth + depthOf(name), block.origin.name, firstLine);
      block.entries.push(name, value, isListItem ? -firstLine : firstLine);
    },
  });
  return {
    ini: { text, options },
    apply: (tree, prefix) => {
      for (const each of blocks) tree.addBlock(each, dialect, prefix);
    },
  };
}
