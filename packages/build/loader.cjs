// Loads a built file with the bytecode that the build has left beside it, which spares boot most of its compiling.
// V8 takes bytecode only from its own version, with the same flags. Without that, the source is compiled as usual.
const fs = process.getBuiltinModule("node:fs");

const OPENING = "(function (module, exports, require) {";
const CLOSING = "\n})";

function load(filename, version) {
  const bytecode = bytecodeOf(filename);
  const [source, saved] = [filename, bytecode].map((path) => fs.statSync(path, { throwIfNoEntry: false }));
  // V8 compares only the length of the source, so a file that has been patched since must be caught here.
  const isPatched = saved && source.mtimeMs > saved.mtimeMs + 1000;
  // Jest comes this way too, and has modules and a realm of its own.
  const isNodes = require.cache !== undefined && require.cache === module.constructor._cache;
  if (!saved || isPatched || !isNodes || require.cache[filename]) return require(filename);

  // Much of a boot's time goes to memory that is touched for the first time, so one buffer serves both files.
  const buffer = Buffer.allocUnsafeSlow(Math.max(OPENING.length + source.size + CLOSING.length, saved.size));
  const code = wrapped(filename, buffer);
  const cachedData = buffer.subarray(0, readInto(buffer, 0, bytecode));
  run(code, filename, (id) => (id === "@ini/parser/internal" && parserBeside(version)) || require(id), {
    filename,
    cachedData,
  });
  return require.cache[filename].exports;
}

/** The parser, if it is installed in the usual place. To resolve a second package by its name takes Node milliseconds. */
function parserBeside(version) {
  const path = `${__dirname}/../../parser/dist/internal.node.cjs`;
  const parser = fs.existsSync(path) ? require(path) : undefined;
  return parser?.$version === version ? parser : undefined;
}

function bytecodeOf(filename) {
  return `${filename}.${process.version}.bytecode`;
}

/** A file's code as a function. */
function wrapped(filename, buffer) {
  const end = readInto(buffer, buffer.write(OPENING), filename);
  return buffer.toString("utf8", 0, end + buffer.write(CLOSING, end));
}

/** Reads a whole file to a place in a buffer, and gives its end there. */
function readInto(buffer, start, path) {
  const file = fs.openSync(path);
  let end = start;
  for (let count = 1; count > 0; end += count) count = fs.readSync(file, buffer, end, buffer.length - end);
  fs.closeSync(file);
  return end;
}

/** Runs a file's wrapped code as `require` would, and gives its script. */
function run(code, filename, requireInside, options) {
  const { Script } = process.getBuiltinModule("node:vm");
  const script = new Script(code, options);
  const loaded = Object.assign(new module.constructor(filename), {
    filename,
    paths: module.paths,
    loaded: true,
  });
  script.runInThisContext()(loaded, loaded.exports, requireInside);
  require.cache[filename] = loaded;
  return script;
}

module.exports = { bytecodeOf, load, run, wrapped };
