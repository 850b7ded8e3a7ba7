import type { Include } from "@ini/parser/internal";
import { cannotRead, isAbsent, isInstanceOf, readBytes, SourceError } from "@ini/parser/internal";
import { extensionOf, typeNamed } from "../formats/file-types.js";
import { fallbackIni } from "../formats/ini/guess.js";
import { ini } from "../formats/ini/index.js";
import { type HeapUsage, textLayer } from "../formats/read.js";
import type { ResolvedOptions } from "../options.js";
import { objectEntry } from "../store/data.js";
import { createMapEntry, type Entry } from "../store/entry.js";
import { constantLoader, EMPTY_LAYER, type Layer, type Loader } from "../store/layer.js";
import type { Origin } from "../store/origin.js";
import { fs, paths } from "../system.js";
import { formatFor, type SourceContext, sourceErrorFactory } from "./context.js";
import { fingerprintForRead } from "./fingerprint.js";

/** A file's path or `file:` URL. */
export type PathLike = string | URL;

/** The path that a string or a `file:` URL stands for. */
export function toPath(path: PathLike): string {
  const isUrl = typeof path !== "string" || path.startsWith("file:");
  return isUrl ? process.getBuiltinModule("node:url").fileURLToPath(path) : path;
}

/** A loader for one file. If it is optional, its absence gives an empty layer. */
export function fileLoader(
  context: SourceContext,
  path: PathLike,
  { optional, format }: { optional: boolean; format?: string },
): Loader<Layer> {
  const name = toPath(path);
  // An empty path is what `env.CONFIG ?? ""` leaves.
  if (name === "" && optional) return constantLoader(EMPTY_LAYER);
  if (name === "") throw new SourceError("cannot read a file whose path is empty; loadExists skips it");
  const loader = diskLoader(context, (disk) => {
    if (optional && disk.isMissing(name)) return EMPTY_LAYER;
    return disk.layer(name, disk.bytes(name), format);
  });
  return Object.assign(loader, { location: { path: paths.resolve(name), format, options: context.options } });
}

/** A loader for each file of a format in a folder, under its base name. */
export function folderLoader(context: SourceContext, path: PathLike, formatName: string): Loader<Layer> {
  const folder = toPath(path);
  const { extensions } = formatFor(context, formatName, folder);
  const loader = diskLoader(context, (disk) => {
    const mount = (name: string): Entry =>
      mountUnder(paths.parse(name).name, disk.layer(name, disk.bytes(name), formatName));
    const names = disk.list(folder, extensions);
    const [other] = names.length === 0 ? disk.list(folder) : [];
    if (other) {
      const hint = typeNamed(extensionOf(other))
        ? "give loadFromDir its format"
        : `end its name in ${extensions[0]}, or use loadFiles`;
      context.warn(`${folder}: no ${formatName} files are here; to load ${other}, ${hint}`);
    }
    const files = names.map(mount);
    return files[0] ? { root: createMapEntry("", "pass", files[0].origin, files) } : EMPTY_LAYER;
  });
  return Object.assign(loader, {
    location: { path: paths.resolve(folder), format: formatName, options: context.options, extensions },
  });
}

/** Turns a file's layer into a map entry with the given key. */
export function mountUnder(key: string, { root }: Layer): Entry {
  const entry = root as Entry;
  return { ...entry, name: key, merge: entry.merge === "pass" ? "join" : entry.merge };
}

/** A loader for text in memory. Its includes are relative to the working directory. */
export function textLoader(
  context: SourceContext,
  input: string | Uint8Array,
  format: string,
): Loader<Layer> {
  const content = isInstanceOf(input, Uint8Array) ? new Uint8Array(input) : input;
  return diskLoader(context, (disk) => disk.layer(context.options.filename ?? "<string>", content, format));
}

/** A loader for a copy of an object. */
export function dataLoader({ sectionSep }: ResolvedOptions, data: object): Loader<Layer> {
  const origin: Origin = { kind: "data", name: "<data>", interpolation: "optOut", isInCode: true };
  return constantLoader({ root: objectEntry(data, { origin }, sectionSep) });
}

/** A loader that records the paths that each read accesses, so that they can be watched. */
export function diskLoader(context: SourceContext, read: (disk: Disk) => Layer): Loader<Layer> {
  const directory = process.cwd();
  const loader: Loader<Layer> = {
    read: () => {
      const readAt = process.hrtime.bigint();
      const disk = new Disk(context, directory);
      loader.seen = disk.seen;
      return { ...read(disk), files: disk.files, directory, readAt };
    },
  };
  return loader;
}

/** File access for one read of a source. Relative paths resolve against the working directory of the first load. */
export class Disk {
  readonly seen = new Map<string, string>();
  readonly files: string[] = [];
  readonly #context: SourceContext;
  readonly directory: string;
  readonly heapUsage: HeapUsage = { length: 0, need: 0 };

  constructor(context: SourceContext, directory: string) {
    this.#context = context;
    this.directory = directory;
  }

  /** Whether a file does not exist. One that is only inaccessible is not missing. */
  isMissing(name: string): boolean {
    try {
      return !fs.statSync(this.track(name), { throwIfNoEntry: false });
    } catch (error) {
      return isAbsent(error);
    }
  }

  isFolder(name: string): boolean {
    return this.seen.get(this.track(name))?.startsWith("folder") ?? false;
  }

  bytes(name: string): Uint8Array {
    const bytes = readBytes(fs, this.track(name), name, this.#context.options.maxBytes);
    this.files.push(name);
    return bytes;
  }

  /** The files in a folder in name order: all, or those with some extensions. Hidden ones are left out. */
  list(folder: string, extensions?: readonly string[]): string[] {
    const path = this.track(folder);
    try {
      return fs
        .readdirSync(path)
        .filter(
          (name) =>
            !name.startsWith(".") && (extensions?.includes(paths.extname(name).toLowerCase()) ?? true),
        )
        .filter(
          (name) =>
            !fs.statSync(paths.join(path, name), { throwIfNoEntry: extensions !== undefined })?.isDirectory(),
        )
        .sort()
        .map((name) => paths.join(folder, name));
    } catch (cause) {
      throw cannotRead(folder, cause);
    }
  }

  layer(name: string, content: string | Uint8Array, formatName?: string): Layer {
    const { options, formats } = this.#context;
    const path = paths.resolve(this.directory, name);
    const hints = { named: formatName, fallback: options.readFormat };
    const {
      format,
      options: fileOptions,
      isGuess,
    } = formats.forFile(path, options, hints, sourceErrorFactory(name));
    const readOptions = { ...fileOptions, filename: name, include: options.include ?? this.#include };
    return textLayer(
      content,
      isGuess && format === ini ? fallbackIni : format,
      readOptions,
      undefined,
      this.heapUsage,
    );
  }

  readonly #include: Include = (path, { directory, extensions }) =>
    (directory ? this.list(path, extensions) : [path]).map((filename) => ({
      filename,
      content: this.bytes(filename),
    }));

  /** Resolves a path and records its fingerprint, so that a watcher can follow it. */
  track(name: string): string {
    const path = paths.resolve(this.directory, name);
    if (!this.seen.has(path)) this.seen.set(path, fingerprintForRead(path));
    return path;
  }
}
