import { EncodedText, lineBreakOf, quote, WriteError, withLineFeeds } from "@ini/base";
import { Editor } from "@ini/parser/internal";
import { dialectFor } from "../formats/dialect-names.js";
import type { Format, Formats } from "../formats/registry.js";
import type { Settings } from "../options.js";
import { diskLoader } from "../sources/files.js";
import type { Layer } from "../store/layer.js";
import type { Stack } from "../store/stack.js";
import type { Tree } from "../store/tree.js";
import { paths, realPath } from "../system.js";
import { updateFile } from "./atomic.js";
import { contentOf } from "./content.js";
import { commentsOf, dump, quietly } from "./dump.js";
import { type CommentOf, firstDifference, reconcile } from "./reconcile.js";

/** A file to write: as it was loaded, or else as its name says. */
class Target {
  readonly format: Format;
  readonly options: Settings;
  readonly wasLoaded: boolean;
  readonly #stack: Stack;
  readonly #formats: Formats;
  readonly #name: string;

  constructor(stack: Stack, formats: Formats, name: string, fallback: string) {
    const path = paths.resolve(name);
    const real = realPath(path);
    const loaded = stack.loaders.findLast(({ file }) => file && realPath(file.path) === real)?.file;
    const settings = loaded?.settings ?? stack.settings;
    const known = dialectFor(loaded?.path ?? path);
    const format =
      loaded?.format ?? formats.nameFor(name) ?? (known ? "ini" : loaded ? settings.readFormat : fallback);
    this.format = formats.named(format, (problem) => new WriteError(`${name}: ${problem}`));
    this.options = quietly({ ...settings, dialect: settings.dialect ?? known, filename: name });
    this.wasLoaded = !!loaded;
    this.#stack = stack;
    this.#formats = formats;
    this.#name = name;
  }

  /** Edits the file's INI text until it holds the tree that `wanted` makes, given the file's own layer. */
  edit(present: Uint8Array | undefined, wanted: (own: Layer) => Tree, commentOf?: CommentOf): Uint8Array {
    const { options } = this;
    const stack = this.#stack;
    const content = (tree: Tree): ReturnType<typeof contentOf> => contentOf(tree, stack.settings, options);
    const own = this.#read(present ?? "");
    const goal = content(wanted(own));
    const editor = new Editor(present ?? "", options);
    reconcile(editor, options, content(stack.build([{ layer: own }])), goal, commentOf);
    const bytes = editor.toBytes();
    const key =
      own.files?.length && firstDifference(content(stack.build([{ layer: this.#read(bytes) }])), goal);
    if (key)
      throw new WriteError(
        `${this.#name}: cannot change ${quote(key)} here: a file that it includes sets it`,
      );
    return bytes;
  }

  #read(content: string | Uint8Array): Layer {
    return diskLoader({ settings: this.options, formats: this.#formats }, (disk) =>
      disk.layer(this.#name, content, "ini"),
    ).read();
  }
}

/** Writes the merged view, less the environment and flags. */
export function writeToFile(stack: Stack, formats: Formats, name: string): void {
  const target = new Target(stack, formats, name, stack.settings.dumpFormat);
  const { format, options } = target;
  const tree = stack.build(stack.steps, true);
  updateFile(name, options.maxBytes, (present) => {
    if (present && format === "ini" && target.wasLoaded) {
      return target.edit(
        present,
        () => tree,
        commentsOf(
          stack,
          stack.steps.flatMap((step) => step.layer.ini ?? []),
        ),
      );
    }
    const text = dump(stack, tree, format, options);
    const old = new EncodedText(present ?? "", options);
    return old.encode(
      /[\r\n]/.test(old.text) ? withLineFeeds(text).replaceAll("\n", lineBreakOf(old.text)) : text,
    );
  });
}

/** Applies the edits that this file has not had yet to it, as it now is on disk. */
export function save(stack: Stack, formats: Formats, name: string): void {
  const target = new Target(stack, formats, name, "ini");
  if (target.format !== "ini")
    throw new WriteError(`${name}: save edits INI files only; use writeToFile for ${target.format.name}`);
  const path = paths.resolve(name);
  const edits = stack.steps.filter((step) => step.savedTo);
  updateFile(name, target.options.maxBytes, (present) => {
    // Applying an edit twice would undo what another process has saved since.
    const unsaved = edits.filter((step) => !present || !step.savedTo?.has(path));
    return target.edit(present, (own) => stack.build([{ layer: own }, ...unsaved], true));
  });
  for (const step of edits) step.savedTo?.add(path);
}
