// Fails on an import cycle, on an import that points up the picture in docs/architecture.md, and on a use of the
// store's internals outside it. Type imports count.
// Usage: node .ci/imports.js [FOLDER OF PACKAGES]
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";

const packages = process.argv[2] ?? fileURLToPath(new URL("../packages", import.meta.url));

// From the top down. A part may import from its own row and those below, and the first match counts.
const ROWS = [
  ["cli/"],
  [
    "config/src/index.",
    "config/src/internal.",
    "config/src/config.",
    "config/src/signatures.",
    "config/src/global.",
  ],
  ["config/src/define/"],
  ["config/src/live/", "config/src/bind/", "config/src/write/"],
  ["config/src/read/", "config/src/sources/"],
  ["config/src/formats/"],
  ["config/src/programs/"],
  ["config/src/store/"],
  ["config/src/options.", "config/src/system.", "config/src/warnings.", "config/src/version-check."],
  ["dotenv/"],
  ["parser/src/index.", "parser/src/internal."],
  ["parser/src/grammar/", "parser/src/read/", "parser/src/write/", "parser/src/env/"],
  ["parser/src/common/"],
];
// The first of each pair must know nothing of the second. The INI and .env grammars only share a package.
const STRANGERS = [
  ["config/src/store/", "config/src/formats/"],
  ["config/src/store/", "config/src/programs/"],
  ["config/", "dotenv/"],
  ...["grammar", "read", "write"].flatMap((part) => [
    [`parser/src/${part}/`, "parser/src/env/"],
    ["parser/src/env/", `parser/src/${part}/`],
  ]),
];
// How the store merges and orders its layers is its own business.
const STORE_ONLY_FILES =
  /store\/(?:index-node|layer-index|merge|view-node|inheritance|variables|variable-\w+)\.ts$/;
const STORE_ONLY_MEMBERS = /\.(?:merged|indexNodes|inheritsFrom|layers)\b|\blayerIndex\b/;
const SPECIFIER = /(?:\bfrom |\bimport ?\(?|\brequire\()"((?:\.|@ini\/)[^"]*)"/g;

const { paths: aliases } = JSON.parse(readFileSync(join(packages, "tsconfig.json"), "utf8")).compilerOptions;
const rowOf = (file) => ROWS.findIndex((row) => row.some((start) => file.startsWith(start)));

function resolve(specifier, from) {
  if (specifier.startsWith(".")) return posix.join(posix.dirname(from), specifier).replace(/js$/, "ts");
  return aliases[specifier] && posix.normalize(aliases[specifier][0]);
}

const files = readdirSync(packages).flatMap((name) => {
  if (!ROWS.flat().some((start) => start.startsWith(`${name}/`))) return [];
  return readdirSync(join(packages, name, "src"), { recursive: true })
    .filter((file) => /\.c?ts$/.test(file))
    .map((file) => `${name}/src/${file.replaceAll("\\", "/")}`);
});
const imports = new Map(
  files.map((file) => {
    const specifiers = readFileSync(join(packages, file), "utf8").matchAll(SPECIFIER);
    const targets = Array.from(specifiers, ([, specifier]) => resolve(specifier, file));
    return [file, [...new Set(targets)].filter((target) => files.includes(target))];
  }),
);

const errors = [];
for (const [file, targets] of imports) {
  if (rowOf(file) < 0) errors.push(`${file} has no place in the picture`);
  const isOutsideStore = /^config\/src\/(?!store\/|formats\/drivers\/)/.test(file);
  const member = isOutsideStore && STORE_ONLY_MEMBERS.exec(readFileSync(join(packages, file), "utf8"))?.[0];
  if (member) errors.push(`${file} reads ${member}, which is private to the store`);
  for (const target of targets) {
    if (isOutsideStore && STORE_ONLY_FILES.test(target))
      errors.push(`${file} imports ${target}, which is private to the store`);
    const areStrangers = STRANGERS.some(([one, other]) => file.startsWith(one) && target.startsWith(other));
    if (areStrangers) errors.push(`${file} imports ${target}, which it must not know`);
    else if (rowOf(target) < rowOf(file)) errors.push(`${file} imports ${target}, which is above it`);
  }
}

const cleared = new Set();
function findCycles(file, trail) {
  if (trail.includes(file))
    errors.push(`a cycle: ${[...trail.slice(trail.indexOf(file)), file].join(" -> ")}`);
  if (trail.includes(file) || cleared.has(file)) return;
  for (const target of imports.get(file)) findCycles(target, [...trail, file]);
  cleared.add(file);
}
for (const file of files) findCycles(file, []);

for (const error of errors) console.error(error);
console.log(`imports: ${files.length} files, ${errors.length} errors`);
process.exitCode = errors.length > 0 ? 1 : 0;
