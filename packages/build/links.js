// The small modules by which one built file reaches another. Each takes its names once, as plain variables. esbuild's
// own imports of CommonJS would call `require` for each source file, and read each name through a getter.
import { VERSION } from "./files.js";
import { exportsOf, isSource } from "./modules.js";

/** A module that passes on some names of an object. */
export function passingOn(expression, names) {
  const locals = names.map((name) => (name === "default" ? "default: _default" : name));
  const exports = names.map((name) => (name === "default" ? "_default as default" : name));
  return `const { ${locals.join(", ")} } = ${expression};\nexport { ${exports.join(", ")} };`;
}

/** What stands in for a `seam.ts`: the same function, which first loads the seam's file. */
export function seamLink(files) {
  return `import { seam } from "@ini/base";
    const load = seam(module, ${JSON.stringify(files)}, () => require("./${files[0]}"));
    export default () => load().default();`;
}

/** The module for a package that is installed beside ours, or for one of Node's own. */
export function packageLink(id, names, name) {
  if (id.startsWith("node:")) return passingOn(`process.getBuiltinModule("${id}")`, names);
  let loading = id === "yaml" ? LENDING : `require("${id}")`;
  if (id.startsWith("@ini/") && id.endsWith("/internal")) loading = checked(loading, name);
  return names.includes("default") ? `export default ${loading};` : passingOn(loading, names);
}

/** The packages share code that is not public, and no installer keeps their versions equal. */
function checked(loading, name) {
  const message = `@ini/${name} ${VERSION} needs @ini/parser ${VERSION}, but finds another version; install all @ini packages of one version`;
  return `((parser) => { if (parser.$version !== "${VERSION}") throw new Error("${message}"); return parser; })(${loading})`;
}

// A bundle that is an ES module has no `require` for Node's own modules, which `yaml` asks for as it loads.
// esbuild then looks for a global one, so that is lent for the length of the load.
const LENDING = `(() => {
  const isLent = !("require" in globalThis);
  if (isLent) globalThis.require = globalThis.process?.getBuiltinModule;
  try {
    return require("yaml");
  } finally {
    if (isLent) delete globalThis.require;
  }
})()`;

/** The entry of a built file, with its exports and, hidden, the names that the package's other files take from it. */
export function entryOf({ file, id, gives }, isMain) {
  const lines = [];
  const importing = (from, names, prefix) => {
    const specifier = isSource(from) ? `./${from}` : from;
    lines.push(`import { ${names.map((name) => `${name} as ${prefix}${name}`)} } from "${specifier}";`);
  };
  if (id) {
    importing(id, exportsOf(id), "_");
    // Tools and runtimes that read exports without running the file know this form.
    lines.push(`import "./${id}";`, 'Object.defineProperty(exports, "__esModule", { value: true });');
    lines.push(...exportsOf(id).map((name) => `exports.${name} = _${name};`));
  }
  const modules = Array.from(gives, ([from, names], index) => {
    importing(from, names, `_${index}`);
    return `"${from}": { ${names.map((name) => `${name}: _${index}${name}`)} }`;
  });
  // Tools that copy only the files that an app uses do not take Node's way here, and learn of it from this mention.
  if (isMain)
    lines.push(
      `Object.defineProperties(exports, { $version: { value: "${VERSION}" }, $forNode: { value: () => { return __dirname + "/${file.replace(".cjs", ".node.cjs")}"; } } });`,
    );
  if (gives.size > 0)
    lines.push(`Object.defineProperties(exports, { $shared: { value: () => ({ ${modules} }) } });`);
  return lines.join("\n");
}
