// Measures the built packages beside their peers.
// Usage: pnpm bench [parse reads everyday text json boot load others scaling] [--real FOLDER] [--runs N] [--by import|require] [--only PATTERN]
import { cpus } from "node:os";
import { parseArgs } from "node:util";

const SUITES = ["parse", "reads", "everyday", "text", "json", "boot", "load", "others", "scaling"];
const { values, positionals } = parseArgs({
  options: {
    real: { type: "string" },
    runs: { type: "string" },
    by: { type: "string" },
    only: { type: "string" },
  },
  allowPositionals: true,
});

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}, ${process.platform}`);
for (const suite of positionals.length > 0 ? positionals : SUITES) {
  if (!SUITES.includes(suite)) throw new Error(`unknown suite "${suite}"; use ${SUITES.join(", ")}`);
  console.log(`\n## ${suite}\n`);
  await (await import(`./${suite}.js`)).default(values);
}
