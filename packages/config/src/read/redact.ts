import { escapeRegExp, isRecord, MASK, maskNames, maskUrls } from "@ini/parser/internal";
import type { ConfigValue } from "../store/data.js";
import type { Scalar } from "../store/entry.js";
import type { Node } from "../store/node.js";
import type { Reader } from "./reader.js";
import { readOr } from "./secrecy.js";

/** Copies what is at a node, with the secrets in its values and names masked. `read` gives each scalar. It never throws. */
export function redacted(
  reader: Reader,
  node: Node,
  read: (leaf: Node) => Scalar = (leaf) => reader.copyOf(leaf),
): ConfigValue {
  const show = (leaf: Node): Scalar => readOr(() => reader.secrecy.mask(leaf, read(leaf)), MASK);
  return withMaskedNames(reader.read(node, show));
}

function withMaskedNames(data: ConfigValue): ConfigValue {
  if (Array.isArray(data)) return data.map(withMaskedNames);
  if (!isRecord(data)) return data;
  const entries = maskNames(Object.entries(data));
  return Object.fromEntries(entries.map(([name, value]) => [name, withMaskedNames(value as ConfigValue)]));
}

/** Returns a function that masks, in another library's message, the text of every secret at or below some nodes. */
export function scrubber(reader: Reader, nodes: readonly Node[]): (message: string) => string {
  const forms = new Set<string>();
  const collect = (leaf: Node): null => {
    const text = readOr(() => (reader.secrecy.holdsSecret(leaf) ? reader.resolver.text(leaf) : ""), "") ?? "";
    const parts = text.split(/[,\n]/).map((part) => part.trim());
    const words = text ? readOr(() => reader.programItems(leaf), undefined) : undefined;
    for (const [word] of words ?? []) parts.push(word, JSON.stringify(word).slice(1, -1));
    for (const form of [text, JSON.stringify(text).slice(1, -1), ...parts]) forms.add(form);
    if (text.trim() && Number.isFinite(Number(text))) forms.add(String(Number(text)));
    return null;
  };
  for (const node of nodes) reader.read(node, collect);
  const longestFirst = [...forms].filter(Boolean).sort((one, other) => other.length - one.length);
  return (message) =>
    longestFirst
      .filter((form) => message.includes(form))
      .reduce(
        (text, form) => text.replace(new RegExp(`(?<!\\w)${escapeRegExp(form)}(?!\\w)`, "g"), MASK),
        maskUrls(message),
      );
}
