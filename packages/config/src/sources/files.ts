import { isAbsent, readBytes, unreadable } from "@ini/base";
import type { Include } from "@ini/parser/internal";
import { textLayer } from "../formats/decode.js";
import { dialectFor } from "../formats/dialect-names.js";
import { type Layer, type Loader, NOTHING } from "../store/layer.js";
import { fs, paths } from "../system.js";
import { type Context, formatFor } from "./context.js";
import { stampOf } from "./stamp.js";

/** A file's path or `file:` URL. */
export type PathLike = string | URL;

const INI_EXTENSIONS = [".ini", ".cfg", ".conf", ".cnf"];

/** The path that a string or a `file:` URL stands for. */
export function toPath(path: PathLike): string {
  const isUrl = typeof path !== "string" || path.startsWith("file:");
  return isUrl ? process.getBuiltinModule("node:url").fileURLToPath(path) : path;
}

/** A loader for one file. If it is optional, its absence gives an empty layer. */
export function fileLoader(
  context: Context,
  path: PathLike,
  isOptional: boolean,
  format?: string,
): Loader<Layer> {
  const name = toPath(path);
  const loader = diskLoader(context, (disk) => {
    const bytes = disk.bytes(name, isOptional);
    return bytes ? disk.layer(name, bytes, format) : NOTHING;
  });
  return Object.assign(loader, { file: { path: paths.resolve(name), format, settings: context.settings } });
}

/** A loader for each file of a format in a folder, under its base name. */
export function folderLoader(context: Context, path: PathLike, formatName: string): Loader<Layer> {
  const folder = toPath(path);
  const format = formatFor(context, formatName, folder);
  const extensions =
    format === "ini" ? INI_EXTENSIONS : format.extensions.map((each) => each.replace(/^\.?/, "."));
  return diskLoader(context, (disk) => {
    const layers = disk.list(folder, extensions).map((name) => ({
      key: paths.parse(name).name,
      layer: disk.layer(name, disk.bytes(name) as Uint8Array, formatName),
    }));
    return {
      apply: (tree) => {
        for (const { key, layer } of layers) {
          tree.layer++;
          layer.apply(tree, [key]);
        }
      },
    };
  });
}

/** A loader for text in memory. Its includes are relative to the working directory. */
export function textLoader(context: Context, input: string | Uint8Array, format: string): Loader<Layer> {
  const content = input instanceof Uint8Array ? new Uint8Array(input) : input;
  return diskLoader(context, (disk) => disk.layer(context.settings.filename ?? "<string>", content, format));
}

/** A loader that notes which paths each read looks at. */
export function diskLoader(context: Context, read: (disk: Disk) => Layer): Loader<Layer> {
  const directory = process.cwd();
  const loader: Loader<Layer> = {
    read: () => {
      const disk = new Disk(context, directory);
      loader.seen = disk.seen;
      return { ...read(disk), files: disk.files };
    },
  };
  return loader;
}

/** The files of one read. Relative names keep the meaning that they had at the first. */
class Disk {
  readonly seen = new Map<string, string>();
  readonly files: string[] = [];
  readonly #context: Context;
  readonly #directory: string;

  constructor(context: Context, directory: string) {
    this.#context = context;
    this.#directory = directory;
  }

  bytes(name: string, isOptional = false): Uint8Array | undefined {
    const path = this.#look(name);
    if (isOptional && isMissing(path)) return undefined;
    const bytes = readBytes(fs, path, name, this.#context.settings.maxBytes);
    this.files.push(name);
    return bytes;
  }

  /** The files in a folder that have one of these extensions, in name order. Hidden ones are left out. */
  list(folder: string, extensions: readonly string[]): string[] {
    const path = this.#look(folder);
    try {
      return fs
        .readdirSync(path)
        .filter((name) => !name.startsWith(".") && extensions.includes(paths.extname(name).toLowerCase()))
        .filter((name) => !fs.statSync(paths.join(path, name)).isDirectory())
        .sort()
        .map((name) => paths.join(folder, name));
    } catch (cause) {
      throw unreadable(folder, cause);
    }
  }

  layer(name: string, content: string | Uint8Array, formatName?: string): Layer {
    const { settings, formats } = this.#context;
    const known = dialectFor(paths.resolve(this.#directory, name));
    const chosen = formatName ?? formats.nameFor(name) ?? (known ? "ini" : settings.readFormat);
    const options = {
      ...settings,
      dialect: settings.dialect ?? known,
      include: settings.include ?? this.#include,
    };
    return textLayer(content, formatFor(this.#context, chosen, name), options, { name });
  }

  readonly #include: Include = (path, { directory, extensions }) =>
    (directory ? this.list(path, extensions) : [path]).map((filename) => ({
      filename,
      content: this.bytes(filename) as Uint8Array,
    }));

  #look(name: string): string {
    const path = paths.resolve(this.#directory, name);
    this.seen.set(path, stampOf(path, true));
    return path;
  }
}

/** Whether a path does not exist, as opposed to being out of reach. */
function isMissing(path: string): boolean {
  try {
    return !fs.statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    return isAbsent(error);
  }
}
