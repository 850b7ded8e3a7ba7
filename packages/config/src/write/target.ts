import { EncodedText, LimitError, ParseError, quote, silenced, WriteError } from "@ini/base";
import type { Difference, Format } from "../formats/format.js";
import { checkRoom, needToDecode, needToEdit, needToWrite } from "../formats/heap.js";
import type { Formats } from "../formats/registry.js";
import type { Layer, LoadedText } from "../layer/layer.js";
import type { Settings } from "../settings.js";
import { diskLoader } from "../sources/files.js";
import type { LoadStep, Stack, Step } from "../store/stack.js";
import type { Tree } from "../store/tree.js";
import { paths, realPath } from "../system.js";
import type { FileRules } from "./atomic.js";
import { Content } from "./content.js";
import { differences, firstMismatch } from "./differences.js";
import { dump } from "./dump.js";
import { keepAsWritten } from "./keep.js";

/** A file as it now is on disk. */
export interface Present {
  encoded: EncodedText;
  /** Its own layer, where the configuration has it. */
  layer: Layer;
  content: Content;
}

/** A file to write: as it was loaded, or else as its name says. */
export class Target {
  readonly name: string;
  /** Its path through any links, so that one file is one under all its names. */
  readonly real: string;
  readonly format: Format;
  readonly options: Settings;
  /** The load that read it, by itself or with its folder. */
  readonly load: LoadStep | undefined;
  /** The key that it is under, if it came with its folder. */
  readonly #mount: string | undefined;
  readonly #stack: Stack;
  readonly #formats: Formats;

  /** `fallback` is the format of a file that was not loaded, and whose name says nothing. */
  constructor(stack: Stack, formats: Formats, name: string, fallback: string) {
    const path = paths.resolve(name);
    const folder = realPath(paths.dirname(path));
    this.name = name;
    this.real = realPath(paths.join(folder, paths.basename(path)));
    this.load = stack.loads.findLast(({ loader }) => {
      const place = loader?.place;
      if (!place?.extensions) return place && realPath(place.path) === this.real;
      return realPath(place.path) === folder && place.extensions.includes(paths.extname(path).toLowerCase());
    });
    const place = this.load?.loader?.place;
    this.#mount = place?.extensions ? paths.parse(path).name : undefined;
    const { format, options } = formats.forFile(
      place && !place.extensions ? place.path : path,
      place?.settings ?? stack.settings,
      { named: place?.format, fallback: place?.settings.readFormat ?? fallback },
      (problem) => new WriteError(`${name}: ${problem}`),
    );
    this.format = format;
    this.options = silenced({ ...options, filename: name });
    this.#stack = stack;
    this.#formats = formats;
  }

  /** How the file is locked and replaced. */
  get rules(): FileRules {
    const { lockSuffix } = this.format.traits(this.options);
    return { maxBytes: this.options.maxBytes, lockSuffix, warn: (message) => this.#stack.warnOnce(message) };
  }

  /** Reads the file's bytes, or an empty file if there are none. */
  read(bytes: Uint8Array | undefined): Present {
    if (bytes) checkRoom(needToDecode(bytes), "write", this.name);
    const encoded = new EncodedText(bytes ?? "", this.options);
    checkRoom(needToEdit(encoded.text, this.format.name), "write", this.name);
    const layer = this.#layerOf(encoded.text);
    return { encoded, layer, content: this.contentOf([{ layer }]) };
  }

  /** Throws unless the heap has room to write out all of the configuration. */
  checkRoomForAll(): void {
    checkRoom(needToWrite(countNodes(this.#stack.tree.root), this.format.name), "write", this.name);
  }

  /** What these steps merge to, as far as it is for this file. */
  contentOf(steps: Step[]): Content {
    const tree = this.#stack.build(steps, { durable: true });
    if (this.#mount !== undefined) keepOnly(tree, this.#mount);
    return new Content(tree, this.#stack.settings, this.format.traits(this.options));
  }

  /** The file's text, edited until it holds `wanted`, and what that text reads back as. */
  edit(present: Present, wanted: Content, others: LoadedText[] = []): { text: string; content: Content } {
    const { format, options, name } = this;
    keepAsWritten(present.content, wanted);
    const old = present.encoded.text;
    let text: string;
    if (format.encode && old.trim() === "") text = this.afresh(wanted);
    else if (format.edit)
      text = this.#naming(
        () => format.edit?.(old, this.#differences(present, wanted), options, others) as string,
      );
    else throw new WriteError(`${name}: ${format.name} cannot be edited in place; use writeToFile`);

    const content = this.#readBack(text);
    const mismatch = firstMismatch(content, wanted);
    if (!mismatch) return { text, content };
    const source = mismatch.value?.origin;
    const isIncluded = source?.kind === "ini" && source.name !== name;
    const why = isIncluded
      ? `a file that it includes sets it, ${source.name}`
      : "it would not read back the same";
    throw new WriteError(`${name}: cannot change ${quote(wanted.tree.paths.of(mismatch))} here: ${why}`);
  }

  /** A text for the content that keeps nothing of the file. */
  afresh(wanted: Content): string {
    const { format, options } = this;
    if (this.#mount === undefined) return dump(this.#stack, wanted.tree, this);
    if (!format.encode)
      return format.edit?.("", this.#differences(this.read(undefined), wanted), options, []) ?? "";
    const { data, writtenOf } = wanted.data();
    return format.encode({ ...(data[this.#mount] as object) }, writtenOf, options);
  }

  #differences({ content }: Present, wanted: Content): Difference[] {
    const all = differences(content, wanted);
    if (this.#mount === undefined) return all;
    return all
      .filter(({ path }) => path.length > 1)
      .map((each) => {
        const path = each.path.slice(1);
        if (each.kind !== "set") return { ...each, path };
        return { ...each, path, depths: { section: each.depths.section - 1, given: each.depths.given - 1 } };
      });
  }

  /** Puts the file's name in front of a refusal. */
  #naming<Result>(edit: () => Result): Result {
    try {
      return edit();
    } catch (error) {
      if (error instanceof RangeError)
        throw new LimitError(`${this.name}: a value in it is too long or too deep for its editor`, {
          cause: error,
        });
      if (!(error instanceof WriteError)) throw error;
      throw new WriteError(`${this.name}: ${error.message}`, { cause: error.cause });
    }
  }

  #readBack(text: string): Content {
    try {
      return this.contentOf([{ layer: this.#layerOf(text) }]);
    } catch (cause) {
      if (!(cause instanceof ParseError)) throw cause;
      throw new WriteError(`${this.name}: cannot make this edit: the file would not be valid after it`, {
        cause,
      });
    }
  }

  #layerOf(text: string): Layer {
    const context = { settings: this.options, formats: this.#formats, warn: () => {} };
    const layer = diskLoader(context, (disk) => disk.layer(this.name, text, this.format.name)).read();
    return this.#mount === undefined ? layer : { parts: [{ kind: "mounted", key: this.#mount, layer }] };
  }
}

function countNodes(node: Tree["root"]): number {
  let count = 1;
  for (const child of node.children?.values() ?? []) count += countNodes(child);
  return count;
}

function keepOnly({ root, paths: keys }: Tree, name: string): void {
  for (const child of [...(root.children?.values() ?? [])]) {
    if (keys.fold(child.name) !== keys.fold(name)) root.remove(child, keys);
  }
}
