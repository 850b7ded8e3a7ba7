// A library is CommonJS, so that it can load a seam in a synchronous call, in a way that bundlers follow.
// Its ES modules only pass the names on, so a process has one copy however it is loaded.
import { join, relative, sep } from "node:path";
import { build } from "esbuild";
import { emit, folderOf, PACKAGES, read, VERSION } from "./files.js";
import { entryOf, packageLink, passingOn, seamLink } from "./links.js";
import { exportsOf, isSeam, isSource, resolve } from "./modules.js";
import { filesBehind, INLINED, packageOf, planFiles } from "./plan.js";

/** Bundles source text. `link(specifier, id)` may give the name and the text of a module that stands in for an import. */
async function bundle(name, file, contents, { format, link }) {
  const setup = (bundler) => {
    bundler.onResolve({ filter: /./ }, ({ path, importer, namespace, kind }) => {
      if (kind === "require-call" && namespace === "link") return { path, external: true };
      if (importer.includes("node_modules", PACKAGES.length - "packages/".length)) return undefined;
      const from = namespace === "file" ? relative(PACKAGES, importer).replaceAll(sep, "/") : "entry.js";
      const id = resolve(path, importer.startsWith(PACKAGES) ? from : "entry.js");
      return link(path, id) ?? (isSource(id) ? { path: join(PACKAGES, id) } : undefined);
    });
    bundler.onLoad({ filter: /./, namespace: "link" }, ({ pluginData }) => ({ contents: pluginData }));
  };
  const { outputFiles, metafile } = await build({
    absWorkingDir: PACKAGES,
    stdin: { contents, resolveDir: PACKAGES, sourcefile: "entry.js" },
    outfile: join(PACKAGES, name, "dist", file),
    write: false,
    bundle: true,
    format,
    platform: "neutral",
    mainFields: ["module", "main"],
    target: "es2023",
    // The library's index builds enums that are not used here.
    alias: { "jsonc-parser": join(folderOf("jsonc-parser"), "lib/esm/impl/parser.js") },
    // Leaves out the `paths` that point at the source, and assigns fields instead of defining them first.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    banner: { js: file.endsWith(".cjs") ? '"use strict";' : "" },
    legalComments: "none",
    logOverride: { "commonjs-variable-in-esm": "silent" },
    metafile: true,
    plugins: [{ name: "link", setup }],
  });
  emit(name, file, outputFiles[0].text);
  return Object.keys(metafile.inputs);
}

/** Builds a library. Returns the names that each entry exports. */
export async function buildLibrary(name, { entries, browser }) {
  const plan = planFiles(name, entries);
  const { files, owners } = plan;
  const inputs = await Promise.all(
    files.map((built) => {
      const standIn = (path, pluginData) => ({ path, namespace: "link", pluginData });
      const link = (specifier, id) => {
        const outside = packageOf(specifier, name);
        if (outside) return standIn(outside, packageLink(outside, built.takes.get(outside), name));
        const owner = owners.get(id);
        if (owner === built) return undefined;
        if (isSeam(id)) return standIn(id, seamLink(filesBehind(owner, plan)));
        return standIn(id, passingOn(`require("./${owner.file}").$shared()["${id}"]`, built.takes.get(id)));
      };
      return bundle(name, built.file, entryOf(built, built === plan.main), { format: "cjs", link });
    }),
  );
  const exported = {};
  for (const [entry, source] of Object.entries(entries)) {
    exported[entry] = exportsOf(`${name}/src/${source}.ts`);
    writeModules(name, entry, exported[entry], `${entry}.cjs` === plan.main.file);
  }
  if (browser) await buildWhole(name, "browser.js", `export * from "./${name}/src/${entries[browser]}.js";`);
  writeLicence(name, inputs.flat());
  // Where a package is only linked, a bundler would find our own tsconfig.json, and follow its `paths` to the source.
  emit(name, "tsconfig.json", "{}\n");
  return exported;
}

/** Builds the command. */
export async function buildCommand() {
  writeLicence("cli", await buildWhole("cli", "ini.js", 'import "./cli/src/ini.js";'));
}

/** Builds one ES module, without seams. */
function buildWhole(name, file, contents) {
  const link = (specifier) => {
    const outside = packageOf(specifier, name);
    return outside ? { path: outside, external: true } : undefined;
  };
  return bundle(name, file, contents, { format: "esm", link });
}

// To import CommonJS, Node first starts a scanner for its names, which costs boot milliseconds. So Node gets a module
// that requires it, and bundlers, which would not follow that, get one that imports it.
function writeModules(name, entry, names, isMain) {
  const locals = names.map((each) => `${each}: _${each}`);
  const exports = names.map((each) => `_${each} as ${each}`);
  const passOn = `const { ${locals.join(", ")} } = names;\nexport { ${exports.join(", ")} };\n`;
  const forNode = isMain ? `${entry}.node.cjs` : `${entry}.cjs`;
  if (isMain) {
    const loading = `module.exports = load(__dirname + process.getBuiltinModule("node:path").sep + "${entry}.cjs", "${VERSION}");`;
    emit(name, forNode, read(PACKAGES, "build/loader.cjs").replace(/^module\.exports.*/m, loading));
  }
  const requiring = 'process.getBuiltinModule("node:module").createRequire(import.meta.url)';
  emit(name, `${entry}.node.js`, `const names = ${requiring}("./${forNode}");\n${passOn}`);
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
