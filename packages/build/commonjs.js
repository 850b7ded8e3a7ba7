// Turns esbuild's ES module into CommonJS, line for line, so that its source map stays right. esbuild's own
// CommonJS reads every import through a getter, which costs boot time and slows each call across packages.

const IMPORT = /^import (?:(\w+)|\{([^}]*)\}) from "([^"]+)";$/gm;
const EXPORT = /^export \{([^}]*)\};$/m;
// These two go at the end of a file, where they move no line of its source map.
const LAZY = `
function lazy(load, name) {
  let real;
  return function (...args) {
    real ??= load()[name];
    return new.target ? new real(...args) : real(...args);
  };
}
`;

// A bundle that is an ES module has no `require` for Node's own modules, which `yaml` asks for as it loads.
// esbuild then looks for a global one, so that is lent for the length of the load.
const LENDING = `
function lending(load) {
  const isLent = !("require" in globalThis);
  if (isLent) globalThis.require = globalThis.process?.getBuiltinModule;
  try {
    return load();
  } finally {
    if (isLent) delete globalThis.require;
  }
}
`;

/** The expression that loads a module, whether it runs as it is or in a bundle of either format. */
function loading(file) {
  if (file.startsWith("node:")) return `process.getBuiltinModule("${file}")`;
  return file === "yaml" ? `lending(() => require("${file}"))` : `require("${file}")`;
}

/** `a, b as c` as pairs of the outer and the inner name, or the other way round for exports. */
function pairsIn(list) {
  const items = list.split(",").filter((item) => item.trim());
  return items.map((item) => {
    const [first, second = first] = item.trim().split(" as ");
    return [first, second];
  });
}

const sameLines = (statement, text) => text + "\n".repeat(statement.split("\n").length - 1);

/**
 * `link(specifier, names)` says where an import comes from: `{ file }`, `{ file, isLazy }`, or
 * `{ file, property }` for an object that hangs on that file's exports. The first line must be empty.
 */
export function toCommonJs(code, link) {
  const required = new Map();
  const moduleOf = (file) => {
    if (!required.has(file)) required.set(file, `$${required.size}`);
    return required.get(file);
  };
  const exported = pairsIn(EXPORT.exec(code)?.[1] ?? "");
  const body = code
    // The declarations and the source map have the members' documentation, and boot need not read it.
    .replace(/^ *\/\*\*.*\*\/$/gm, "")
    .replace(IMPORT, (statement, whole, list, specifier) => {
      const pairs = whole ? [] : pairsIn(list);
      const { file, isLazy, property } = link(
        specifier,
        pairs.map(([outer]) => outer),
      );
      if (whole) return `const ${whole} = ${moduleOf(file)};`;
      if (isLazy) {
        const stubs = pairs.map(([outer, inner]) => `${inner} = lazy(() => require("${file}"), "${outer}")`);
        return sameLines(statement, `const ${stubs.join(", ")};`);
      }
      const fields = pairs.map(([outer, inner]) => (outer === inner ? outer : `${outer}: ${inner}`));
      return sameLines(statement, `const { ${fields.join(", ")} } = ${moduleOf(file)}${property ?? ""};`);
    })
    .replace(EXPORT, (statement) => sameLines(statement, exportStatement(exported)));
  const requires = Array.from(required, ([file, name]) => `const ${name} = ${loading(file)};`);
  const helpers = [required.has("yaml") && LENDING, body.includes(" = lazy(") && LAZY].filter(Boolean);
  return {
    code:
      ['"use strict";', ...requires].join(" ") +
      body.replace(/^(?=\/\/# sourceMappingURL)/m, helpers.join("")),
    names: exported.map(([, outer]) => outer).filter((name) => !name.startsWith("$")),
  };
}

/** A name that starts with `$` is for the package's own files, and is hidden. */
function exportStatement(exported) {
  const shown = exported
    .filter(([, outer]) => !outer.startsWith("$"))
    .map(([inner, outer]) => `exports.${outer} = ${inner};`);
  const hidden = exported
    .filter(([, outer]) => outer.startsWith("$"))
    .map(([inner, outer]) => `${outer}: { value: ${inner} }`);
  // Tools and runtimes that read exports without running the file know this form.
  return [
    'Object.defineProperty(exports, "__esModule", { value: true });',
    ...shown,
    ...(hidden.length > 0 ? [`Object.defineProperties(exports, { ${hidden.join(", ")} });`] : []),
  ].join(" ");
}
