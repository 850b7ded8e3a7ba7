import { refusal } from "@ini/base";
import { type Editor, grammarOf, type ParseOptions } from "@ini/parser/internal";
import { hasSameText } from "../formats/scalars.js";
import type { ConfigValue } from "../read/reader.js";
import type { View } from "../read/view.js";
import type { Node } from "../store/node.js";
import type { Content } from "./content.js";

/** The comment that a key or section had in the file that it came from. */
export type CommentOf = (node: Node, isSection: boolean) => string | undefined;

/** Where a document spells each path. */
export class Spellings {
  readonly sections = new Map<string, string>();
  readonly keys = new Map<string, [section: string, key: string][]>();

  constructor(editor: Editor, { tree: { paths } }: View) {
    for (const { name, entries } of editor.sections()) {
      const section = paths.isDefault(name) ? "" : name;
      const path = paths.show(paths.names(section));
      if (section) this.sections.set(paths.fold(path), section);
      for (const key of new Set(entries.map((entry) => entry.key))) {
        const id = paths.fold(section ? path + paths.separator + key : key);
        if (!this.keys.get(id)?.push([section, key])) this.keys.set(id, [[section, key]]);
      }
    }
  }
}

/** Edits a document that holds `had` until it holds `wanted`. What is in both is not touched. */
export function reconcile(
  editor: Editor,
  options: ParseOptions,
  had: Content,
  wanted: Content,
  commentOf?: CommentOf,
): void {
  const { tree } = wanted.view;
  const { paths } = tree;
  const dialect = grammarOf(options);
  const spellings = new Spellings(editor, wanted.view);
  const [before, after] = [valuesOf(had), valuesOf(wanted)];

  for (const [id, name] of spellings.sections) {
    const node = tree.find(paths.steps(name));
    if (node?.header || node?.section || node?.children?.size) continue;
    editor.delete(name);
    spellings.sections.delete(id);
  }
  for (const id of before.keys()) {
    if (!after.has(id))
      for (const [section, key] of spellings.keys.get(id) ?? []) editor.delete(section, key);
  }

  /** The section for a new key: the nearest that the document has, or that the dialect may open. */
  const sectionFor = (node: Node): Node | undefined => {
    for (let at = node.parent; at?.parent; at = at.parent) {
      const path = paths.of(at);
      if (spellings.sections.has(paths.fold(path))) return at;
      if (at.header && paths.split(path).length <= dialect.sectionDepth) return at;
    }
    return undefined;
  };
  const open = (section: Node): string => {
    const path = paths.of(section);
    if (path === "") throw refusal(path, "an INI section needs a name");
    const name = spellings.sections.get(paths.fold(path)) ?? path;
    editor.addSection(name, commentOf?.(section, true));
    return name;
  };

  for (const node of parentsFirst(wanted.view)) {
    const path = paths.of(node);
    const id = paths.fold(path);
    const value = after.get(id);
    const isNewAndEmpty =
      node.header && !node.children?.size && !had.view.tree.find(paths.split(path))?.header;
    if (isNewAndEmpty) open(node);
    if (value === undefined || isSame(before.get(id), value)) continue;
    // Repeats cannot spell a list of one, but `strings` reads a lone item as that.
    const isLone =
      Array.isArray(value) && value.length === 1 && !dialect.lists && !/[,\n]|^$/.test(String(value[0]));
    const spelled = spellings.keys.get(id)?.at(-1);
    const home = spelled ? undefined : sectionFor(node);
    const [section, key] = spelled ?? [home ? open(home) : "", paths.of(node, home)];
    editor.set(section, key, isLone ? value[0] : value, {
      comment: spelled ? undefined : commentOf?.(node, false),
    });
  }
}

/** The first key that one content has and the other does not, or has otherwise. */
export function firstDifference(one: Content, other: Content): string | undefined {
  const [these, those] = [valuesOf(one), valuesOf(other)];
  return [...these.keys(), ...those.keys()].find(
    (id) => !isSame([these.get(id)].flat(), [those.get(id)].flat()),
  );
}

/** Every node, with each map's own keys before the maps in it, as a file has them. */
function parentsFirst({ listing, tree }: View): Node[] {
  const keysOf = new Map<Node, Node[]>([[tree.root, []]]);
  const homes = new Map<Node, Node>([[tree.root, tree.root]]);
  for (const node of listing.descendants()) {
    const home = homes.get(node.parent as Node) as Node;
    homes.set(node, node.header ? node : home);
    if (node.value) keysOf.get(home)?.push(node);
    if (node.header) keysOf.set(node, node.value ? [] : [node]);
  }
  return [...keysOf.values()].flat();
}

function valuesOf({ view, leaf }: Content): Map<string, ConfigValue> {
  const { paths } = view.tree;
  const reader = view.reader();
  return new Map(view.listing.values().map((node) => [paths.fold(paths.of(node)), reader.plain(node, leaf)]));
}

function isSame(one: unknown, other: unknown): boolean {
  if (Array.isArray(one) && Array.isArray(other)) {
    return one.length === other.length && one.every((item, index) => isSame(item, other[index]));
  }
  return hasSameText(one, other);
}
