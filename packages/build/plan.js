// Which built file each source module ships in. None ships twice.
import { posix } from "node:path";
import { exportsOf, importsOf, isSeam, seamsOf } from "./modules.js";

/** Libraries that are built in, and their licence files. */
export const INLINED = {
  "lodash-es": "LICENSE",
  "jsonc-parser": "LICENSE.md",
  "toml-eslint-parser": "LICENSE",
  "eslint-visitor-keys": "LICENSE",
};
// These ship in @ini/parser, which the other packages need anyway.
const IN_PARSER = ["@ini/base", "@ini/base/encode", "@ini/dotenv/format"];

/** The built file of a `seam.ts`. */
export const fileOfSeam = (id) => `${posix.basename(posix.dirname(id))}-seam.cjs`;

/** The package that a specifier names to a package's installed code, unless what it names is built in. */
export function packageOf(specifier, name) {
  if (IN_PARSER.includes(specifier)) return name === "parser" ? undefined : "@ini/parser/internal";
  return specifier.startsWith(".") || specifier.split("/")[0] in INLINED ? undefined : specifier;
}

/** A package's built files: one for each entry and each seam, and one for what several of those have in common. */
export function planFiles(name, entries) {
  const seams = seamsOf(name).sort((one, other) => one.split("/").length - other.split("/").length);
  // `gives` has the names that other files take from a file, and `takes` those that it takes, each by their module.
  const fileOf = (file, id) => ({ file, id, gives: new Map(), takes: new Map() });
  const [main, ...others] = Object.entries(entries).map(([entry, source]) =>
    fileOf(`${entry}.cjs`, `${name}/src/${source}.ts`),
  );
  const roots = [main, ...seams.map((id) => fileOf(fileOfSeam(id), id)), ...others];
  const common = fileOf("common.cjs");
  const reached = new Map(roots.map((root) => [root, reachedFrom(root.id, name)]));
  const owners = new Map();
  for (const id of new Set([...reached.values()].flatMap((ids) => [...ids]))) {
    const users = roots.filter((root) => reached.get(root).has(id));
    owners.set(id, users[0] === main || users.length === 1 ? users[0] : (ownerAmong(users) ?? common));
  }

  for (const [from, built] of owners) {
    for (const { specifier, id, names = exportsOf(id) } of importsOf(from)) {
      const outside = packageOf(specifier, name);
      if (outside) note(built.takes, outside, names);
      else if (isSeam(id)) note(built.takes, packageOf("@ini/base", name), ["seam"]);
      else if (owners.get(id) !== built) {
        note(built.takes, id, names);
        note(owners.get(id).gives, id, names);
      }
    }
  }
  return { files: [...new Set(owners.values())], main, owners };
}

/** A seam's file, and then the others that it needs, but for the main one. */
export function filesBehind(built, { main, owners }) {
  const taken = [...built.takes.keys()]
    .flatMap((id) => owners.get(id) ?? [])
    .filter((owner) => owner !== main);
  return [...new Set([built.file, ...taken.flatMap((each) => filesBehind(each, { main, owners }))])];
}

/** The file that the other users of a module can load. To import a driver must load neither a seam nor another driver. */
function ownerAmong(users) {
  const [driver, ...others] = users.filter(({ id }) => id.includes("/drivers/") && !isSeam(id));
  if (!driver) return isSeam(users[0].id) ? users[0] : undefined;
  const isItsOwn = ({ id }) => id.startsWith(driver.id.replace(/\.ts$/, ""));
  return others.length === 0 && users.every(isItsOwn) ? driver : undefined;
}

function reachedFrom(root, name) {
  const reached = new Set([root]);
  for (const from of reached) {
    for (const { specifier, id } of importsOf(from))
      if (!packageOf(specifier, name) && !isSeam(id)) reached.add(id);
  }
  return reached;
}

function note(lists, key, names) {
  lists.set(key, [...new Set([...(lists.get(key) ?? []), ...names])]);
}
