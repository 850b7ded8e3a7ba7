// A library is CommonJS, so that it can load code on demand in a synchronous call, in a way that bundlers follow.
// Its ES modules only pass the names on, so a process has one copy however it is loaded.
import { readdirSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { build } from "esbuild";
import { toCommonJs } from "./commonjs.js";
import { emit, folderOf, PACKAGES, read, require } from "./files.js";

// Libraries that are built in, and their licence files.
const INLINED = {
  "lodash-es": "LICENSE",
  "jsonc-parser": "LICENSE.md",
  "toml-eslint-parser": "LICENSE",
  "eslint-visitor-keys": "LICENSE",
};
const ALIASES = JSON.parse(read(PACKAGES, "tsconfig.json")).compilerOptions.paths;

const idOf = (path) => relative(PACKAGES, path).replaceAll(sep, "/");

/**
 * Bundles source text. `placeOf(id)` may name the file that a source module ships in, instead of this one.
 * The base ships in @ini/parser, and the .env format is built into @ini/config, which must work without @ini/dotenv.
 */
async function bundle(name, file, contents, placeOf = () => undefined) {
  const resolve = ({ path, resolveDir }) => {
    const isBuiltIn = path === "@ini/dotenv/format" || (path === "@ini/base" && name === "parser");
    if (path.startsWith("@") && !isBuiltIn) {
      return { path: path === "@ini/base" ? "@ini/parser/internal" : path, external: true };
    }
    if (resolveDir.includes("node_modules", PACKAGES.length - "packages/".length)) return undefined;
    const source = isBuiltIn
      ? join(PACKAGES, ALIASES[path][0])
      : join(resolveDir, path.replace(/\.js$/, ".ts"));
    const place = placeOf(idOf(source));
    return place ? { path: `${place}#${idOf(source)}`, external: true } : { path: source };
  };
  const manifest = JSON.parse(read(PACKAGES, name, "package.json"));
  const { outputFiles, metafile } = await build({
    absWorkingDir: PACKAGES,
    stdin: { contents, resolveDir: PACKAGES, sourcefile: "entry.js" },
    outfile: join(PACKAGES, name, "dist", file),
    write: false,
    bundle: true,
    format: "esm",
    platform: name === "parser" ? "neutral" : "node",
    mainFields: ["module", "main"],
    target: "es2023",
    external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
    // The library's index builds enums that are not used here.
    alias: { "jsonc-parser": join(folderOf("jsonc-parser"), "lib/esm/impl/parser.js") },
    // Leaves out the `paths` that point at the source, and assigns fields instead of defining them first.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    banner: { js: " " },
    sourcemap: "linked",
    legalComments: "none",
    metafile: true,
    plugins: [{ name: "link", setup: (bundler) => bundler.onResolve({ filter: /^(\.|@ini\/)/ }, resolve) }],
  });
  const [map, code] = outputFiles.map(({ text }) => text);
  return { code, map, inputs: Object.keys(metafile.inputs) };
}

function sourcesIn(places) {
  return places.flatMap((place) => {
    if (!place.endsWith("/")) return [place];
    const files = readdirSync(join(PACKAGES, place), { recursive: true });
    return files.filter((file) => file.endsWith(".ts")).map((file) => idOf(join(PACKAGES, place, file)));
  });
}

function reexport(id) {
  const hasDefault = /^export default /m.test(read(PACKAGES, id));
  return `export * from "./${id}";${hasDefault ? `export { default } from "./${id}";` : ""}`;
}

/** Builds a library. Returns the names that each entry exports. */
export async function buildLibrary(name, { entries, lazy, browser }) {
  const [[main, mainSource], ...others] = Object.entries(entries);
  const sourceOf = (source) => `${name}/src/${source}.ts`;
  const chunks = Object.entries(lazy).map(([chunk, places]) => [`lazy-${chunk}`, sourcesIn(places)]);
  const chunkOf = (id) => chunks.find(([, ids]) => ids.includes(id))?.[0];
  const shared = new Map();
  const lazyNames = [];
  const inputs = [];

  const link = (specifier, names) => {
    const [place, id] = specifier.split("#");
    if (!id) return { file: specifier };
    const file = `./${place}.cjs`;
    for (const each of names) {
      if (place === main) shared.set(each, id);
      else lazyNames.push([file, each]);
    }
    return place === main ? { file, property: ".$shared" } : { file, isLazy: true };
  };
  const write = async (place, contents, placeOf) => {
    const bundled = await bundle(name, `${place}.cjs`, contents, placeOf);
    const { code, names } = toCommonJs(bundled.code, link);
    emit(name, `${place}.cjs`, code);
    emit(name, `${place}.cjs.map`, bundled.map);
    inputs.push(...bundled.inputs);
    return names;
  };

  // What the main file holds, the others take from it. It is written last, when it knows what they take.
  const inMain = (await bundle(name, "main.js", reexport(sourceOf(mainSource)), chunkOf)).inputs;
  const placeOf = (id) => chunkOf(id) ?? (inMain.includes(id) ? main : undefined);
  const exported = {};
  for (const [entry, source] of others)
    exported[entry] = await write(entry, reexport(sourceOf(source)), placeOf);
  for (const [chunk, ids] of chunks) {
    await write(chunk, ids.map(reexport).join(""), (id) => (ids.includes(id) ? undefined : placeOf(id)));
  }
  const imports = Array.from(shared, ([each, id]) => `import { ${each} as $${each} } from "./${id}";`);
  const fields = Array.from(shared.keys(), (each) => `${each}: $${each}`);
  const sharing = `${imports.join("")}export const $shared = { ${fields.join(", ")} };`;
  exported[main] = await write(main, reexport(sourceOf(mainSource)) + sharing, chunkOf);

  for (const [entry, names] of Object.entries(exported)) writeModules(name, entry, names);
  if (browser) await writeWhole(name, "browser.js", reexport(sourceOf(entries[browser])));
  writeLicence(name, inputs);
  checkLazy(name, lazyNames);
  return exported;
}

/** Builds the command, as one ES module. */
export async function buildCommand() {
  writeLicence("cli", await writeWhole("cli", "ini.js", 'import "./cli/src/ini.js";'));
}

async function writeWhole(name, file, contents) {
  const { code, map, inputs } = await bundle(name, file, contents);
  emit(name, file, code);
  emit(name, `${file}.map`, map);
  return inputs;
}

// To import CommonJS, Node first starts a scanner for its names, which costs boot milliseconds. So Node gets a module
// that requires it, and bundlers, which would not follow that, get one that imports it.
function writeModules(name, entry, names) {
  const locals = names.map((each) => `${each}: _${each}`);
  const exports = names.map((each) => `_${each} as ${each}`);
  const passOn = `const { ${locals.join(", ")} } = names;\nexport { ${exports.join(", ")} };\n`;
  const requiring = 'process.getBuiltinModule("node:module").createRequire(import.meta.url)';
  emit(name, `${entry}.node.js`, `const names = ${requiring}("./${entry}.cjs");\n${passOn}`);
  emit(name, `${entry}.js`, `import { names } from "./${entry}.link.cjs";\n${passOn}`);
  // Tools that copy only the files that an app uses follow the bundlers' way, and learn of Node's from this mention.
  // @vercel/nft does not see it in an arrow function without braces.
  const mention = `exports.forNode = () => { return __dirname + "/${entry}.node.js"; };`;
  emit(name, `${entry}.link.cjs`, `exports.names = require("./${entry}.cjs");\n${mention}\n`);
}

function writeLicence(name, inputs) {
  const notices = Object.entries(INLINED)
    .filter(([library]) => inputs.some((input) => input.includes(`node_modules/${library}/`)))
    .map(
      ([library, file]) =>
        `\n\nThis package includes parts of ${library}:\n\n${read(folderOf(library), file)}`,
    );
  emit(name, "LICENSE", read(PACKAGES, "..", "LICENSE") + notices.join(""));
}

/** Only a function or a class can be loaded at its first call. */
function checkLazy(name, lazyNames) {
  for (const [file, each] of lazyNames) {
    if (typeof require(join(PACKAGES, name, "dist", file))[each] === "function") continue;
    throw new Error(`${name}: ${each} is imported from ${file}, which is loaded lazily, but is no function`);
  }
}
