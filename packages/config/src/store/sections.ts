// How INI sections and their entries go into a tree, by the rules of their dialect.

import { appends, collects } from "@ini/parser/internal";
import type { Entry } from "../layer/entries.js";
import type { Block, Sections } from "../layer/layer.js";
import { type Mark, Node, type Value } from "./node.js";
import type { Tree } from "./tree.js";

/** Merges the sections of one text, under `prefix`. Their entries are indexed when first asked for. */
export function mergeSections(tree: Tree, { blocks, levelsOf }: Sections, prefix: readonly string[]): void {
  const listed = listedSections(blocks);
  const { layer } = tree;
  for (const block of blocks) {
    const { dialect } = block.origin;
    const mark = { origin: block.origin, line: block.line, layer };
    const { names, isWhole } = levelsOf(block.section, tree.paths);
    const levels = [...prefix, ...names];
    const isItem = names.length > 0 && listed.has(block.section);
    const node = isItem ? openList(tree, levels, mark) : openLevels(tree, levels, mark);
    if (names.length > 0) noteSection(tree, node, block, prefix);
    if (isWhole) node.keepWhole(tree.paths);
    if (dialect.sectionFolding && names.length > 0) openLevels(tree, prefix, mark).foldsNames = true;
    if (dialect.realSections && prefix.length === 0) tree.wholeKeys ??= new Map();
    if (dialect.nestedValues || dialect.realSections || isItem) tree.hasRoutes = true;
    tree.dialect = dialect;

    // Entries can wait only if every way to them leads through this node's `children`.
    const mustNotWait = node.items || tree.variables || tree.wholeKeys || tree.lookup.rivalOf(node);
    if (isItem) fill(tree, itemFor(tree, node, block, mark), block, layer);
    else if (block.isReplaced) continue;
    else if (mustNotWait) fill(tree, node, block, layer);
    else node.defer(() => fill(tree, node, block, layer));
  }
}

/** Gives a section's node the entries of one block. */
export function fill(tree: Tree, section: Node, block: Block, layer: number): void {
  const { origin } = block;
  if (origin.dialect.keyFolding) section.foldsNames = true;
  const isHeading = tree.wholeKeys && origin.dialect.realSections?.test(block.section) === false;
  block.entries.forEach((entry) => {
    const mark = { origin, line: entry.line, layer };
    const known = isHeading ? tree.wholeKeys?.get(entry.name) : undefined;
    const node = known?.value ? known : nodeFor(tree, section, entry.name, mark);
    if (isHeading) tree.wholeKeys?.set(entry.name, node);
    addEntry(tree, node, known?.value?.holder ?? section, entry, mark);
  });
}

type IniMark = Mark & Pick<Block, "origin">;

function addEntry(tree: Tree, node: Node, holder: Node, entry: Entry, mark: IniMark): void {
  const { dialect } = mark.origin;
  const held = node.value;
  const isFromThisFile = held?.layer === mark.layer;
  const mayAdd = isFromThisFile || (held?.origin.kind === "ini" && dialect.addsAcrossFiles?.test(entry.name));
  if (held && dialect.emptyResets && (entry.value === "" || held.raw === "")) {
    // What a reset drops is no lost repeat.
    if (isFromThisFile && entry.value === "") node.value = held.previous;
    tree.assign(node, holder, entry.value, mark);
  } else if (held && mayAdd && appends(dialect, entry, node.items !== undefined)) {
    if (!node.items) {
      node.value = { ...held, raw: [] };
      tree.placing.append(node).value = { ...held, previous: undefined };
    }
    if (collects(dialect, entry.name) && !entry.isListItem)
      Object.assign(node.value as Value, mark, { repeated: true });
    tree.assign(tree.placing.append(node), holder, entry.value, mark);
  } else if (entry.isListItem) {
    tree.assign(node, holder, [], mark);
    tree.assign(tree.placing.append(node), holder, entry.value, mark);
  } else {
    tree.assign(node, holder, entry.value, mark);
  }
}

/** Keys that one file tells apart only by case stay apart, since some of Python's programs keep the case. */
function nodeFor(tree: Tree, section: Node, name: string, mark: IniMark): Node {
  const node = tree.placing.reach(section, name, "value", mark);
  const isTwin = mark.origin.dialect.keyFolding === "case" && node.value?.layer === mark.layer;
  if (!isTwin || node.parent !== section || !tree.lookup.isFoldedKey(node, name)) return node;
  return section.add(new Node(name, section), tree.paths);
}

/** The map at these levels. Those that another source wrote as one name are not opened one by one. */
function openLevels(tree: Tree, names: readonly string[], mark: Mark): Node {
  const existing = names.length > 1 ? tree.find(tree.paths.stepsIn(names)) : undefined;
  if (existing?.header) return tree.openMap(existing, mark);
  let node = tree.root;
  for (const name of names) node = tree.openMap(tree.placing.reach(node, name, "map", mark), mark);
  return node;
}

/** The sections that a text repeats, and that its program takes as a list. */
function listedSections(blocks: Block[]): Set<string> {
  const listed = new Set<string>();
  const pattern = blocks[0]?.origin.dialect.listSections;
  const seen = new Set<string>();
  for (const { section, isHeader } of pattern ? blocks : []) {
    if (!isHeader || !pattern?.test(section)) continue;
    if (seen.has(section)) listed.add(section);
    seen.add(section);
  }
  return listed;
}

function openList(tree: Tree, levels: string[], mark: Mark): Node {
  const holder = openLevels(tree, levels.slice(0, -1), mark);
  const node = tree.placing.reach(holder, levels.at(-1) as string, "map", mark);
  if (node.value?.layer === mark.layer) return node;
  node.clear();
  tree.assign(node, holder, [], mark);
  return node;
}

function itemFor(tree: Tree, list: Node, { isHeader }: Block, mark: Mark): Node {
  const last = list.items?.at(-1);
  return last && !isHeader ? last : tree.openMap(tree.placing.append(list), mark);
}

function noteSection(tree: Tree, node: Node, block: Block, prefix: readonly string[]): void {
  const { inheritFrom } = block.origin.dialect;
  const inherits = inheritFrom && inheritFrom !== block.section ? [...prefix, inheritFrom] : undefined;
  if (inherits) tree.inherits = true;
  const { section } = node;
  if (!section) {
    const name = prefix.length > 0 ? tree.paths.join([...prefix, block.section]) : block.section;
    node.section = {
      name,
      order: tree.sectionCount++,
      inherits,
      first: block,
      layer: tree.layer,
      repeats: undefined,
    };
    return;
  }
  section.inherits ??= inherits;
  if (section.layer !== tree.layer) {
    section.first = block;
    section.layer = tree.layer;
    return;
  }
  if (section.repeats?.blocks[0] !== section.first)
    section.repeats = { blocks: [section.first], layer: tree.layer };
  section.repeats.blocks.push(block);
  tree.hasRoutes = true;
}
