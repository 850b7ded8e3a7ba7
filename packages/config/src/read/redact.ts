import { IniError, isRecord, MASK, maskNames, maskUrls } from "@ini/base";
import escapeRegExp from "lodash-es/escapeRegExp.js";
import type { ConfigValue, Scalar } from "../layer/data.js";
import type { Node } from "../store/node.js";
import type { Reader } from "./reader.js";

/** What a read gives, or `fallback` if the configuration makes it fail. */
export function attempt<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof IniError) return fallback;
    throw error;
  }
}

/** A scalar of this node, masked if it is a secret or cannot be shown to be none. */
export function masked({ resolver }: Reader, node: Node, scalar: Scalar): Scalar {
  if (attempt(() => resolver.isSecretKey(node) || resolver.takesInSecret(node), true)) return MASK;
  return typeof scalar === "string" ? resolver.maskInside(scalar) : scalar;
}

/** Data with the secrets in its key names masked, at any depth. */
export function withMaskedNames(data: ConfigValue): ConfigValue {
  if (Array.isArray(data)) return data.map(withMaskedNames);
  if (!isRecord(data)) return data;
  const entries = maskNames(Object.entries(data));
  return Object.fromEntries(entries.map(([name, value]) => [name, withMaskedNames(value as ConfigValue)]));
}

/** All the data below a node, with secrets masked. It never throws. */
export function safeData(reader: Reader, node: Node): ConfigValue {
  const data = reader.map(node, (leaf) => {
    const scalar = attempt(() => reader.copyOf(leaf), MASK);
    return masked(reader, leaf, scalar);
  });
  return withMaskedNames(data);
}

/** A function that masks, in another library's message, every secret that is below a node. */
export function scrubber(reader: Reader, node: Node): (message: string) => string {
  const forms = new Set<string>();
  reader.plain(node, (leaf) => {
    const text = attempt(() => (reader.resolver.isSecret(leaf) ? reader.resolver.text(leaf) : ""), "") ?? "";
    const parts = text.split(/[,\n]/).map((part) => part.trim());
    const words = text ? attempt(() => reader.programItems(leaf), undefined) : undefined;
    for (const [word] of words ?? []) parts.push(word, JSON.stringify(word).slice(1, -1));
    for (const form of [text, JSON.stringify(text).slice(1, -1), ...parts]) forms.add(form);
    if (text.trim() && Number.isFinite(Number(text))) forms.add(String(Number(text)));
    return null;
  });
  const longestFirst = [...forms].filter(Boolean).sort((one, other) => other.length - one.length);
  return (message) =>
    longestFirst
      .filter((form) => message.includes(form))
      .reduce(
        (text, form) => text.replace(new RegExp(`(?<!\\w)${escapeRegExp(form)}(?!\\w)`, "g"), MASK),
        maskUrls(message),
      );
}
