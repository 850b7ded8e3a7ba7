import { isRecord, lineBreakOf, refusal, startOfLine } from "@ini/base";
import type { Change } from "../driver.js";
import { blankOf, checkNumbers, type JsonStyle, printKey, printValue, type Syntax } from "../json-printer.js";
import {
  hasBreak,
  hasComment,
  indentAfter,
  join,
  leadOf,
  splitAfterEntry,
  splitEmpty,
  splitOpening,
} from "./gaps.js";
import { styleNear, styleOfText } from "./style.js";
import { type Collection, type Entry, readTree, sourceOf, type Tree, type Value } from "./tree.js";

type Step = Change["path"][number];

/** Makes changes in a JSON or JSON5 text, and leaves the rest of it as it is. */
export function editJson(text: string, changes: readonly Change[], syntax: Syntax): string {
  if (changes.length === 0) return text;
  const lineBreak = lineBreakOf(text);
  const { before, value, after } = readTree(text, syntax) ?? {
    before: startOfLine(text, text.length) === text.length ? text : text + lineBreak,
    value: "null",
    after: lineBreak,
  };
  const top = typeof value === "string" ? { isList: false, entries: [], gaps: [""], indent: "" } : value;
  const editor = new Editor(syntax, styleOfText(top, lineBreak));
  for (const change of changes) {
    if (change.kind !== "remove") checkNumbers(change.value, change.path, syntax);
    editor.apply(top, change);
  }
  return before + sourceOf(top) + after;
}

class Editor {
  readonly #syntax: Syntax;
  readonly #style: JsonStyle;

  constructor(syntax: Syntax, style: JsonStyle) {
    this.#syntax = syntax;
    this.#style = style;
  }

  /** Makes a change in the collection that its path reaches after `depth` steps. */
  apply(holder: Collection, change: Change, depth = 0): void {
    const [step = "", ...below] = change.path.slice(depth);
    const index = indexOf(holder, step);
    const old = holder.entries[index]?.value;
    if (below.length > 0 && typeof old === "object") {
      this.apply(old, change, depth + 1);
    } else if (change.kind === "remove") {
      if (below.length === 0) removeAll(holder, step);
    } else if (change.kind === "insert" ? !holder.isList || below.length > 0 : holder.isList && !old) {
      throw refusal(change.path.join("."), "the file has no such list item");
    } else {
      const value = below.reduceRight((inner: unknown, name) => ({ [name]: inner }), change.value);
      if (change.kind === "insert") this.#insert(holder, index, "", value);
      else if (old) this.#replace(holder, index, value);
      else this.#insert(holder, holder.entries.length, String(step), value);
    }
  }

  #replace(holder: Collection, index: number, value: unknown): void {
    const entry = holder.entries[index] as Entry;
    const old = entry.value;
    const isSameKind = typeof old === "object" && (old.isList ? Array.isArray(value) : isRecord(value));
    if (!isSameKind || !old.gaps.some(hasComment)) {
      entry.value = this.#valueFrom(value, styleNear(holder, index, value, this.#style), entry.indent);
      return;
    }
    // Entry by entry, so that the comments between the brackets stay.
    while (old.entries.length > 0) remove(old, old.entries.length - 1);
    for (const [name, item] of Object.entries(value as object)) {
      this.#insert(old, old.entries.length, old.isList ? "" : name, item);
    }
  }

  #insert(holder: Collection, index: number, name: string, value: unknown): void {
    const style = styleNear(holder, Math.max(index - 1, 0), value, this.#style);
    const gaps = holder.entries.length === 0 ? this.#onlyGaps(holder) : this.#gapsAt(holder, index, style);
    const indent = indentAfter(gaps[0]) ?? holder.entries[index - 1]?.indent ?? holder.indent;
    holder.gaps.splice(index, 1, ...gaps);
    holder.entries.splice(index, 0, {
      name,
      key: holder.isList ? "" : printKey(name, style),
      colon: holder.isList ? "" : style.colon,
      value: this.#valueFrom(value, style, indent),
      indent,
    });
  }

  /** The gaps round a new entry, which gets a line of its own if its neighbour starts or ends one. */
  #gapsAt({ gaps, entries, indent }: Collection, index: number, style: JsonStyle): [string, string] {
    const gap = gaps[index] as string;
    const blank = /^,( ?)$/.exec(gaps[1] as string)?.[1] ?? blankOf(style);
    if (index === 0) return splitOpening(gap, leadOf(gap) ?? blank);
    const isLast = index === entries.length;
    const lead = (isLast ? undefined : leadOf(gap)) ?? leadOf(gaps[index - 1] as string);
    if (lead !== undefined || !hasBreak(gap)) return splitAfterEntry(gap, lead ?? blank);
    const lineStart = gaps.slice(0, index).findLast(hasBreak);
    return splitAfterEntry(gap, leadOf(lineStart ?? "") ?? this.#leadBelow(indent));
  }

  #onlyGaps({ gaps: [gap = ""], isList, indent }: Collection): [string, string] {
    const style = this.#style;
    if (style.step === undefined && !hasBreak(gap)) {
      const padding = isList ? "" : blankOf(style);
      return [gap || padding, padding];
    }
    const [before, after] = splitEmpty(gap, this.#leadBelow(indent), style.lineBreak + indent);
    return [before, style.hasTrailingCommas ? `,${after}` : after];
  }

  #leadBelow(indent: string): string {
    return this.#style.lineBreak + indent + (this.#style.step ?? "  ");
  }

  /** A new value is read into the tree, because a later change may reach into it. */
  #valueFrom(value: unknown, style: JsonStyle, indent: string): Value {
    return (readTree(printValue(value, style, indent), this.#syntax, indent) as Tree).value;
  }
}

/** Of repeated keys, the last one counts. */
function indexOf({ isList, entries }: Collection, step: Step): number {
  return isList ? Number(step) : entries.findLastIndex(({ name }) => name === String(step));
}

/** A key's repeats go with it, or the one before would take its place. */
function removeAll(holder: Collection, step: Step): void {
  for (let index = indexOf(holder, step); holder.entries[index]; index = indexOf(holder, step)) {
    remove(holder, index);
    if (holder.isList) return;
  }
}

function remove({ entries, gaps }: Collection, index: number): void {
  const place = { isFirst: index === 0, isLast: index === entries.length - 1 };
  gaps.splice(index, 2, join(gaps[index] as string, gaps[index + 1] as string, place));
  entries.splice(index, 1);
}
