// Builds every package into its dist/. It needs no pnpm, because npm runs it when installing from git.
// docs/architecture.md, under "The build", gives the reasons for this layout.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const LIBRARIES = ["parser", "config", "dotenv"];

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const manifestOf = (name) => JSON.parse(read("packages", name, "package.json"));
const inDist = (name, ...path) => join(ROOT, "packages", name, "dist", ...path);

/** A library's entries and their sources, as its manifest exports them: `["yaml", "formats/drivers/yaml"]`. */
function entriesOf(name) {
  const conditions = Object.values(manifestOf(name).exports).flatMap((each) => each.default ?? []);
  return conditions.map(({ types, default: code }) => [
    code.match(/^\.\/dist\/(.+)\.cjs$/)[1],
    types.match(/^\.\/dist\/types\/(.+)\.d\.ts$/)[1],
  ]);
}

/** Bundles code of a package. The libraries that its manifest does not list are built in. */
function bundle(name, options) {
  const { dependencies, peerDependencies } = manifestOf(name);
  return buildSync({
    absWorkingDir: ROOT,
    bundle: true,
    format: "esm",
    external: ["@ini/*", "node:*", ...Object.keys({ ...dependencies, ...peerDependencies })],
    // This takes the browser build of `yaml`. Its Node build requires built-in modules, which an ES module bundle cannot.
    platform: "neutral",
    mainFields: ["module", "main"],
    target: "es2023",
    legalComments: "none",
    metafile: true,
    ...options,
  }).metafile;
}

/** Writes an entry as CommonJS, and its ES module wrapper. Returns the files that went into it. */
function buildEntry(name, entry, source) {
  const path = `./packages/${name}/src/${source}.ts`;
  const [{ exports }] = Object.values(bundle(name, { entryPoints: [path], write: false }).outputs);
  // The exports are assigned as tsc would. esbuild's own are getters, which `jest.spyOn` cannot replace.
  const contents = `import * as entry from "${path}";
    Object.defineProperty(exports, "__esModule", { value: true });
    ${exports.map((each) => `exports.${each} = entry.${each};`).join("")}`;
  const outfile = inDist(name, `${entry}.cjs`);
  const banner = { js: '"use strict";' };
  const { inputs } = bundle(name, { stdin: { contents, resolveDir: ROOT }, format: "cjs", banner, outfile });
  writeWrapper(name, entry, source, exports);
  return Object.keys(inputs);
}

function buildLibrary(name, declarations) {
  cpSync(join(declarations, name, "src"), inDist(name, "types"), { recursive: true });
  writeFileSync(inDist(name, "types/package.json"), '{ "type": "commonjs" }\n');
  // Where the package is only linked, a bundler would find our tsconfig.json, and follow its `paths` to the source.
  writeFileSync(inDist(name, "tsconfig.json"), "{}\n");
  const inputs = entriesOf(name).flatMap(([entry, source]) => buildEntry(name, entry, source));
  writeLicense(name, inputs);
}

/** Writes the ES module that re-exports a CommonJS entry, and its declarations. */
function writeWrapper(name, entry, source, exportedNames) {
  // Node scans the whole of an imported CommonJS file for its names. So the wrapper imports this one line instead.
  writeFileSync(inDist(name, `${entry}.wrapped.cjs`), `exports.entry = require("./${entry}.cjs");\n`);
  const code = [`import { entry } from "./${entry}.wrapped.cjs";`];
  // The local names have a prefix, because `default` and `delete` are reserved words.
  for (const each of exportedNames)
    code.push(`const _${each} = entry.${each}; export { _${each} as ${each} };`);
  writeFileSync(inDist(name, `${entry}.js`), `${code.join("\n")}\n`);

  const types = [`export * from "./types/${source}.js";`];
  if (exportedNames.includes("default")) {
    // To TypeScript, the default import of a CommonJS module is the whole module. So the real one travels under a name.
    const renamed = `export { default as value } from "./${source}.js";\n`;
    writeFileSync(inDist(name, `types/${entry}.default.d.ts`), renamed);
    types.push(`export { value as default } from "./types/${entry}.default.js";`);
  }
  writeFileSync(inDist(name, `${entry}.d.ts`), `${types.join("\n")}\n`);
}

/** Writes our license, followed by those of the libraries that esbuild has built in. */
function writeLicense(name, inputs) {
  const folders = inputs.flatMap((file) => file.match(/^.*node_modules\/[^/]+/) ?? []);
  const notices = [...new Set(folders)].map((folder) => {
    const file = readdirSync(join(ROOT, folder)).find((each) => /^licen[cs]e/i.test(each));
    return `This package includes parts of ${folder.split("/").at(-1)}:\n\n${read(folder, file)}`;
  });
  writeFileSync(inDist(name, "LICENSE"), [read("LICENSE"), ...notices].join("\n\n"));
}

for (const name of [...LIBRARIES, "cli"]) rmSync(inDist(name), { recursive: true, force: true });

const declarations = mkdtempSync(join(tmpdir(), "ini-types-"));
try {
  const tsc = ["node_modules/typescript/bin/tsc", "-p", "packages", "--emitDeclarationOnly"];
  execFileSync(process.execPath, [...tsc, "--outDir", declarations], { cwd: ROOT, stdio: "inherit" });
  for (const name of LIBRARIES) buildLibrary(name, declarations);
} finally {
  rmSync(declarations, { recursive: true, force: true });
}

const command = bundle("cli", { entryPoints: ["packages/cli/src/ini.ts"], outdir: inDist("cli") });
writeLicense("cli", Object.keys(command.inputs));

// A browser cannot load CommonJS, so it gets the parser as one ES module.
bundle("parser", {
  entryPoints: { browser: "packages/parser/src/index.ts" },
  outdir: inDist("parser"),
  external: [],
});

// The manual and its examples ship in @ini/config, so that the links of each README work where it is installed.
// What a developer leaves behind by installing and running an example does not ship.
const LEFT_BEHIND = /^(node_modules|dist|\.next|next-env\.d\.ts|\.env.*|.*-lock\.(json|yaml)|.*\.lock)$/;
for (const part of ["docs", "examples"]) {
  const filter = (path) => !path.endsWith(".test.js") && !LEFT_BEHIND.test(basename(path));
  cpSync(join(ROOT, part), inDist("config", part), { recursive: true, filter });
}
