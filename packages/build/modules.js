// What the source's modules import and export.
import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { transformSync } from "esbuild";
import { PACKAGES, read } from "./files.js";

const ALIASES = JSON.parse(read(PACKAGES, "tsconfig.json")).compilerOptions.paths;
const IMPORT = /^(?:import|export) (?:(\w+)|\{([^}]*)\}|(\*))(?: from)? "([^"]+)";$|^import "([^"]+)";$/gm;
const EXPORT = /^export \{([^}]*)\};$/m;
const known = new Map();

/** The id of the module that a specifier names: `config/src/config.ts` for one of ours, and else the specifier. */
export function resolve(specifier, from) {
  if (specifier.startsWith(".")) return posix.join(from, "..", specifier).replace(/\.js$/, ".ts");
  return ALIASES[specifier] ? posix.normalize(ALIASES[specifier][0]) : specifier;
}

/** The `seam.ts` files of a package. */
export function seamsOf(name) {
  const files = readdirSync(join(PACKAGES, name, "src"), { recursive: true });
  return files
    .map((file) => `${name}/src/${file.replaceAll("\\", "/")}`)
    .filter(isSeam)
    .sort();
}

export const isSource = (id) => id.endsWith(".ts");
export const isSeam = (id) => id.endsWith("/seam.ts");

/** What a module imports when it runs: `{ specifier, id, names }`, where no names means all. */
export function importsOf(id) {
  if (!isSource(id)) return [];
  return Array.from(compiled(id).matchAll(IMPORT), ([, whole, list, , specifier, bare]) => ({
    specifier: specifier ?? bare,
    id: resolve(specifier ?? bare, id),
    names: whole ? ["default"] : list && pairsIn(list).map(([outer]) => outer),
  }));
}

/** The names that a module exports when it runs. */
export function exportsOf(id) {
  const passedOn = Array.from(compiled(id).matchAll(/^export \* from "([^"]+)";$/gm), ([, specifier]) =>
    exportsOf(resolve(specifier, id)),
  );
  return [...pairsIn(EXPORT.exec(compiled(id))?.[1] ?? "").map((pair) => pair.at(-1)), ...passedOn.flat()];
}

function compiled(id) {
  if (!known.has(id)) known.set(id, transformSync(read(PACKAGES, id), { loader: "ts", format: "esm" }).code);
  return known.get(id);
}

function pairsIn(list) {
  return list
    .split(",")
    .filter((item) => item.trim())
    .map((item) => item.trim().split(" as "));
}
