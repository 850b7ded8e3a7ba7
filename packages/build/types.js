// The declarations are CommonJS, as the code is. Those of the ES modules only pass the names on.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { emit, folderOf, PACKAGES, read } from "./files.js";

/** Checks the source, and writes each library's declarations. */
export function buildTypes(libraries, exported) {
  const emitted = mkdtempSync(join(tmpdir(), "ini-types-"));
  try {
    const tsc = join(folderOf("typescript"), "bin", "tsc");
    const args = [tsc, "-p", PACKAGES, "--emitDeclarationOnly", "--outDir", emitted];
    execFileSync(process.execPath, args, { stdio: "inherit" });
    copy(join(emitted, "base/src"), "parser", "types/base");
    for (const [name, { entries }] of Object.entries(libraries)) {
      copy(join(emitted, name, "src"), name, "types");
      emit(name, "types/package.json", '{ "type": "commonjs" }\n');
      for (const [entry, source] of Object.entries(entries))
        writeModule(name, entry, source, exported[name][entry]);
    }
  } finally {
    rmSync(emitted, { recursive: true, force: true });
  }
}

/** Copies declarations, with the base named as an installed package finds it. */
function copy(from, name, to) {
  for (const file of readdirSync(from, { recursive: true }).filter((each) => each.endsWith(".d.ts"))) {
    const target = posix.join(to, file.replaceAll("\\", "/"));
    const beside = `./${posix.relative(posix.dirname(target), "types/base/index.js")}`;
    const base = name === "parser" ? beside : "@ini/parser/internal";
    emit(name, target, read(from, file).replaceAll('"@ini/base"', `"${base}"`));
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
