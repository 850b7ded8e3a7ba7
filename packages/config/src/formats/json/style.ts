import { type JsonStyle, PLAIN_STYLE } from "../json-printer.js";
import { hasBreak, hasComma } from "./gaps.js";
import type { Collection, Entry, Value } from "./tree.js";

const PLAIN_COLON = /^[ \t]*:[ \t]*$/;

/** The style of a whole text: for each matter, that of the outermost place that shows it. */
export function styleOfText(top: Value, lineBreak: string): JsonStyle {
  const collections = [top].filter(isFilled);
  for (const { entries } of collections) {
    for (const { value } of entries) if (isFilled(value)) collections.push(value);
  }
  const entries = collections.flatMap((collection) => collection.entries);
  const block = collections.find(isBlock);
  const quote = quoteOf(entries.find(({ value }) => quoteOf(value))?.value) ?? PLAIN_STYLE.quote;
  const style = withKeyOf(entries[0], { ...PLAIN_STYLE, quote, lineBreak });
  if (block) return withLinesOf(block, style);
  return entries.length === 0 ? style : { ...style, step: undefined };
}

/** The style for a value that replaces the entry at `index`, or stands beside it. */
export function styleNear(holder: Collection, index: number, value: unknown, outer: JsonStyle): JsonStyle {
  const { entries, gaps } = holder;
  const model = entries[index];
  if (!model) return outer;
  const quoted = entries.findLast((entry, at) => at <= index && quoteOf(entry.value));
  const style = withKeyOf(model, { ...outer, quote: quoteOf(quoted?.value) ?? outer.quote });
  if (isFilled(model.value) && model.value.isList === Array.isArray(value)) {
    return isBlock(model.value) ? withLinesOf(model.value, style) : { ...style, step: undefined };
  }
  if (!hasBreak(gaps[index] as string)) return { ...style, step: undefined };
  return isBlock(holder) ? withLinesOf(holder, style) : style;
}

function withKeyOf(model: Entry | undefined, style: JsonStyle): JsonStyle {
  if (!model?.key) return style;
  const quote = quoteOf(model.key);
  // A run of blanks lines up one particular value.
  const colon = PLAIN_COLON.test(model.colon) ? model.colon.replace(/[ \t]{2,}/g, " ") : style.colon;
  return { ...style, hasBareKeys: !quote, keyQuote: quote ?? style.quote, colon };
}

function withLinesOf({ entries, gaps, indent }: Collection, style: JsonStyle): JsonStyle {
  const step = entries[0]?.indent.slice(indent.length);
  return { ...style, step, hasTrailingCommas: hasComma(gaps.at(-1) as string) };
}

function isFilled(value: Value): value is Collection {
  return typeof value !== "string" && value.entries.length > 0;
}

function isBlock({ gaps }: Collection): boolean {
  return hasBreak(gaps[0] as string);
}

function quoteOf(value: Value | undefined): string | undefined {
  return typeof value === "string" ? /^["']/.exec(value)?.[0] : undefined;
}
