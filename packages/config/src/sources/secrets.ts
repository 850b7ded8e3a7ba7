import { cannotRead, looseName, MASK, messageOf, SourceError } from "@ini/parser/internal";
import type { ResolvedOptions } from "../options.js";
import type { Entry } from "../store/entry.js";
import type { Variable } from "../store/layer.js";
import { constantLoader, EMPTY_LAYER, type Layer, type Loader } from "../store/layer.js";
import { wordsOf } from "../store/words.js";
import { fs, isUtf8, paths, realPath } from "../system.js";
import type { SourceContext } from "./context.js";
import { type Disk, diskLoader, type PathLike, toPath } from "./files.js";
import { byName, variableEntry } from "./variables.js";

/** A variable such as `DB_PASSWORD_FILE`, which names the file that holds a key's value. */
export interface FileVariable {
  pointer: Entry;
  /** Its name without `_FILE`. */
  name: string;
  levels: string[];
  /** The variable without `_FILE`, if that is set too. */
  conflictsWith: string | undefined;
}

// Kubernetes writes each generation of secrets to a new folder, points this link at it, and then updates the files' links.
const DATA_LINK = "..data";
const MAX_READS = 10;
const MAX_FOLDER_DEPTH = 4;

/** A loader for a folder in which each file holds the value of one key. */
export function secretsLoader(context: SourceContext, dir: PathLike): Loader<Layer> {
  const folder = toPath(dir);
  if (folder === "") return constantLoader(EMPTY_LAYER);
  // Once loaded, a secret that becomes unreadable is an error. Otherwise a development value below it would take over.
  let loaded = new Set<string>();
  return diskLoader(context, (disk) => {
    if (disk.isMissing(folder) && loaded.size === 0) return EMPTY_LAYER;
    const links = [paths.join(folder, DATA_LINK)];
    const variables = inOneGeneration(disk, links, () => readFolder(disk, folder, context, loaded));
    loaded = new Set(variables.map(({ entry }) => entry.origin.name));
    return {
      variables,
      skipped: listNestedFiles(disk.track(folder), []).map((names) => ({
        file: paths.join(folder, ...names),
        words: names.flatMap(wordsOf),
      })),
    };
  });
}

/** Reads the secrets that `_FILE` variables point to. */
export function readFileVariables(
  disk: Disk,
  variables: FileVariable[],
  options: ResolvedOptions,
  { failsLater = false } = {},
): Variable[] {
  const read = (variable: FileVariable): Variable => {
    const { pointer, name, levels } = variable;
    try {
      return {
        ...secretVariable(name, String(pointer.raw), levels, readSecret(disk, variable), options),
        pointer,
      };
    } catch (error) {
      if (!failsLater) throw error;
      const { entry, ...rest } = secretVariable(name, `env:${pointer.name}`, levels, MASK, options);
      return { ...rest, pointer, entry: { ...entry, failure: error as Error } };
    }
  };
  return inOneGeneration(
    disk,
    variables.map(({ pointer }) => String(pointer.raw)),
    () => variables.map(read),
  );
}

function readSecret(disk: Disk, { pointer, conflictsWith }: FileVariable): string {
  const [source, file] = [`env:${pointer.name}`, String(pointer.raw)];
  if (conflictsWith) throw new SourceError(`${source}: ${conflictsWith} is set too; unset one of them`);
  try {
    const text = textOf(disk.bytes(file));
    if (text === undefined) throw new SourceError(`${file}: is not UTF-8 text; encode it, as with base64`);
    return text;
  } catch (cause) {
    // A value that does not look like a path may be the secret itself, put in the wrong variable.
    const isPath = /^(?:\.{0,2}|[a-z]:)[/\\]|\.[a-z]{1,6}$/i.test(file);
    const reason = isPath ? messageOf(cause) : messageOf(cause).replaceAll(file, MASK);
    const hint = "_FILE names a secret's file, unless a key of the variable's whole name is loaded first";
    throw new SourceError(`${source}: ${reason}; ${hint}`, isPath ? { cause } : {});
  }
}

/** Repeats a read until no link changes during it. An error during a change is ignored, because old generations get deleted. */
function inOneGeneration(disk: Disk, links: string[], read: () => Variable[]): Variable[] {
  const targets = (): string => links.map((link) => realPath(disk.track(link))).join("\0");
  for (let count = 0; count < MAX_READS; count++) {
    const before = targets();
    try {
      const variables = read();
      if (targets() === before) return variables;
    } catch (error) {
      if (targets() === before) throw error;
    }
  }
  throw new SourceError(`${links.join(", ")}: changed during each of ${MAX_READS} reads; try again`);
}

function readFolder(
  disk: Disk,
  folder: string,
  { warn, options }: SourceContext,
  loaded: Set<string>,
): Variable[] {
  const variables: Variable[] = [];
  const filesByKey = new Map<string, string>();
  for (const [name, path] of entriesOf(disk, folder)) {
    const file = paths.join(folder, name);
    const levels = name.split(/__|\./).filter(Boolean);
    if (looseName(name) === "" || !isFile(disk, path)) continue;
    const text = textOf(disk.bytes(path));
    if (text === undefined) {
      if (loaded.has(file)) throw new SourceError(`${file}: is not UTF-8 text any more`);
      warn(
        `${file}: is not UTF-8 text, so it is not loaded; read it as a file, or encode it, as with base64`,
      );
      continue;
    }
    const conflicting = filesByKey.get(looseName(name));
    if (conflicting) warn(`${file}: spells the same key as ${conflicting}; remove or rename one`);
    filesByKey.set(looseName(name), file);
    variables.push(secretVariable(name, file, levels, text, options));
  }
  return variables;
}

/** The sorted names in a folder, each with the path to read. Stale links that a rotation left behind are skipped. */
function entriesOf(disk: Disk, folder: string): [name: string, path: string][] {
  const current = paths.join(folder, DATA_LINK);
  const entries = new Map<string, string>();
  try {
    for (const directory of disk.isMissing(current) ? [folder] : [current, folder]) {
      for (const entry of fs.readdirSync(disk.track(directory), { withFileTypes: true })) {
        if (entry.name.startsWith(".")) continue;
        const path = paths.join(directory, entry.name);
        const target = entry.isSymbolicLink() ? fs.readlinkSync(disk.track(path)) : undefined;
        const isLeftOver = target === paths.join(DATA_LINK, entry.name) && !entries.has(entry.name);
        if (!isLeftOver) entries.set(entry.name, path);
      }
    }
  } catch (cause) {
    throw cannotRead(folder, cause);
  }
  return [...entries].sort(([one], [other]) => byName(one, other));
}

/** The paths of the files in a folder's subfolders. They are only used in a warning, so read errors are ignored. */
function listNestedFiles(top: string, above: string[]): string[][] {
  try {
    if (!fs.statSync(paths.join(top, ...above)).isDirectory()) return above.length > 1 ? [above] : [];
    const names = above.length < MAX_FOLDER_DEPTH ? fs.readdirSync(paths.join(top, ...above)) : [];
    return names
      .filter((name) => !name.startsWith("."))
      .flatMap((name) => listNestedFiles(top, [...above, name]));
  } catch {
    return [];
  }
}

function isFile(disk: Disk, path: string): boolean {
  try {
    return fs.statSync(disk.track(path)).isFile();
  } catch (cause) {
    throw cannotRead(path, cause);
  }
}

/** A file's text without its final line break, or `undefined` if it is not UTF-8. */
function textOf(bytes: Uint8Array): string | undefined {
  if (!isUtf8(bytes)) return undefined;
  return new TextDecoder().decode(bytes).replace(/\r?\n$/, "");
}

function secretVariable(
  name: string,
  file: string,
  levels: string[],
  raw: string,
  options: ResolvedOptions,
): Variable {
  const origin = { kind: "secret", name: file, interpolation: "never" } as const;
  return { levels, matching: "words", entry: variableEntry(name, raw, origin, 0, options) };
}
