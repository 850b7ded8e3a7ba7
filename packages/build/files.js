import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const PACKAGES = fileURLToPath(new URL("..", import.meta.url));
export const require = createRequire(import.meta.url);

export const read = (...path) => readFileSync(join(...path), "utf8");
export const VERSION = JSON.parse(read(PACKAGES, "parser/package.json")).version;
export const folderOf = (library) => dirname(require.resolve(`${library}/package.json`));

/** Writes a file into a package's dist/. */
export function emit(name, file, content) {
  const path = join(PACKAGES, name, "dist", file);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Keeps a manifest's entry points in step with the entries, so that a new driver needs no edit there. */
export function writeExports(name, { entries, browser }) {
  const before = read(PACKAGES, name, "package.json");
  const manifest = JSON.parse(before);
  const subpaths = Object.keys(entries).filter((entry) => entry !== "index");
  const typesOf = (entry) => `./dist/types/${entries[entry]}.d.ts`;
  const conditionsOf = (entry) => ({
    import: {
      types: `./dist/${entry}.d.ts`,
      ...(entry === browser && { browser: "./dist/browser.js" }),
      // Node itself sets this condition, and bundlers do not, whereas they do set "node".
      "node-addons": `./dist/${entry}.node.js`,
      default: `./dist/${entry}.js`,
    },
    default: {
      types: typesOf(entry),
      ...(entry === Object.keys(entries)[0] && { "node-addons": `./dist/${entry}.node.cjs` }),
      default: `./dist/${entry}.cjs`,
    },
  });
  manifest.exports = {
    ".": conditionsOf("index"),
    ...Object.fromEntries(subpaths.map((entry) => [`./${entry}`, conditionsOf(entry)])),
    "./package.json": "./package.json",
  };
  // TypeScript's `module: commonjs` does not read `exports`.
  const { main, types, typesVersions, ...rest } = manifest;
  const older = {
    main: "./dist/index.cjs",
    types: typesOf("index"),
    typesVersions: { "*": Object.fromEntries(subpaths.map((entry) => [entry, [typesOf(entry)]])) },
  };
  const fields = Object.entries(rest).flatMap((field) =>
    field[0] === "exports" ? [...Object.entries(older), field] : [field],
  );
  const after = `${JSON.stringify(Object.fromEntries(fields), null, 2)}\n`;
  if (after !== before) writeFileSync(join(PACKAGES, name, "package.json"), after);
}

/** Ships the manual and its examples in a package, so that its README's links work where it is installed. */
export function copyManual(name) {
  for (const part of ["docs", "examples"]) {
    const filter = (path) => !path.endsWith(".test.js");
    cpSync(join(PACKAGES, "..", part), join(PACKAGES, name, "dist", part), { recursive: true, filter });
  }
}
