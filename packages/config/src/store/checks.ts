// What is wrong with a layer only because of the layers below it. It is looked for as the layer is added.

import { checkDepth, looseName, quote, SourceError } from "@ini/parser/internal";
import { type Entry, placeOf } from "./entry.js";
import type { Found } from "./found.js";
import type { Layer } from "./layer.js";
import { keysSpelledBy, wordsAfter, wordsOf } from "./names.js";
import { SET } from "./origin.js";
import type { Ranked } from "./variables.js";
import type { View } from "./view.js";

const IN_CODE = ["<data>", SET.name];

/** Warns or throws, given the view that has a layer on top. */
export function checkTop(view: View, { root, variables, skipped = [] }: Layer): void {
  for (const { file, words } of skipped) checkSkipped(view, file, words);
  if (root && view.layers > 1) checkMap(view.rootOfFiles, root, view.layers - 1);
  // A new map may also meet an earlier variable.
  if (variables || (root && root.origin.name !== SET.name)) checkVariables(view, variables ?? []);
}

function checkMap(map: Found, written: Entry, rank: number): void {
  const { paths } = map.scope;
  for (const entry of written.children?.(paths) ?? []) {
    const steps = paths.split(entry.name);
    const found = map.along(steps)[steps.length];
    if (!found) continue;
    // A map that is new has nothing below it to meet.
    if (entry.children && (found.first?.rank ?? 0) < rank) checkMap(found, entry, rank);
    if (entry.children || found.value?.rank !== rank) continue;
    if (!found.value.previous) checkSpelling(found, entry, rank);
    else if (entry.raw === null) checkNull(found, entry);
  }
}

/** Warns if a new key was surely meant to override an earlier layer's, which it spells in another way. */
function checkSpelling(found: Found, entry: Entry, rank: number): void {
  const { up, scope } = found;
  if (!up || found.parent !== up) return;
  // A flat name at the top, such as `DB_HOST`, may spell a key at any depth.
  const others = up.up
    ? up.alike(found.step).filter((other) => other.parent === up && other.up === up)
    : keysSpelledBy(up, wordsOf(found.step));
  for (const other of others) {
    if (!other.value || other.value.rank >= rank || looseName(other.path) !== looseName(found.path)) continue;
    // A .env file's names are seldom meant as keys that later files have to match.
    if (other.origin?.kind === "dotenv" && entry.origin.kind !== "dotenv") continue;
    const keys = `${quote(found.path)} does not override ${quote(other.path)}`;
    scope.warn(`${placeOf(entry)}: ${keys} of ${placeOf(other.value.entry)}; ${cureFor(entry, other)}`);
  }
}

function cureFor({ name, origin }: Entry, other: Found): string {
  if (origin.kind === "dotenv" && other.origin?.kind !== "dotenv") {
    return `to read it as variables, write loadEnv("", { from: [${JSON.stringify(origin.name)}] })`;
  }
  const isLikeVariable = origin.kind === "data" && name === name.toUpperCase();
  return `match its spelling${isLikeVariable ? ', or load it with load(source, { variables: "" })' : ""}`;
}

/** In YAML, a key whose children are all commented out is null. */
function checkNull(found: Found, entry: Entry): void {
  const previous = found.value?.previous;
  if (previous?.mapUntil === undefined || IN_CODE.includes(entry.origin.name)) return;
  if (!found.asOf(previous).hasChildren) return;
  const lost = `all that ${placeOf(previous.entry)} has in it`;
  const cure = "remove the key, or write {} to keep them";
  found.scope.warn(`${placeOf(entry)}: ${quote(found.path)} is null, and so drops ${lost}; ${cure}`);
}

function checkVariables(view: View, variables: NonNullable<Layer["variables"]>): void {
  for (const { levels, entry } of variables) {
    checkDepth(levels.join("_").split(/[\s_.-]+/).length, entry.origin.name);
  }
  for (const { variable, steps, rivals, beatenBy, isOverMap } of view.variables?.homes ?? []) {
    const { entry } = variable;
    const { origin } = entry;
    const key = (): string => quote(view.paths.join(steps));
    if (isOverMap && entry.raw !== "") {
      view.warn(
        `${nameOf(entry)}: ${key()} is a section, whose keys stay; give each a variable of its own, or all of them as JSON`,
      );
    }
    if (variable.rank < view.layers - 1) continue;
    if (rivals[0]) {
      let cure = origin.kind === "flag" ? "declare it as one of them" : "separate its levels with __";
      if (origin.kind === "variable") cure += ", or use loadOSEnvs";
      throw new SourceError(`${nameOf(entry)}: matches both ${key()} and ${quote(rivals[0].path)}; ${cure}`);
    }
    if (beatenBy && origin.kind === "variable" && beatenBy.entry.raw !== entry.raw) {
      view.warn(
        `${nameOf(entry)}: ${beatenBy.entry.name} spells ${key()} too, and wins; unset or rename one of them`,
      );
    }
    if (origin.kind === "secret" && !view.rootOfFiles.at(steps)) checkPrefix(view, variable);
  }
}

/** Warns of a secret's file that spells a key but for its first word. */
function checkPrefix(view: View, { entry, words }: Ranked): void {
  const [key] = words.length > 2 ? keysSpelledBy(view.rootOfFiles, words.slice(1)) : [];
  if (!key || view.variableAt(key.steps)?.origin === entry.origin) return;
  const cure = `rename the file, or call loadEnv("${words[0]?.toUpperCase()}_") before loadSecrets`;
  view.warn(`${nameOf(entry)}: it does not override ${quote(key.path)}; ${cure}`);
}

/** Warns of a secret's file in a subfolder that spells a key. */
function checkSkipped(view: View, file: string, words: string[]): void {
  const declared = view.declared.find(({ steps }) => wordsAfter(steps, words)?.length === 0);
  const steps = keysSpelledBy(view.root, words)[0]?.steps ?? declared?.steps;
  if (!steps || view.root.at(steps)?.origin?.kind === "secret") return;
  const cure = `move it up, and name it ${words.join("_")}`;
  view.warn(`${file}: it is in a subfolder, so it does not set ${quote(view.paths.join(steps))}; ${cure}`);
}

function nameOf(entry: Entry): string {
  const { variable } = entry.origin;
  return variable ? `${placeOf(entry)}: ${variable}` : entry.origin.name;
}
