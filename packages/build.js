// Builds every package into its dist/. It needs no pnpm, because npm runs it when installing from git.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = dirname(fileURLToPath(import.meta.url));
const require = createRequire(import.meta.url);
const read = (...path) => readFileSync(join(...path), "utf8");
const folderOf = (library) => dirname(require.resolve(`${library}/package.json`));

// Every file in this folder is a driver, and gets a subpath of @ini/config.
const DRIVERS = readdirSync(join(here, "config/src/formats/drivers"))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => basename(file, ".ts"))
  .sort();

// Each entry is one file, since every further module costs boot about a millisecond.
const ENTRIES = {
  parser: { index: "index", internal: "shipped" },
  config: {
    index: "index",
    internal: "internal",
    watch: "live/watch",
    etcd: "sources/etcd/index",
    ...Object.fromEntries(DRIVERS.map((name) => [name, `formats/drivers/${name}`])),
  },
  dotenv: { index: "index", auto: "auto" },
  cli: { ini: "ini" },
};
// Libraries that are built in, and their licence files.
const INLINED = { "lodash-es": "LICENSE", "jsonc-parser": "LICENSE.md" };

// What the built-in libraries load for features that are not used here, at a cost to every boot.
const dropUnused = {
  name: "drop-unused",
  setup(bundler) {
    // jsonc-parser's index, which builds enums, and its tables for formatting.
    bundler.onResolve({ filter: /^jsonc-parser$/ }, () => ({
      path: join(folderOf("jsonc-parser"), "lib/esm/impl/parser.js"),
    }));
    bundler.onResolve({ filter: /\/string-intern$/ }, ({ path }) => ({ path, namespace: "unused" }));
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

// The base is no package of its own. It ships in @ini/parser, in one file with that package's internals.
// The .env format is built into @ini/config, which must work without @ini/dotenv.
function linkShared(name) {
  return {
    name: "link-shared",
    setup(bundler) {
      bundler.onResolve({ filter: /^@ini\/base$/ }, ({ importer }) => {
        if (name !== "parser") return { path: "@ini/parser/internal", external: true };
        if (basename(importer) === "index.ts") return { path: "./internal.js", external: true };
        return { path: join(here, "base/src/index.ts") };
      });
      bundler.onResolve({ filter: /^\.\/internal\.js$/ }, ({ importer, path }) =>
        basename(importer) === "index.ts" ? { path, external: true } : undefined,
      );
      bundler.onResolve({ filter: /^@ini\/dotenv\/format$/ }, () => ({
        path: join(here, "dotenv/src/format/index.ts"),
      }));
    },
  };
}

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
      "./index.js",
      "./watch.js",
    ],
    // Leaves out the `paths` that point at the source, and assigns fields instead of defining them first.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    // Boot time goes mostly to reading this code.
    minify: true,
    // Node prints the line that threw.
    lineLimit: 120,
    plugins: [linkShared(name), dropUnused],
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

/** Copies declarations, with the base named as an installed package finds it. */
function copyTypes(from, to, baseFile) {
  for (const file of readdirSync(from, { recursive: true }).filter((each) => each.endsWith(".d.ts"))) {
    const target = join(to, file);
    const base = baseFile
      ? `./${relative(dirname(target), baseFile).replaceAll(sep, "/")}`
      : "@ini/parser/internal";
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, read(from, file).replaceAll('"@ini/base"', `"${base}"`));
  }
}

/** Keeps the drivers' subpaths in the manifest of @ini/config. */
function exportDrivers() {
  const before = read(here, "config/package.json");
  const manifest = JSON.parse(before);
  for (const name of DRIVERS) {
    manifest.exports[`./${name}`] = {
      types: `./dist/types/formats/drivers/${name}.d.ts`,
      default: `./dist/${name}.js`,
    };
  }
  const after = `${JSON.stringify(manifest, null, 2)}\n`;
  if (after !== before) writeFileSync(join(here, "config/package.json"), after);
}

exportDrivers();
const types = mkdtempSync(join(tmpdir(), "ini-types-"));
try {
  const tsc = join(folderOf("typescript"), "bin", "tsc");
  execFileSync(process.execPath, [tsc, "-p", here, "--emitDeclarationOnly", "--outDir", types], {
    stdio: "inherit",
  });
  for (const [name, entries] of Object.entries(ENTRIES)) {
    rmSync(join(here, name, "dist"), { recursive: true, force: true });
    await bundle(name, entries);
  }
  const typesOf = (name) => join(here, name, "dist", "types");
  copyTypes(join(types, "base/src"), join(typesOf("parser"), "base"));
  copyTypes(join(types, "parser/src"), typesOf("parser"), join(typesOf("parser"), "base/index.js"));
  for (const name of ["config", "dotenv"]) copyTypes(join(types, name, "src"), typesOf(name));
} finally {
  rmSync(types, { recursive: true, force: true });
}
