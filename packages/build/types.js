// The declarations are CommonJS, as the code is. Those of the ES modules only pass the names on.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { emit, folderOf, PACKAGES, read } from "./files.js";

const SPECIFIER = /(?<=^(?:import|export|\}).* from "|^import "|\bimport\(")[^"]+/gm;
// What is built into a package, and has no name by which an installed one could find it.
const BUILT_IN = {
  "@ini/base": "base/src/index.js",
  "@ini/base/encode": "base/src/text/encode.js",
  "@ini/dotenv/format": "dotenv/src/format/index.js",
};

/** Checks the source, and writes each library's declarations. */
export function buildTypes(libraries, exported) {
  const emitted = mkdtempSync(join(tmpdir(), "ini-types-"));
  try {
    const tsc = join(folderOf("typescript"), "bin", "tsc");
    const args = [tsc, "-p", PACKAGES, "--emitDeclarationOnly", "--outDir", emitted];
    execFileSync(process.execPath, args, { stdio: "inherit" });
    for (const [name, { entries }] of Object.entries(libraries)) {
      copyReached(emitted, name, Object.values(entries));
      emit(name, "types/package.json", '{ "type": "commonjs" }\n');
      for (const [entry, source] of Object.entries(entries))
        writeModule(name, entry, source, exported[name][entry]);
    }
  } finally {
    rmSync(emitted, { recursive: true, force: true });
  }
}

/** Copies the declarations that the entries reach, with each import named as an installed package finds it. */
function copyReached(emitted, name, sources) {
  const placeOf = (id) => posix.join("types", id.replace(`${name}/src/`, "").replace("/src/", "/"));
  const declarationOf = (path) => path.replace(/\.js$/, ".d.ts");
  const reached = new Set(sources.map((source) => `${name}/src/${source}.js`));
  for (const id of reached) {
    const text = read(emitted, declarationOf(id)).replace(SPECIFIER, (specifier) => {
      if (specifier === "@ini/base" && name !== "parser") return "@ini/parser/internal";
      const target = specifier.startsWith(".") ? posix.join(id, "..", specifier) : BUILT_IN[specifier];
      if (!target) return specifier;
      reached.add(target);
      const path = posix.relative(posix.dirname(placeOf(id)), placeOf(target));
      return path.startsWith(".") ? path : `./${path}`;
    });
    emit(name, declarationOf(placeOf(id)), text);
  }
}

// To an ES module, the default of a CommonJS one is all its exports. So the real default travels under a name.
function writeModule(name, entry, source, names) {
  let text = `export * from "./types/${source}.js";\n`;
  if (names.includes("default")) {
    emit(name, `types/${entry}.default.d.ts`, `export { default as value } from "./${source}.js";\n`);
    text += `export { value as default } from "./types/${entry}.default.js";\n`;
  }
  emit(name, `${entry}.d.ts`, text);
}
