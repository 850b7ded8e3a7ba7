// Builds every package into its dist/. It needs no pnpm, because npm runs it when installing from git.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = dirname(fileURLToPath(import.meta.url));
const require = createRequire(import.meta.url);
const read = (...path) => readFileSync(join(...path), "utf8");
const folderOf = (library) => dirname(require.resolve(`${library}/package.json`));

// Each entry is one file, since every further module costs boot about a millisecond.
const ENTRIES = {
  parser: { index: "index", internal: "internal" },
  config: {
    index: "index",
    watch: "live/watch",
    etcd: "sources/etcd/index",
    hcl: "formats/hcl/index",
    json5: "formats/json5",
    properties: "formats/properties",
    toml: "formats/toml",
    yaml: "formats/yaml",
  },
  dotenv: { index: "index", auto: "auto" },
  cli: { ini: "ini" },
};
// Libraries that are built in, and their licence files.
const INLINED = { "lodash-es": "LICENSE", "jsonc-parser": "LICENSE.md", dotenv: "LICENSE" };

// What the built-in libraries load for features that are not used here, at a cost to every boot.
const dropUnused = {
  name: "drop-unused",
  setup(bundler) {
    // jsonc-parser's index, which builds enums, and its tables for formatting.
    bundler.onResolve({ filter: /^jsonc-parser$/ }, () => ({
      path: join(folderOf("jsonc-parser"), "lib/esm/impl/parser.js"),
    }));
    bundler.onResolve({ filter: /\/string-intern$/ }, ({ path }) => ({ path, namespace: "unused" }));
    // dotenv's modules for reading files: only its parser is called.
    bundler.onResolve({ filter: /^(fs|os|path|url)$/ }, ({ path }) => ({ path, namespace: "unused" }));
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

async function bundle(name, entries) {
  const manifest = JSON.parse(read(here, name, "package.json"));
  const { metafile } = await build({
    absWorkingDir: join(here, name),
    entryPoints: Object.entries(entries).map(([out, source]) => ({ out, in: `src/${source}.ts` })),
    outdir: "dist",
    bundle: true,
    format: "esm",
    platform: name === "parser" ? "neutral" : "node",
    mainFields: ["module", "main"],
    target: "es2023",
    // An entry that imports its sibling must share that module, not get a copy.
    external: [
      ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).filter(
        (each) => !INLINED[each],
      ),
      "./internal.js",
      "./index.js",
      "./watch.js",
    ],
    // Leaves out the `paths` that point at the source, and assigns fields instead of defining them first.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    // Boot time goes mostly to reading this code.
    minify: true,
    // Node prints the line that threw.
    lineLimit: 120,
    plugins: [dropUnused],
    metafile: true,
  });
  const inputs = Object.keys(metafile.inputs).join();
  const notices = Object.entries(INLINED)
    .filter(([library]) => inputs.includes(`node_modules/${library}/`))
    .map(
      ([library, file]) =>
        `\n\nThis package includes parts of ${library}:\n\n${read(folderOf(library), file)}`,
    );
  writeFileSync(join(here, name, "dist", "LICENSE"), read(here, "..", "LICENSE") + notices.join(""));
}

const types = mkdtempSync(join(tmpdir(), "ini-types-"));
try {
  const tsc = join(folderOf("typescript"), "bin", "tsc");
  execFileSync(process.execPath, [tsc, "-p", here, "--emitDeclarationOnly", "--outDir", types], {
    stdio: "inherit",
  });
  for (const [name, entries] of Object.entries(ENTRIES)) {
    rmSync(join(here, name, "dist"), { recursive: true, force: true });
    await bundle(name, entries);
    if (name !== "cli")
      cpSync(join(types, name, "src"), join(here, name, "dist", "types"), { recursive: true });
  }
} finally {
  rmSync(types, { recursive: true, force: true });
}
