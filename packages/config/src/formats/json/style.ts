import { indentAt } from "@ini/parser/internal";
import { type JsonStyle, PLAIN_STYLE } from "./printer.js";
import type { JsonCollection, Member } from "./tree.js";

const PLAIN_COLON = /^[ \t]*:[ \t]*$/;

/** Detects the style of a whole text. Each property comes from the outermost place that shows it. */
export function styleOfText(text: string, top: JsonCollection): JsonStyle {
  const collections = [top].filter(hasEntries);
  let quote: string | undefined;
  for (const { entries } of collections) {
    for (const { inner, valueStart } of entries) {
      if (hasEntries(inner)) collections.push(inner);
      quote ??= quoteAt(text, valueStart);
    }
  }
  const block = collections.find((collection) => hasBreakBefore(text, collection, 0));
  const style = withKeyOf(text, top.entries[0], { ...PLAIN_STYLE, quote: quote ?? PLAIN_STYLE.quote });
  if (block) return withLinesOf(text, block, style);
  return collections.length === 0 ? style : { ...style, indent: undefined };
}

/** Returns the style for a value that replaces the entry at `index`, or is inserted next to it. */
export function styleNear(
  text: string,
  parent: JsonCollection,
  index: number,
  value: unknown,
  outer: JsonStyle,
): JsonStyle {
  const model = parent.entries[index];
  if (!model) return outer;
  const quoted = parent.entries.findLast((entry, at) => at <= index && quoteAt(text, entry.valueStart));
  const quote = (quoted && quoteAt(text, quoted.valueStart)) ?? outer.quote;
  const style = withKeyOf(text, model, { ...outer, quote });
  const { inner } = model;
  if (hasEntries(inner) && inner.isList === Array.isArray(value)) {
    return hasBreakBefore(text, inner, 0) ? withLinesOf(text, inner, style) : { ...style, indent: undefined };
  }
  if (!hasBreakBefore(text, parent, index)) return { ...style, indent: undefined };
  return hasBreakBefore(text, parent, 0) ? withLinesOf(text, parent, style) : style;
}

function withKeyOf(text: string, model: Member | undefined, style: JsonStyle): JsonStyle {
  if (typeof model?.key !== "string") return style;
  const quote = quoteAt(text, model.start);
  const written = text.slice(model.keyEnd, model.valueStart);
  // Several spaces only align one particular value, so they are not copied.
  const colon = PLAIN_COLON.test(written) ? written.replace(/[ \t]{2,}/g, " ") : style.colon;
  return { ...style, hasBareKeys: !quote, keyQuote: quote ?? style.quote, colon };
}

function withLinesOf(text: string, { start, entries }: JsonCollection, style: JsonStyle): JsonStyle {
  const indent = indentAt(text, (entries[0] as Member).start).slice(indentAt(text, start).length);
  return { ...style, indent, hasTrailingCommas: entries.at(-1)?.comma !== undefined };
}

function hasEntries(collection: JsonCollection | undefined): collection is JsonCollection {
  return collection !== undefined && collection.entries.length > 0;
}

function hasBreakBefore(text: string, { start, entries }: JsonCollection, index: number): boolean {
  return text.slice(entries[index - 1]?.end ?? start, entries[index]?.start).includes("\n");
}

function quoteAt(text: string, at: number): string | undefined {
  return text[at] === '"' || text[at] === "'" ? text[at] : undefined;
}
