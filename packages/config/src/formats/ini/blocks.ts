// Stores the sections of an INI text compactly, and turns them into entries on demand.

import type { Entry, SectionHeader } from "../../store/entry.js";
import type { Origin } from "../../store/origin.js";
import type { Paths } from "../../store/paths.js";
import { normalizeName, type Rules } from "../../store/rules.js";
import { levelsOf } from "./levels.js";

const FIELDS_PER_KEY = 3;

/** A run of keys under one header. The top level is the section `""`. */
export class SectionBlock {
  readonly section: string;
  readonly origin: Origin;
  readonly line: number;
  /** Whether it starts at a header, and not where an included file begins or ends. */
  readonly isHeader: boolean;
  /** The name, value and line of each key. One array halves the heap of a large file. */
  #packed: (string | number)[] = [];
  /** The positions in `#packed` of the keys that ended in `[]`. */
  #listItems: Set<number> | undefined;

  constructor(section: string, origin: Origin, line: number, isHeader: boolean) {
    this.section = section;
    this.origin = origin;
    this.line = line;
    this.isHeader = isHeader;
  }

  add(name: string, value: string, line: number, isListItem: boolean): void {
    if (isListItem) {
      this.#listItems ??= new Set();
      this.#listItems.add(this.#packed.length);
    }
    this.#packed.push(name, value, line);
  }

  /** Frees the array's spare capacity. Call it after the last key is added. */
  close(): void {
    this.#packed = this.#packed.slice();
  }

  /** Drops its keys, when a later section of the same name replaces it. */
  clear(): void {
    this.#packed = [];
  }

  keys(): Entry[] {
    const { origin } = this;
    const packed = this.#packed;
    const keys: Entry[] = [];
    for (let at = 0; at < packed.length; at += FIELDS_PER_KEY) {
      const name = packed[at] as string;
      const line = packed[at + 2] as number;
      const resetGroup =
        packed[at + 1] === "" && origin.rules?.resetTogether?.find((each) => each.includes(name));
      for (const other of resetGroup || [])
        if (other !== name) keys.push({ name: other, merge: "removeValue", origin, line });
      keys.push({
        name,
        merge: "repeat",
        origin,
        line,
        raw: packed[at + 1],
        isListItem: this.#listItems?.has(at),
      });
    }
    return keys;
  }
}

/** The top-level entries of a text. Sections are nested anew on each call, because the options may have changed. */
export function topLevelOf(blocks: readonly SectionBlock[], rules: Rules, paths: Paths): Entry[] {
  const lists = repeatedSections(blocks, rules);
  const entries: Entry[] = [];
  for (const [order, block] of blocks.entries()) {
    const { names, isLiteralName } = levelsOf(block.section, rules, paths);
    const name = names.pop();
    if (name === undefined) {
      for (const key of block.keys()) entries.push(key);
      continue;
    }
    const { origin, line, isHeader } = block;
    const section: SectionHeader = {
      name: block.section,
      segmentCount: paths.names(block.section).length,
      order,
      isHeader,
    };
    const list = lists.get(normalizeName(block.section, rules.sectionNormalization));
    if (list && list[0] !== block) continue;
    let entry: Entry = list
      ? { name, merge: "replace", origin, line, section, isLiteralName, raw: itemsOf(list) }
      : { name, merge: "join", origin, line, section, isLiteralName, children: () => block.keys() };
    for (const outer of names.reverse()) {
      const children = [entry];
      entry = { name: outer, merge: "join", origin, line, children: () => children };
    }
    entries.push(entry);
  }
  return entries;
}

/** The blocks of each repeated section that the program reads as a list, such as systemd's `[Route]`. */
function repeatedSections(
  blocks: readonly SectionBlock[],
  { listSections, sectionNormalization }: Rules,
): Map<string, SectionBlock[]> {
  const lists = new Map<string, SectionBlock[]>();
  for (const block of listSections ? blocks : []) {
    if (!listSections?.test(block.section)) continue;
    const name = normalizeName(block.section, sectionNormalization);
    if (!lists.has(name)) lists.set(name, []);
    lists.get(name)?.push(block);
  }
  for (const [name, list] of lists) if (list.filter((block) => block.isHeader).length < 2) lists.delete(name);
  return lists;
}

function itemsOf(blocks: SectionBlock[]): Entry[] {
  const groups: SectionBlock[][] = [];
  for (const block of blocks) {
    if (block.isHeader) groups.push([]);
    groups.at(-1)?.push(block);
  }
  return groups.map((group) => {
    const { origin, line } = group[0] as SectionBlock;
    return { name: "", merge: "join", origin, line, children: () => group.flatMap((block) => block.keys()) };
  });
}
