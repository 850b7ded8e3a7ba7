import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { iniText } from "./inputs.js";
import { duration, median, table, times } from "./measure.js";

const RUNS = 101;
const APPS = {
  ours: {
    modules: { ini: "@ini/config", dotenv: "@ini/dotenv" },
    body: `dotenv.load(".", ".env*");
      ini.loadExists("app.ini", "local.ini");
      const result = [ini.int("age"), ini.mapStruct("sec1", { key: "", retries: 3 }), process.env.B];`,
  },
  byHand: {
    modules: { ini: "ini", dotenv: "dotenv", fs: "node:fs" },
    body: `dotenv.config({ path: [".env.local", ".env"], quiet: true });
      const data = ini.parse(fs.readFileSync("app.ini", "utf8"));
      fs.existsSync("local.ini");
      const result = [Number(data.age), { key: data.sec1.key, retries: Number(data.sec1.retries ?? 3) }, process.env.B];`,
  },
};
const STYLES = {
  import: ["mjs", (name, from) => `import ${name} from "${from}";`],
  require: ["cjs", (name, from) => `const ${name} = require("${from}");`],
};

export default function run() {
  // Inside this package, so that the apps find their modules.
  const cwd = mkdtempSync(join(import.meta.dirname, "node_modules", ".boot-"));
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  try {
    write(".env", "A=1\nB=2\n");
    write(".env.local", "B=3\n");
    write("app.ini", `age = 50\n[sec1]\nkey = val0\n${iniText(1e3)}`);
    const rows = Object.entries(STYLES).map(([style, [extension, load]]) => {
      const samples = { ours: [], byHand: [] };
      // The clock starts in a module of its own, because static imports run before any code beside them.
      for (const [name, { modules, body }] of Object.entries(APPS)) {
        write(
          `${name}.${extension}`,
          `${Object.entries(modules)
            .map((each) => load(...each))
            .join("")}${body}globalThis.result = result;`,
        );
        const start = style === "import" ? `await import("./${name}.mjs")` : `require("./${name}.cjs")`;
        write(
          `time-${name}.${extension}`,
          `const t = process.hrtime.bigint(); ${start}; const took = Number(process.hrtime.bigint() - t); console.log(JSON.stringify([took, result]));`,
        );
      }
      for (let run = 0; run < RUNS; run++) {
        for (const name of Object.keys(APPS)) {
          const [took, result] = JSON.parse(
            execFileSync(process.execPath, [`time-${name}.${extension}`], { cwd, env: {} }),
          );
          assert.deepEqual(result, [50, { key: "val0", retries: 3 }, "3"]);
          samples[name].push(took);
        }
      }
      const [ours, byHand] = [median(samples.ours), median(samples.byHand)];
      return [style, duration(ours), duration(byHand), times(ours / byHand)];
    });
    table(["loaded by", "cold boot", "ini + dotenv by hand", "time against it"], rows);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
