// Finds the mistakes that a new layer has only in combination with the layers below it.

import { checkDepth, looseName, quote, SourceError } from "@ini/parser/internal";
import { type Entry, locationOf } from "./entry.js";
import type { Layer } from "./layer.js";
import type { Node } from "./node.js";
import { isFromEdit } from "./origin.js";
import type { LayerVariable } from "./variable-keys.js";
import type { VariableMatch } from "./variables.js";
import type { View } from "./view.js";
import { keysMatchingWords, wordsAfter, wordsOf } from "./words.js";

/** Warns or throws for the layer that has just been put on top of a view. */
export function checkTopLayer(view: View, { root, variables, skipped = [] }: Layer): void {
  for (const { file, words } of skipped) checkSkippedSecret(view, file, words);
  if (root && view.layers.end > 1) checkMap(view, view.rootWithoutVariables, root);
  for (const { levels, entry } of variables ?? [])
    checkDepth(levels.join("_").split(/[\s_.-]+/).length, entry.origin.name);
  // A loaded map may also get in the way of an earlier variable.
  const mayAffectVariables = variables || (root && !isFromEdit(root.origin));
  for (const match of (mayAffectVariables && view.variables?.matches) || []) checkVariable(view, match);
}

function checkMap(view: View, map: Node, written: Entry): void {
  const top = view.layers.end - 1;
  for (const entry of written.children?.(view.paths) ?? []) {
    const segments = view.paths.split(entry.name);
    const node = map.along(segments)[segments.length];
    if (!node) continue;
    const { first, value } = node.merged;
    // A new map has nothing below it that it could conflict with.
    if (entry.children && (first?.layerIndex ?? 0) < top) checkMap(view, node, entry);
    if (entry.children || value?.layerIndex !== top) continue;
    if (!value.previous) checkSpelling(view, node, entry);
    else if (entry.raw === null) checkNull(view, node, entry);
  }
}

/** Warns if a new key was surely meant to override an earlier one, as `max_conns` is after `maxConns`. */
function checkSpelling(view: View, node: Node, entry: Entry): void {
  const { parent } = node;
  if (!parent || node.container !== parent) return;
  // A flat name at the top, such as `DB_HOST`, may match a key at any depth.
  const others = parent.parent
    ? parent.similar(node.segment).filter((other) => other.container === parent && other.parent === parent)
    : keysMatchingWords(parent, wordsOf(node.segment));
  for (const other of others) {
    const { value } = other.merged;
    if (!value || value.layerIndex >= view.layers.end - 1 || looseName(other.path) !== looseName(node.path))
      continue;
    // A .env file's names are seldom meant as keys that later files have to match.
    if (other.origin?.kind === "dotenv" && entry.origin.kind !== "dotenv") continue;
    const keys = `${quote(node.path)} does not override ${quote(other.path)}`;
    const isOneField = other.parent === parent;
    const scope = isOneField
      ? " for getters and data(), although define and mapStruct take the later one"
      : "";
    view.warn(
      `${locationOf(entry)}: ${keys} of ${locationOf(value.entry)}${scope}; ${spellingHint(entry, other)}`,
    );
  }
}

function spellingHint({ name, origin }: Entry, other: Node): string {
  if (origin.kind === "dotenv" && other.origin?.kind !== "dotenv") {
    return `to read it as variables, write loadEnv("", { from: [${JSON.stringify(origin.name)}] })`;
  }
  const looksLikeVariable = origin.kind === "data" && name === name.toUpperCase();
  return `match its spelling${looksLikeVariable ? ', or load it with load(source, { variables: "" })' : ""}`;
}

/** Warns of a null that removes a map. In YAML, a key is null once all its children are commented out. */
function checkNull(view: View, { overridden, path }: Node, entry: Entry): void {
  if (isFromEdit(entry.origin) || entry.origin.isInCode) return;
  if (!overridden?.entry || overridden.hasValue || !overridden.hasChildren) return;
  const lost = `all that ${locationOf(overridden.entry)} has in it`;
  const hint = "remove the key, or write {} to keep them";
  view.warn(`${locationOf(entry)}: ${quote(path)} is null, and so drops ${lost}; ${hint}`);
}

function checkVariable(
  view: View,
  { variable, segments, ambiguousWith, losesTo, isOverMap }: VariableMatch,
): void {
  const { entry } = variable;
  const { kind } = entry.origin;
  const key = (): string => quote(view.paths.join(segments));
  if (isOverMap && entry.raw !== "") {
    const hint = "give each a variable of its own, or all of them as JSON";
    view.warn(`${subjectOf(entry)}: ${key()} is a section, whose keys stay; ${hint}`);
  }
  if (variable.layerIndex < view.layers.end - 1) return;
  const [other] = ambiguousWith;
  if (other) {
    let hint = kind === "flag" ? "declare it as one of them" : "separate its levels with __";
    if (kind === "variable") hint += ", or use loadOSEnvs";
    throw new SourceError(`${subjectOf(entry)}: matches both ${key()} and ${quote(other.path)}; ${hint}`);
  }
  // Among the variables that a field declares, their order decides.
  const isDeclared = (): boolean =>
    view.declarations.keysOfVariable(entry.name, { isLoose: false }).length > 0;
  if (losesTo && kind === "variable" && !isDeclared() && losesTo.entry.raw !== entry.raw) {
    view.warn(
      `${subjectOf(entry)}: ${losesTo.entry.name} spells ${key()} too, and wins; unset or rename one of them`,
    );
  }
  if (kind === "secret" && !view.rootWithoutVariables.at(segments)) checkSecretPrefix(view, variable);
}

/** Warns of a secret file that would match a key without its first word, as `APP_DB_PASSWORD` would. */
function checkSecretPrefix(view: View, { entry, words }: LayerVariable): void {
  const [key] = words.length > 2 ? keysMatchingWords(view.rootWithoutVariables, words.slice(1)) : [];
  if (!key || view.variableAt(key.segments)?.origin === entry.origin) return;
  const hint = `rename the file, or call loadEnv("${words[0]?.toUpperCase()}_") before loadSecrets`;
  view.warn(`${subjectOf(entry)}: it does not override ${quote(key.path)}; ${hint}`);
}

/** Warns of a secret file in a subfolder whose path matches a key, as `db/password` does. */
function checkSkippedSecret(view: View, file: string, words: string[]): void {
  const declared = view.declarations.keys.find(({ segments }) => wordsAfter(segments, words)?.length === 0);
  const segments = keysMatchingWords(view.root, words)[0]?.segments ?? declared?.segments;
  if (!segments || view.root.at(segments)?.origin?.kind === "secret") return;
  const hint = `move it up, and name it ${words.join("_")}`;
  view.warn(`${file}: it is in a subfolder, so it does not set ${quote(view.paths.join(segments))}; ${hint}`);
}

function subjectOf(entry: Entry): string {
  const { variable } = entry.origin;
  return variable ? `${locationOf(entry)}: ${variable}` : entry.origin.name;
}
