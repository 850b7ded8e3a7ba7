import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { WORKS } from "./boot-apps.js";
import { duration, median, table, times } from "./measure.js";

const STYLES = {
  import: ["mjs", (names, from) => `import ${names} from "${from}";`],
  require: ["cjs", (names, from) => `const ${names} = require("${from}");`],
};

/** Writes an app, and gives the script that times it. That is a module of its own, because imports run before any code. */
function writeApp(write, name, { modules, body }, style) {
  const [extension, load] = STYLES[style];
  const imports = Object.entries(modules).map((each) => load(...each));
  write(`${name}.${extension}`, `${imports.join("")}${body}globalThis.result = result;`);
  const start = style === "import" ? `await import("./${name}.mjs")` : `require("./${name}.cjs")`;
  write(
    `time-${name}.${extension}`,
    `const t = process.hrtime.bigint(); ${start}; const took = Number(process.hrtime.bigint() - t); console.log(JSON.stringify([took, result]));`,
  );
  return `time-${name}.${extension}`;
}

function rowsOf(work, { files, env, result, apps }, style, runs) {
  // Inside this package, so that the apps find their modules.
  const cwd = mkdtempSync(join(import.meta.dirname, "node_modules", ".boot-"));
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  try {
    for (const [name, text] of Object.entries(files)) write(name, text);
    const scripts = Object.values(apps).map((app, index) => writeApp(write, `app${index}`, app, style));
    const samples = scripts.map(() => []);
    for (let run = 0; run < runs; run++) {
      for (const [index, script] of scripts.entries()) {
        const [took, given] = JSON.parse(execFileSync(process.execPath, [script], { cwd, env }));
        assert.deepEqual(given, result);
        samples[index].push(took);
      }
    }
    const [ours, ...peers] = samples.map(median);
    const names = Object.keys(apps).slice(1);
    return peers.map((theirs, index) => [
      work,
      style,
      duration(ours),
      `${names[index]}: ${duration(theirs)}`,
      times(ours / theirs),
    ]);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export default function run({ runs = "101", by }) {
  const styles = by ? [by] : Object.keys(STYLES);
  const rows = styles.flatMap((style) =>
    Object.entries(WORKS).flatMap((work) => rowsOf(...work, style, Number(runs))),
  );
  table(["work", "loaded by", "ours", "peer, with dotenv", "time against it"], rows);
}
