// Loads a built file with the bytecode that the build has left beside it, which spares boot most of its compiling.
// V8 takes bytecode only from its own version, with the same flags. Without that, the source is compiled as usual.
const fs = process.getBuiltinModule("node:fs");

function load(filename) {
  const bytecode = bytecodeOf(filename);
  const saved = fs.statSync(bytecode, { throwIfNoEntry: false });
  // V8 compares only the length of the source, so a file that has been patched since must be caught here.
  const isPatched = saved && fs.statSync(filename).mtimeMs > saved.mtimeMs + 1000;
  // Jest comes this way too, and has modules and a realm of its own.
  const isNodes = require.cache !== undefined && require.cache === module.constructor._cache;
  if (!saved || isPatched || !isNodes || require.cache[filename]) return require(filename);
  run(filename, require, { filename, cachedData: fs.readFileSync(bytecode) });
  return require.cache[filename].exports;
}

function bytecodeOf(filename) {
  return `${filename}.${process.version}.bytecode`;
}

/** Runs a file as `require` would, and gives its script. */
function run(filename, require, options) {
  const { Script } = process.getBuiltinModule("node:vm");
  const source = fs.readFileSync(filename, "utf8");
  const script = new Script(`(function (module, exports, require) {${source}\n})`, options);
  const loaded = Object.assign(new module.constructor(filename), {
    filename,
    paths: module.paths,
    loaded: true,
  });
  script.runInThisContext()(loaded, loaded.exports, require);
  require.cache[filename] = loaded;
  return script;
}

module.exports = { bytecodeOf, load, run };
