import { EncodedText, quote, silenced, WriteError } from "@ini/base";
import type { Format } from "../formats/format.js";
import type { Formats } from "../formats/registry.js";
import type { Layer, LoadedText } from "../layer/layer.js";
import type { Settings } from "../settings.js";
import { diskLoader } from "../sources/files.js";
import type { Stack } from "../store/stack.js";
import type { Tree } from "../store/tree.js";
import { paths, realPath } from "../system.js";
import { Content } from "./content.js";
import { differences, firstMismatch } from "./differences.js";

/** A file to write: as it was loaded, or else as its name says. */
export class Target {
  readonly format: Format;
  readonly options: Settings;
  readonly wasLoaded: boolean;
  readonly #stack: Stack;
  readonly #formats: Formats;
  readonly #name: string;

  /** `fallback` is the format of a file that was not loaded, and whose name says nothing. */
  constructor(stack: Stack, formats: Formats, name: string, fallback: string) {
    const path = paths.resolve(name);
    const real = realPath(path);
    const loaded = stack.loaders.findLast(({ file }) => file && realPath(file.path) === real)?.file;
    const { format, options } = formats.forFile(
      loaded?.path ?? path,
      loaded?.settings ?? stack.settings,
      { named: loaded?.format, fallback: loaded?.settings.readFormat ?? fallback },
      (problem) => new WriteError(`${name}: ${problem}`),
    );
    this.format = format;
    this.options = silenced({ ...options, filename: name });
    this.wasLoaded = loaded !== undefined;
    this.#stack = stack;
    this.#formats = formats;
    this.#name = name;
  }

  /** Edits the file's text until it holds the tree that `wanted` makes, given the file's own layer. */
  edit(present: Uint8Array | undefined, wanted: (own: Layer) => Tree, others: LoadedText[] = []): Uint8Array {
    const { format, options } = this;
    if (!format.edit) {
      throw new WriteError(`${this.#name}: ${format.name} cannot be edited in place; use writeToFile`);
    }
    const old = new EncodedText(present ?? "", options);
    const own = this.#read(old.text);
    const goal = this.#contentOf(wanted(own));
    const text = format.edit(old.text, differences(this.#contentIn(own), goal), options, others);

    const mismatch = firstMismatch(this.#contentIn(this.#read(text)), goal);
    if (!mismatch) return old.encode(text);
    const source = mismatch.value?.origin;
    const isIncluded = source?.kind === "ini" && source.name !== this.#name;
    const why = isIncluded
      ? `a file that it includes sets it, ${source.name}`
      : "it would not read back the same";
    throw new WriteError(`${this.#name}: cannot change ${quote(goal.tree.paths.of(mismatch))} here: ${why}`);
  }

  #read(text: string): Layer {
    const context = { settings: this.options, formats: this.#formats, warn: () => {} };
    return diskLoader(context, (disk) => disk.layer(this.#name, text, this.format.name)).read();
  }

  #contentIn(layer: Layer): Content {
    return this.#contentOf(this.#stack.build([{ layer }]));
  }

  #contentOf(tree: Tree): Content {
    return new Content(tree, this.#stack.settings, this.format.traits(this.options));
  }
}
