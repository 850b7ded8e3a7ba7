import {
  indentAt,
  skipSpace,
  startOfLine,
  startOfLineAfter,
  startsLine,
  trimSpace,
} from "@ini/parser/internal";
import type { Draft } from "./draft.js";
import type { EntryList, EntrySpan, PairSpan } from "./types.js";

/** The default whitespace, for when the existing entries show none to imitate. */
export interface Spacing {
  /** One level of indentation. */
  indent: string;
  /** A comma within a line, with any space after it. */
  comma: string;
  /** The padding inside braces on one line: `" "` gives `{ a }`. */
  padding: string;
}

interface EntryEdits {
  removed: Set<EntrySpan>;
  /** New entries, by the entry that they follow. */
  added: Map<EntrySpan | undefined, string[]>;
}

/** A kept entry, or the start of the list, with the new entries that follow it. */
interface Group {
  kept: EntrySpan | undefined;
  texts: string[];
  isLast: boolean;
}

const DEFAULT_SPACING: Spacing = { indent: "  ", comma: ", ", padding: " " };
// Whitespace and comments, up to the end of the line.
const REST_OF_LINE = /(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:(?:#|\/\/)[^\n]*)?\n/y;

/** Prints a key and its `=` or `:`, spaced like its neighbour. If the neighbour's sign is aligned, so is this one. */
export function printAssignment(text: string, key: string, neighbour: PairSpan | undefined): string {
  const gap = neighbour ? text.slice(neighbour.keyEnd, neighbour.valueStart) : "";
  const [, before = " ", sign = "= "] = /^([ \t]*)([=:][ \t]?)[ \t]*$/.exec(gap) ?? [];
  if (!neighbour || before.length < 2) return key + before + sign;
  return `${key.padEnd(neighbour.keyEnd - neighbour.start + before.length - 1)} ${sign}`;
}

/** Adds and removes entries, and keeps the commas, comments and indentation around them right. */
export class EntryEditor {
  readonly #draft: Draft;
  readonly #spacing: Spacing;
  readonly #plans = new Map<EntryList, EntryEdits>();

  constructor(draft: Draft, spacing: Partial<Spacing> = {}) {
    this.#draft = draft;
    this.#spacing = { ...DEFAULT_SPACING, ...spacing };
  }

  remove(list: EntryList, entry: EntrySpan): void {
    this.#planOf(list).removed.add(entry);
  }

  /** Without `after`, the new entry comes first. All its lines get the indentation of its first. */
  add(list: EntryList, after: EntrySpan | undefined, text: string): void {
    const { added } = this.#planOf(list);
    const texts = added.get(after) ?? [];
    texts.push(text);
    added.set(after, texts);
  }

  /** Writes all pending edits to the draft. */
  finish(): void {
    for (const [list, plan] of this.#plans) new EntryListEdit(this.#draft, list, this.#spacing).apply(plan);
  }

  #planOf(list: EntryList): EntryEdits {
    const plan = this.#plans.get(list) ?? { removed: new Set(), added: new Map() };
    this.#plans.set(list, plan);
    return plan;
  }
}

class EntryListEdit {
  readonly #draft: Draft;
  readonly #text: string;
  readonly #list: EntryList;
  readonly #spacing: Spacing;
  readonly #hasCommas: boolean;

  constructor(draft: Draft, list: EntryList, spacing: Spacing) {
    this.#draft = draft;
    this.#text = draft.text;
    this.#list = list;
    this.#spacing = spacing;
    this.#hasCommas = list.separatedBy === "commas" || list.entries.some(({ comma }) => comma !== undefined);
  }

  apply({ removed, added }: EntryEdits): void {
    const { separatedBy, start, end, entries } = this.#list;
    const isOneLine = !this.#text.slice(start, end).includes("\n");
    if (separatedBy === "lines" && this.#text[end] === "}" && isOneLine && added.size > 0) {
      this.#expandBlock({ removed, added });
      return;
    }
    if (isOneLine && removed.size === entries.length && added.size === 0) {
      this.#draft.remove(start, skipSpace(this.#text, start, end));
      this.#draft.remove(trimSpace(this.#text, start, end), end);
    }
    let group: Group = { kept: undefined, texts: added.get(undefined) ?? [], isLast: false };
    for (const entry of entries) {
      if (removed.has(entry)) {
        this.#removeEntry(entry, group.kept);
      } else {
        this.#writeGroup(group);
        group = { kept: entry, texts: [], isLast: false };
      }
      for (const text of added.get(entry) ?? []) group.texts.push(text);
    }
    this.#writeGroup({ ...group, isLast: true });
  }

  /** Writes a group's new entries. The list keeps a trailing comma only if it had one. */
  #writeGroup(group: Group): void {
    const { kept, texts, isLast } = group;
    const endsInComma = this.#hasCommas && (!isLast || this.#list.entries.at(-1)?.comma !== undefined);
    const lineStart = texts.length > 0 ? this.#lineFor(kept) : undefined;
    if (lineStart === undefined) {
      if (texts.length > 0) this.#addInline(group);
      if (kept?.comma !== undefined && !endsInComma) this.#draft.remove(kept.comma, kept.comma + 1);
      return;
    }
    if (kept && this.#hasCommas && kept.comma === undefined) this.#draft.insert(kept.end, ",");
    const lines = texts.join(this.#hasCommas ? ",\n" : "\n") + (endsInComma ? "," : "");
    this.#draft.insert(lineStart, `${indented(lines, this.#indentFor(kept))}\n`);
  }

  /** Finds the line start at which to insert after `kept`, or before all entries. `undefined` means to insert inline. */
  #lineFor(kept: EntrySpan | undefined): number | undefined {
    if (kept) return this.#leadingComma() === undefined ? this.#lineAfter(kept) : undefined;
    const { separatedBy, start, end, entries } = this.#list;
    // The comments above the first item stay with it.
    const belowBracket = separatedBy === "commas" && entries.length > 0 ? this.#nextLine(start) : undefined;
    const next = entries[0]?.start ?? end;
    return belowBracket ?? (startsLine(this.#text, next) ? startOfLine(this.#text, next) : undefined);
  }

  #indentFor(kept: EntrySpan | undefined): string {
    const text = this.#text;
    const { start, end, entries } = this.#list;
    const [first] = entries;
    if (!first) return /[\]}]/.test(text.charAt(end)) ? indentAt(text, end) + this.#spacing.indent : "";
    const neighbour = kept ?? first;
    const isBesideBracket = startOfLine(text, neighbour.start) < start;
    const model = isBesideBracket ? entries.find((entry) => startsLine(text, entry.start)) : neighbour;
    if (model) return indentAt(text, model.start);
    return text.slice(startOfLine(text, start), first.start).replace(/\S/g, " ");
  }

  #addInline({ kept, texts, isLast }: Group): void {
    const { start, end, entries } = this.#list;
    const separator = this.#separatorAfter(kept);
    let at = kept?.end ?? entries[0]?.start ?? start;
    const indent = texts.some((text) => text.includes("\n")) ? indentAt(this.#text, at) : "";
    let text = texts.map((each) => hangingIndent(each, indent)).join(separator);
    if (kept) text = separator + text;
    else if (!isLast) text += separator;
    else if (start === end && this.#text[end] === "}")
      text = this.#spacing.padding + text + this.#spacing.padding;
    // In comma-first style, insert after the kept entry's comment, so that the two stay together.
    const nextLine = kept && separator.startsWith("\n") ? this.#nextLine(at) : undefined;
    if (nextLine !== undefined) at = nextLine - 1;
    this.#draft.insert(at, text);
  }

  #separatorAfter(kept: EntrySpan | undefined): string {
    const text = this.#text;
    const { separatedBy, start, entries } = this.#list;
    const [first, second] = entries;
    if (separatedBy === "lines") return `\n${indentAt(text, kept?.end ?? start)}`;
    const leadingComma = this.#leadingComma();
    if (leadingComma !== undefined) return `\n${leadingComma}`;
    // A list with one entry on each line may still have its closing bracket on the last entry's line.
    if (kept && kept === entries.at(-1) && startsLine(text, kept.start))
      return `,\n${indentAt(text, kept.start)}`;
    const gap = first?.comma !== undefined && second ? text.slice(first.comma, second.start) : "";
    return gap === "," || gap === ", " ? gap : this.#spacing.comma;
  }

  /** In comma-first style, returns the indent and comma that start each line after the first. */
  #leadingComma(): string | undefined {
    const second = this.#list.entries[1];
    if (!second || this.#commaBefore(second) === undefined) return undefined;
    return this.#text.slice(startOfLine(this.#text, second.start), second.start);
  }

  /** Finds the comma before an entry, if nothing else precedes the entry on its line. */
  #commaBefore({ start }: EntrySpan): number | undefined {
    const at = trimSpace(this.#text, 0, start) - 1;
    return this.#text[at] === "," && startsLine(this.#text, at) ? at : undefined;
  }

  /** Spreads a one-line HCL block over several lines, because `a { b = 1 }` can hold only one attribute. */
  #expandBlock({ removed, added }: EntryEdits): void {
    const text = this.#text;
    const { start, end, entries } = this.#list;
    const indent = indentAt(text, start);
    const inner = indent + this.#spacing.indent;
    const [only] = entries;
    if (only && removed.has(only)) this.#removeEntry(only, undefined);
    else if (only) this.#draft.replace(trimSpace(text, start, only.start), only.start, `\n${inner}`);
    const lines = indented([...added.values()].flat().join("\n"), inner);
    this.#draft.replace(trimSpace(text, start, end), end, `\n${lines}\n${indent}`);
  }

  /** Removes an entry and the comma after it. For the last entry, `#writeGroup` removes the comma before it. */
  #removeEntry(entry: EntrySpan, keptBefore: EntrySpan | undefined): void {
    const text = this.#text;
    const { start, end, comma } = entry;
    const isFirstOnLine =
      startsLine(text, start) || (comma === undefined && this.#commaBefore(entry) !== undefined);
    const nextLine = isFirstOnLine ? this.#lineAfter(entry) : undefined;
    if (nextLine !== undefined) {
      this.#draft.remove(startOfLine(text, start), nextLine);
      return;
    }
    // In comma-first style, the next entry moves up into this one's place.
    const isCommaBelow = comma !== undefined && this.#nextLine(end) === startOfLine(text, comma);
    if (isCommaBelow && startsLine(text, comma) && this.#nextLine(comma + 1) === undefined) {
      this.#draft.remove(start, skipSpace(text, comma + 1, text.length));
      return;
    }
    const isCommaNext = comma === skipSpace(text, end, text.length);
    if (comma !== undefined && !isCommaNext) this.#draft.remove(comma, comma + 1);
    const last = isCommaNext ? comma + 1 : end;
    // Also remove the whitespace on the side that separated the entry from the kept text.
    const sharesLine = keptBefore && !text.slice(keptBefore.end, start).includes("\n");
    if (sharesLine || this.#nextLine(last) !== undefined) this.#draft.remove(trimSpace(text, 0, start), last);
    else if (entry === this.#list.entries.at(-1)) this.#draft.remove(start, last);
    else this.#draft.remove(start, skipSpace(text, last, text.length));
  }

  /** Returns the start of the next line, if only a comma and comments follow the entry on its own line. */
  #lineAfter({ end, comma }: EntrySpan): number | undefined {
    if (comma === undefined) return this.#nextLine(end);
    return comma < startOfLineAfter(this.#text, end) ? this.#nextLine(comma + 1) : undefined;
  }

  #nextLine(at: number): number | undefined {
    REST_OF_LINE.lastIndex = at;
    const rest = REST_OF_LINE.exec(this.#text)?.[0];
    if (rest === undefined) return undefined;
    // In YAML, `//host` is an item rather than a comment.
    const isEntry =
      rest.trimStart().startsWith("/") &&
      this.#list.entries.some(({ start }) => start >= at && start < at + rest.length);
    return isEntry ? undefined : at + rest.length;
  }
}

/** Indents every line except the first and empty ones. */
export function hangingIndent(lines: string, indent: string): string {
  return lines.replace(/\n(?=[^\n])/g, `\n${indent}`);
}

function indented(lines: string, indent: string): string {
  return indent + hangingIndent(lines, indent);
}
