import {
  EncodedText,
  LimitError,
  ParseError,
  quote,
  WriteError,
  withoutReporting,
} from "@ini/parser/internal";
import type { Difference, Format } from "../formats/format.js";
import { checkRoom, needToDecode, needToEdit, needToWrite } from "../formats/heap.js";
import type { Formats } from "../formats/registry.js";
import type { ResolvedOptions } from "../options.js";
import { diskLoader, mountUnder } from "../sources/files.js";
import { withEntry, withRemoval } from "../store/applying.js";
import { persistableEntries } from "../store/copies.js";
import type { Edit } from "../store/edits.js";
import { createMapEntry, type Entry } from "../store/entry.js";
import type { Load } from "../store/layer.js";
import { EMPTY_LAYER, type Layer, type LoadedText } from "../store/layer.js";
import { listedIn } from "../store/listing.js";
import type { Node } from "../store/node.js";
import { SET } from "../store/origin.js";
import type { Paths } from "../store/paths.js";
import type { Operation } from "../store/replay.js";
import type { Stack } from "../store/stack.js";
import type { View } from "../store/view.js";
import { paths, realPath } from "../system.js";
import { aliasPathOf } from "./aliases.js";
import type { FileRules } from "./atomic.js";
import { Content } from "./content.js";
import { differences, mismatches } from "./differences.js";
import { dump } from "./dump.js";
import { keptAsWritten } from "./keep.js";
import { type Writer, writerOf } from "./writers.js";

/** A file as it now is on disk. */
export interface FileOnDisk {
  encoded: EncodedText;
  /** The file's layer, with its keys at the paths that they have in the configuration. */
  layer: Layer;
  content: Content;
  /** The names that the origins of its values may have. */
  names: string[];
}

const reasons = new WeakMap<WriteError, string>();

/** Why an edit was refused, without the file's name. */
export function reasonOf(error: WriteError): string {
  return reasons.get(error) ?? error.message;
}

/** A file to write. It has the format and options that it was loaded with, or else those that its name implies. */
export class TargetFile {
  readonly name: string;
  /** Its path with symbolic links resolved, which identifies the file under any of its names. */
  readonly real: string;
  readonly format: Format;
  readonly options: ResolvedOptions;
  readonly writer: Writer;
  /** The load that read it, by itself or with its folder. */
  readonly load: Load | undefined;
  /** The key that it is mounted under, if it was loaded as part of a folder. */
  readonly #mount: string | undefined;
  readonly #stack: Stack;
  readonly #formats: Formats;

  /** `fallback` is the format of a file that was not loaded and has an unknown extension. */
  constructor(stack: Stack, formats: Formats, name: string, fallback: string) {
    const path = paths.resolve(name);
    const folder = realPath(paths.dirname(path));
    this.name = name;
    this.real = realPath(paths.join(folder, paths.basename(path)));
    this.load = stack.loads.findLast(({ loader }) => {
      const location = loader?.location;
      if (!location?.extensions) return location && realPath(location.path) === this.real;
      const extension = paths.extname(path).toLowerCase();
      return realPath(location.path) === folder && location.extensions.includes(extension);
    });
    const location = this.load?.loader?.location;
    this.#mount = location?.extensions ? paths.parse(path).name : undefined;
    const { format, options } = formats.forFile(
      location && !location.extensions ? location.path : path,
      location?.options ?? stack.options,
      { named: location?.format, fallback: location?.options.readFormat ?? fallback },
      (problem) => new WriteError(`${name}: ${problem}`),
    );
    this.format = format;
    this.options = withoutReporting({ ...options, filename: name });
    this.writer = writerOf(format, this.options);
    this.#stack = stack;
    this.#formats = formats;
  }

  /** How the file is locked and replaced. */
  get rules(): FileRules {
    const { lockSuffix } = this.format.traits(this.options);
    return { maxBytes: this.options.maxBytes, lockSuffix, warn: (message) => this.#stack.warnOnce(message) };
  }

  /** Whether an edit can apply to this file. A file of a loaded folder has only the keys under its own name. */
  accepts({ names }: Edit): boolean {
    const { paths } = this.#stack.view;
    const [first] = paths.segmentsOfNames(names);
    if (this.#mount === undefined || first === undefined) return true;
    return paths.normalizeCase(first) === paths.normalizeCase(paths.split(this.#mount)[0] as string);
  }

  /** Parses the file's bytes. A missing file is treated as empty. */
  read(bytes: Uint8Array | undefined): FileOnDisk {
    if (bytes) checkRoom(needToDecode(bytes), "write", this.name);
    const encoded = this.encodingOf(bytes);
    checkRoom(needToEdit(encoded.text, this.format.name), "write", this.name);
    const layer = this.#layerOf(encoded.text);
    const names = [this.name, ...(this.#mount === undefined ? (this.load?.layer.files ?? []) : [])];
    return { encoded, layer, content: this.contentOf([{ layer }]), names };
  }

  /** Adds a reset such as `ExecStart=`, which makes the program drop the values of lower files. The next edit keeps that line. */
  withReset(onDisk: FileOnDisk, names: string[]): FileOnDisk {
    const empty: Entry = { name: "", merge: "join", origin: SET, line: 0, raw: "" };
    const { text } = this.edit(onDisk, onDisk.content.of(withEntry(onDisk.content.view, names, empty)));
    return this.read(onDisk.encoded.encode(text));
  }

  /** The file's bytes as text that can be written back the same way. */
  encodingOf(bytes: Uint8Array | undefined): EncodedText {
    return new EncodedText(bytes ?? "", this.options);
  }

  /** Throws unless the heap has room to write out all of the configuration. */
  checkRoomForAll(): void {
    const { paths } = this.#stack.view;
    const countIn = ({ children }: Entry): number =>
      (children?.(paths) ?? []).reduce((sum, each) => sum + countIn(each), 1);
    const count = this.#stack.loads.reduce(
      (sum, { layer }) => sum + (layer.root ? countIn(layer.root) : 0),
      0,
    );
    checkRoom(needToWrite(count, this.format.name), "write", this.name);
  }

  /** Merges operations into the content that this file may hold. */
  contentOf(operations: readonly Operation[]): Content {
    const stack = this.#stack;
    const view = stack.viewOfOnly(operations.map((operation) => persistable(operation, stack.view.paths)));
    return new Content(
      this.#mount === undefined ? view : withOnly(view, this.#mount),
      this.format.traits(this.options),
    );
  }

  /** Edits the file's text to hold the `requested` content, and checks that the result reads back the same. */
  edit(
    onDisk: FileOnDisk,
    requested: Content,
    others: LoadedText[] = [],
  ): { text: string; content: Content; layer: Layer } {
    const { format, writer, name } = this;
    const after = this.options.replacesPlaceholders ? requested : keptAsWritten(onDisk.content, requested);
    const old = onDisk.encoded.text;
    let text: string;
    if (writer.encode && old.trim() === "") text = this.printFromScratch(after);
    else if (writer.edit)
      text = this.#withFileName(() => writer.edit?.(old, this.#differences(onDisk, after), others) as string);
    else throw new WriteError(`${name}: ${format.name} cannot be edited in place; use writeToFile`);

    const layer = this.#readBack(text);
    const content = this.contentOf([{ layer }]);
    const wrong = mismatches(content, after);
    if (wrong.length === 0) return { text, content, layer };
    const aliases = [old, text].flatMap((each) => writer.aliasesIn?.(each) ?? []);
    const aliasPaths = wrong.map((key) => aliasPathOf(key, content, after, aliases));
    const mismatch = wrong[aliasPaths.indexOf(undefined)];
    if (!mismatch) {
      const keys = aliasPaths.map((path) => quote(String(path))).join(", ");
      this.#stack.warnOnce(`${name}: these keys follow an anchor, and have its value now: ${keys}`);
      return { text, content, layer };
    }
    const source = mismatch.origin;
    const isIncluded = source?.kind === "ini" && source.name !== name;
    const why = isIncluded
      ? `a file that it includes sets it, ${source.name}`
      : "it would not read back the same";
    throw this.#refusal(`cannot change ${quote(mismatch.path)} here: ${why}`);
  }

  /** Serializes the content without keeping anything of the existing file. */
  printFromScratch(after: Content): string {
    const { writer } = this;
    if (this.#mount === undefined) return dump(this.#stack, after.view, this);
    if (!writer.encode) return writer.edit?.("", this.#differences(this.read(undefined), after), []) ?? "";
    const { data, writtenOf } = after.data();
    return writer.encode({ ...(data[this.#mount] as object) }, writtenOf);
  }

  #differences({ content }: FileOnDisk, after: Content): Difference[] {
    const all = differences(content, after);
    if (this.#mount === undefined) return all;
    return all
      .filter(({ path }) => path.length > 1)
      .map((each) => {
        const path = each.path.slice(1);
        if (each.kind !== "set") return { ...each, path };
        return {
          ...each,
          path,
          depths: { section: each.depths.section - 1, loaded: each.depths.loaded - 1 },
        };
      });
  }

  /** Runs an edit, and prefixes its errors with the file's name. */
  #withFileName<Result>(edit: () => Result): Result {
    try {
      return edit();
    } catch (error) {
      if (error instanceof RangeError)
        throw new LimitError(`${this.name}: a value in it is too long or too deep for its editor`, {
          cause: error,
        });
      if (!(error instanceof WriteError)) throw error;
      throw this.#refusal(error.message, error.cause);
    }
  }

  #refusal(reason: string, cause?: unknown): WriteError {
    const error = new WriteError(`${this.name}: ${reason}`, cause === undefined ? undefined : { cause });
    reasons.set(error, reason);
    return error;
  }

  #readBack(text: string): Layer {
    try {
      return this.#layerOf(text);
    } catch (cause) {
      if (!(cause instanceof ParseError)) throw cause;
      throw this.#refusal("cannot make this edit: the file would not be valid after it", cause);
    }
  }

  #layerOf(text: string): Layer {
    const context = { options: this.options, formats: this.#formats, warn: () => {} };
    const layer = diskLoader(context, (disk) => disk.layer(this.name, text, this.format.name)).read();
    if (this.#mount === undefined) return layer;
    const file = mountUnder(this.#mount, layer);
    return { root: createMapEntry("", "pass", file.origin, [file]) };
  }
}

/** Strips from an operation whatever came from the environment, a flag or a secret's file. */
function persistable(operation: Operation, paths: Paths): Operation {
  if ("layer" in operation)
    return operation.layer.variables || operation.layer.isSecret ? { layer: EMPTY_LAYER } : operation;
  const { edit } = operation;
  if (edit.kind !== "items") return operation;
  return {
    ...operation,
    edit: { ...edit, items: edit.items.flatMap((item) => persistableEntries(item, paths)) },
  };
}

function withOnly(view: View, name: string): View {
  const others = listedIn(view.withoutInheritance.root).filter(
    (node) => view.paths.normalizeCase(node.name) !== view.paths.normalizeCase(name),
  );
  const without = (rest: View, node: Node): View =>
    withRemoval(withRemoval(rest, node, "removeValue"), node, "removeMap");
  return others.reduce(without, view);
}
