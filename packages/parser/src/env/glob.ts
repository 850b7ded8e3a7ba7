import { cannotRead, globPattern, isAbsent, isGlob } from "../common/index.js";

import { currentEnvironmentLast, type GlobOptions } from "./modes.js";

// These are looked up on use, because this package also runs in browsers.
const fs = () => process.getBuiltinModule("node:fs");
const paths = () => process.getBuiltinModule("node:path");

const SKIPPED_FOLDERS = ["node_modules", ".git"];
const TOOL_FILES = [".env.keys", ".env.vault"];
const SKIPPED_WORDS = ["envrc", "example", "sample", "template", "dist", "bak", "orig", "swp", "swo"];
const WORD_BREAK = /[._-]/;
// `email-template.env` is no template, so here `-` and `_` split a name only before words such as `example`.
const WORD_BREAK_IN_PREFIX = /\.|[_-](?=(?:example|sample|bak|orig)\.)/;

/** The files that a glob loads, in order. `onFolder` is told of each folder that is searched. */
export function expandEnvGlob(
  dir: string,
  pattern: string,
  options: GlobOptions,
  onFolder?: (path: string) => void,
): string[] {
  const files = glob(dir, pattern, options.mode, onFolder);
  const mayBeMixed = options.mode === undefined && files.some((file) => /\.env[._-](?!local$)/.test(file));
  return mayBeMixed ? currentEnvironmentLast(files, options) : files;
}

/** The env files that a pattern matches, in the order that they load. */
export function glob(
  dir: string,
  pattern: string,
  mode?: string,
  onFolder?: (path: string) => void,
): string[] {
  const { root } = paths().parse(pattern);
  const separator = paths().sep === "/" ? "/" : /[\\/]/;
  const segments = pattern.slice(root.length).split(separator).filter(Boolean);
  const namesForMode = [".env", ".env.local", `.env.${mode}`, `.env.${mode}.local`];
  // Files of a higher priority load later. A file of another mode has the priority -1, and is left out.
  const priorityOf = (name: string): number => {
    if (mode !== undefined && name.startsWith(".env")) return namesForMode.indexOf(name);
    if (name === ".env") return 0;
    return name.endsWith(".local") ? 2 : 1;
  };
  return [...new Set(walk(root || dir, segments, onFolder))]
    .sort()
    .map((path) => ({ path, name: paths().basename(path), depth: path.split(paths().sep).length }))
    .filter(({ path, name }) => !isSkipped(name) && priorityOf(name) >= 0 && isFile(path))
    .sort((one, other) => priorityOf(one.name) - priorityOf(other.name) || one.depth - other.depth)
    .map(({ path }) => path);
}

/** Whether there is something at a path that can be read as a file. */
export function isFile(path: string): boolean {
  const stats = unlessAbsent(path, () => fs().statSync(path, { throwIfNoEntry: false }));
  return stats !== undefined && !stats.isDirectory();
}

/** Whether a file is a template or an editor's backup, or belongs to another tool. */
function isSkipped(name: string): boolean {
  const lowerCase = name.toLowerCase();
  const words = lowerCase.split(lowerCase.endsWith(".env") ? WORD_BREAK_IN_PREFIX : WORD_BREAK);
  return (
    name.endsWith("~") || TOOL_FILES.includes(name) || words.some((word) => SKIPPED_WORDS.includes(word))
  );
}

function walk(folder: string, [segment, ...rest]: string[], onFolder?: (path: string) => void): string[] {
  if (segment === undefined) return [folder];
  if (!isGlob(segment)) return walk(paths().join(folder, segment), rest, onFolder);
  onFolder?.(folder);
  const entries = unlessAbsent(folder, () => fs().readdirSync(folder)) ?? [];
  const names = entries.filter((name) => !SKIPPED_FOLDERS.includes(name));
  if (segment !== "**") {
    const matcher = new RegExp(`^${globPattern(segment)}$`, process.platform === "win32" ? "is" : "s");
    return names
      .filter((name) => matcher.test(name))
      .flatMap((name) => walk(paths().join(folder, name), rest, onFolder));
  }
  const folders = names.map((name) => paths().join(folder, name)).filter(shouldEnter);
  const here = walk(folder, rest.length > 0 ? rest : ["*"], onFolder);
  const below = folders.flatMap((path) => walk(path, [segment, ...rest], onFolder));
  return [...here, ...below];
}

// Skips Python virtualenvs, and links to folders, which can form a loop.
function shouldEnter(path: string): boolean {
  const isFolder = fs().lstatSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
  return isFolder && !fs().existsSync(paths().join(path, "pyvenv.cfg"));
}

function unlessAbsent<T>(path: string, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isAbsent(error)) return undefined;
    throw cannotRead(path, error);
  }
}
