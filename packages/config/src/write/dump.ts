import { silenced, WriteError } from "@ini/base";
import { Editor, type ParseOptions } from "@ini/parser/internal";
import type { Driver } from "../formats/driver.js";
import { iniLayer } from "../formats/ini.js";
import type { Format } from "../formats/registry.js";
import type { View } from "../read/view.js";
import type { IniText } from "../store/layer.js";
import type { Stack } from "../store/stack.js";
import type { Tree } from "../store/tree.js";
import { contentOf, type DumpOptions } from "./content.js";
import { type CommentOf, reconcile, Spellings } from "./reconcile.js";

/** Options for editing text that was loaded: silent, and with names as they are written. */
export function quietly<Options extends ParseOptions>(options: Options): Options {
  return { ...silenced(options), ignoreCase: false };
}

/** A tree as text in a format. */
export function dump(
  stack: Stack,
  tree: Tree,
  format: Format,
  ini: ParseOptions,
  options: DumpOptions = {},
): string {
  return format === "ini"
    ? dumpIni(stack, tree, quietly(ini), options)
    : dumpData(stack, tree, format, options);
}

function dumpData({ settings }: Stack, tree: Tree, driver: Driver, options: DumpOptions): string {
  if (!driver.encode) throw new WriteError(`the ${driver.name} driver has no encode, so it cannot write`);
  const { view, leaf } = contentOf(tree, settings, undefined, options);
  return driver.encode(view.reader().map(tree.root, leaf));
}

/** The first INI text that was loaded gives the layout, if it is in the same dialect. The others give comments. */
function dumpIni(stack: Stack, tree: Tree, ini: ParseOptions, options: DumpOptions): string {
  const { settings } = stack;
  const texts = options.redact ? [] : stack.steps.flatMap((step) => step.layer.ini ?? []);
  const isAlike = texts[0] && GRAMMAR.every((name) => String(texts[0]?.options[name]) === String(ini[name]));
  const editor = new Editor((isAlike && texts[0]?.text) || "", ini);
  editor.dropDirectives();
  const layer = iniLayer(editor.toString(), ini, settings.sectionSep, { name: "dump" });
  const had = contentOf(stack.build([{ layer }]), settings, ini);
  reconcile(
    editor,
    ini,
    had,
    contentOf(tree, settings, ini, options),
    commentsOf(stack, texts.slice(Number(!!isAlike))),
  );
  return editor.toString();
}

const GRAMMAR = [
  "dialect",
  "delimiter",
  "inlineComment",
  "replaceNl",
  "bareKeys",
  "duplicates",
  "defSection",
] as const;

/** Finds a node's comment in the first of these texts that has one for its path. */
export function commentsOf({ view }: Stack, texts: IniText[]): CommentOf {
  const { paths } = view.tree;
  let comments: Map<string, string | undefined> | undefined;
  return (node, isSection) => {
    // Only a key that is new to the document asks, so most writes need not read the texts again.
    comments ??= indexComments(view, texts);
    return comments.get((isSection ? "[" : "=") + paths.fold(paths.of(node)));
  };
}

function indexComments(view: View, texts: IniText[]): Map<string, string | undefined> {
  const comments = new Map<string, string | undefined>();
  const note = (id: string, comment: string | undefined): unknown =>
    comments.set(id, comments.get(id) ?? comment);
  for (const { text, options } of texts) {
    const editor = new Editor(text, quietly(options));
    const { sections, keys } = new Spellings(editor, view);
    for (const [id, name] of sections) note(`[${id}`, editor.commentOf(name));
    for (const [id, spelled] of keys)
      for (const [section, key] of spelled) note(`=${id}`, editor.commentOf(section, key));
  }
  return comments;
}
