// Builds every package into its dist/. It needs no pnpm, because npm runs it when installing from git.
// docs/architecture.md, under "The build", gives the reasons for this layout.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const LIBRARIES = ["parser", "config", "dotenv"];

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const manifestOf = (name) => JSON.parse(read("packages", name, "package.json"));
const inDist = (name, ...path) => join(ROOT, "packages", name, "dist", ...path);

/** A library's entries, as its manifest exports them: `{ yaml: "formats/drivers/yaml" }` for `src/formats/drivers/yaml.ts`. */
function entriesOf(name) {
  const exported = Object.values(manifestOf(name).exports).filter((conditions) => conditions.default);
  return Object.fromEntries(
    exported.map(({ default: { types, default: code } }) => [
      code.match(/^\.\/dist\/(.+)\.cjs$/)[1],
      types.match(/^\.\/dist\/types\/(.+)\.d\.ts$/)[1],
    ]),
  );
}

/** Makes one file for each entry. The libraries that the package's manifest does not list are built in. */
function bundle(name, entries, options) {
  const { dependencies, peerDependencies } = manifestOf(name);
  return buildSync({
    absWorkingDir: ROOT,
    entryPoints: Object.entries(entries).map(([out, source]) => ({
      in: `packages/${name}/src/${source}.ts`,
      out,
    })),
    outdir: inDist(name),
    bundle: true,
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

function buildLibrary(name, declarations) {
  const entries = entriesOf(name);
  const { inputs } = bundle(name, entries, {
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    // esbuild exports getters, which `jest.spyOn` cannot replace. A copy has ordinary properties.
    footer: {
      js: 'module.exports = Object.defineProperty({ ...module.exports }, "__esModule", { value: true });',
    },
  });
  writeLicense(name, inputs);

  cpSync(join(declarations, name, "src"), inDist(name, "types"), { recursive: true });
  writeFileSync(inDist(name, "types/package.json"), '{ "type": "commonjs" }\n');
  // Where the package is only linked, a bundler would find our tsconfig.json, and follow its `paths` to the source.
  writeFileSync(inDist(name, "tsconfig.json"), "{}\n");

  // esbuild lists the exported names only for an ES module.
  const { outputs } = bundle(name, entries, { format: "esm", write: false });
  for (const [entry, source] of Object.entries(entries)) {
    writeWrapper(name, entry, source, outputs[`packages/${name}/dist/${entry}.js`].exports);
  }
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
  const folders = Object.keys(inputs).flatMap((file) => file.match(/^.*node_modules\/[^/]+/) ?? []);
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

writeLicense("cli", bundle("cli", { ini: "ini" }, { format: "esm" }).inputs);

// The manual and its examples ship in @ini/config, so that the links of each README work where it is installed.
for (const part of ["docs", "examples"]) {
  const filter = (path) => !path.endsWith(".test.js");
  cpSync(join(ROOT, part), inDist("config", part), { recursive: true, filter });
}
