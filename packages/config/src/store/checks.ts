// What is wrong with a layer only because of the layers below it. It is looked for as the layer is added.

import { checkDepth, looseName, quote, SourceError } from "@ini/parser/internal";
import { type Entry, locationOf } from "./entry.js";
import type { Layer } from "./layer.js";
import { keysMatchingWords, wordsAfter, wordsOf } from "./names.js";
import type { Node } from "./node.js";
import { SET } from "./origin.js";
import type { LayerVariable } from "./variables.js";
import type { View } from "./view.js";

const IN_CODE = ["<data>", SET.name];

/** Warns or throws, given the view that has a layer on top. */
export function checkTop(view: View, { root, variables, skipped = [] }: Layer): void {
  for (const { file, words } of skipped) checkSkipped(view, file, words);
  if (root && view.layers > 1) checkMap(view.rootOfFiles, root, view.layers - 1);
  // A new map may also meet an earlier variable.
  if (variables || (root && root.origin.name !== SET.name)) checkVariables(view, variables ?? []);
}

function checkMap(map: Node, written: Entry, layerIndex: number): void {
  const { paths } = map.scope;
  for (const entry of written.children?.(paths) ?? []) {
    const segments = paths.split(entry.name);
    const node = map.along(segments)[segments.length];
    if (!node) continue;
    // A map that is new has nothing below it to meet.
    if (entry.children && (node.first?.layerIndex ?? 0) < layerIndex) checkMap(node, entry, layerIndex);
    if (entry.children || node.value?.layerIndex !== layerIndex) continue;
    if (!node.value.previous) checkSpelling(node, entry, layerIndex);
    else if (entry.raw === null) checkNull(node, entry);
  }
}

/** Warns if a new key was surely meant to override an earlier layer's, which it spells in another way. */
function checkSpelling(node: Node, entry: Entry, layerIndex: number): void {
  const { parent, scope } = node;
  if (!parent || node.container !== parent) return;
  // A flat name at the top, such as `DB_HOST`, may spell a key at any depth.
  const others = parent.parent
    ? parent.alike(node.segment).filter((other) => other.container === parent && other.parent === parent)
    : keysMatchingWords(parent, wordsOf(node.segment));
  for (const other of others) {
    if (
      !other.value ||
      other.value.layerIndex >= layerIndex ||
      looseName(other.path) !== looseName(node.path)
    )
      continue;
    // A .env file's names are seldom meant as keys that later files have to match.
    if (other.origin?.kind === "dotenv" && entry.origin.kind !== "dotenv") continue;
    const keys = `${quote(node.path)} does not override ${quote(other.path)}`;
    scope.warn(`${locationOf(entry)}: ${keys} of ${locationOf(other.value.entry)}; ${cureFor(entry, other)}`);
  }
}

function cureFor({ name, origin }: Entry, other: Node): string {
  if (origin.kind === "dotenv" && other.origin?.kind !== "dotenv") {
    return `to read it as variables, write loadEnv("", { from: [${JSON.stringify(origin.name)}] })`;
  }
  const isLikeVariable = origin.kind === "data" && name === name.toUpperCase();
  return `match its spelling${isLikeVariable ? ', or load it with load(source, { variables: "" })' : ""}`;
}

/** In YAML, a key whose children are all commented out is null. */
function checkNull(node: Node, entry: Entry): void {
  const previous = node.value?.previous;
  if (previous?.mapUntil === undefined || IN_CODE.includes(entry.origin.name)) return;
  if (!node.asOf(previous).hasChildren) return;
  const lost = `all that ${locationOf(previous.entry)} has in it`;
  const hint = "remove the key, or write {} to keep them";
  node.scope.warn(`${locationOf(entry)}: ${quote(node.path)} is null, and so drops ${lost}; ${hint}`);
}

function checkVariables(view: View, variables: NonNullable<Layer["variables"]>): void {
  for (const { levels, entry } of variables) {
    checkDepth(levels.join("_").split(/[\s_.-]+/).length, entry.origin.name);
  }
  for (const { variable, segments, rivals, beatenBy, isOverMap } of view.variables?.homes ?? []) {
    const { entry } = variable;
    const { origin } = entry;
    const key = (): string => quote(view.paths.join(segments));
    if (isOverMap && entry.raw !== "") {
      view.warn(
        `${nameOf(entry)}: ${key()} is a section, whose keys stay; give each a variable of its own, or all of them as JSON`,
      );
    }
    if (variable.layerIndex < view.layers - 1) continue;
    if (rivals[0]) {
      let hint = origin.kind === "flag" ? "declare it as one of them" : "separate its levels with __";
      if (origin.kind === "variable") hint += ", or use loadOSEnvs";
      throw new SourceError(`${nameOf(entry)}: matches both ${key()} and ${quote(rivals[0].path)}; ${hint}`);
    }
    if (beatenBy && origin.kind === "variable" && beatenBy.entry.raw !== entry.raw) {
      view.warn(
        `${nameOf(entry)}: ${beatenBy.entry.name} spells ${key()} too, and wins; unset or rename one of them`,
      );
    }
    if (origin.kind === "secret" && !view.rootOfFiles.at(segments)) checkPrefix(view, variable);
  }
}

/** Warns of a secret's file that spells a key but for its first word. */
function checkPrefix(view: View, { entry, words }: LayerVariable): void {
  const [key] = words.length > 2 ? keysMatchingWords(view.rootOfFiles, words.slice(1)) : [];
  if (!key || view.variableAt(key.segments)?.origin === entry.origin) return;
  const hint = `rename the file, or call loadEnv("${words[0]?.toUpperCase()}_") before loadSecrets`;
  view.warn(`${nameOf(entry)}: it does not override ${quote(key.path)}; ${hint}`);
}

/** Warns of a secret's file in a subfolder that spells a key. */
function checkSkipped(view: View, file: string, words: string[]): void {
  const declared = view.declared.find(({ segments }) => wordsAfter(segments, words)?.length === 0);
  const segments = keysMatchingWords(view.root, words)[0]?.segments ?? declared?.segments;
  if (!segments || view.root.at(segments)?.origin?.kind === "secret") return;
  const hint = `move it up, and name it ${words.join("_")}`;
  view.warn(`${file}: it is in a subfolder, so it does not set ${quote(view.paths.join(segments))}; ${hint}`);
}

function nameOf(entry: Entry): string {
  const { variable } = entry.origin;
  return variable ? `${locationOf(entry)}: ${variable}` : entry.origin.name;
}
