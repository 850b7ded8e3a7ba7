// Loading the packages adds no global variable.
const assert = require("node:assert/strict");

const before = Object.getOwnPropertyNames(globalThis);
for (const name of ["parser", "config", "dotenv"]) {
  const subpaths = Object.keys(require(`@ini/${name}/package.json`).exports);
  for (const subpath of subpaths) require(`@ini/${name}${subpath.slice(1)}`);
}
assert.deepEqual(Object.getOwnPropertyNames(globalThis), before);
console.log("ok");
