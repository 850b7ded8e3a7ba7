import { indentAt, skipSpace, startOfLine, startOfLineAfter, trimSpace } from "@ini/base";
import type { Draft } from "./draft.js";

/** Entries that follow each other: a body's lines, or what is between a pair of brackets. */
export interface Run {
  /** An object may part its entries by line breaks alone, and a list may not. */
  kind: "lines" | "list" | "object";
  start: number;
  end: number;
  entries: Entry[];
}

/** A key with its value, an item or a block. */
export interface Entry {
  run: Run;
  start: number;
  end: number;
  /** Where its key ends and its value starts. For an item or a block, both are `start`. */
  keyEnd: number;
  valueStart: number;
  /** Where the comma after it is. */
  comma?: number | undefined;
}

interface Plan {
  removed: Set<Entry>;
  /** New entries, by the entry that they follow. */
  added: Map<Entry | undefined, string[]>;
}

// Blanks and comments, up to the end of the line.
const REST_OF_LINE = /(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:(?:#|\/\/)[^\n]*)?\n/y;

/** A key and the sign after it, spaced as its neighbour's is. */
export function assignment(text: string, key: string, neighbour: Entry | undefined): string {
  const gap = neighbour ? text.slice(neighbour.keyEnd, neighbour.valueStart) : "";
  const [, before = " ", sign = "= "] = /^([ \t]*)([=:][ \t]?)[ \t]*$/.exec(gap) ?? [];
  if (!neighbour || before.length < 2) return key + before + sign;
  return `${key.padEnd(neighbour.keyEnd - neighbour.start + before.length - 1)} ${sign}`;
}

/** Adds entries to runs and removes them, and sees to the commas, indents and line breaks. */
export class Runs {
  readonly #draft: Draft;
  readonly #text: string;
  readonly #plans = new Map<Run, Plan>();

  constructor(draft: Draft) {
    this.#draft = draft;
    this.#text = draft.text;
  }

  remove(entry: Entry): void {
    this.#planOf(entry.run).removed.add(entry);
  }

  /** Without `after`, the new entry comes first. */
  add(run: Run, after: Entry | undefined, text: string): void {
    const { added } = this.#planOf(run);
    const texts = added.get(after) ?? [];
    texts.push(text);
    added.set(after, texts);
  }

  /** Puts all that was planned into the draft. */
  finish(): void {
    for (const [run, plan] of this.#plans) this.#splice(run, plan);
  }

  #planOf(run: Run): Plan {
    const plan = this.#plans.get(run) ?? { removed: new Set(), added: new Map() };
    this.#plans.set(run, plan);
    return plan;
  }

  #splice(run: Run, { removed, added }: Plan): void {
    const { entries } = run;
    const lastKept = entries.findLast((entry) => !removed.has(entry));
    const isOneLine = !this.#text.slice(run.start, run.end).includes("\n");
    const isBlock = run.kind === "lines" && this.#text[run.end] === "}";
    if (isBlock && isOneLine && added.size > 0) {
      this.#unfold(run, { removed, added });
      return;
    }
    if (isOneLine && !lastKept && added.size === 0) {
      this.#draft.replace(run.start, skipSpace(this.#text, run.start, run.end), "");
    }
    const hasCommas = run.kind === "list" || entries.some(({ comma }) => comma !== undefined);
    const hasFinalComma = entries.at(-1)?.comma !== undefined;
    // Each entry that stays, with the new ones that follow it.
    const groups = [{ kept: undefined as Entry | undefined, texts: added.get(undefined) ?? [] }];
    for (const entry of entries) {
      if (removed.has(entry)) this.#cut(entry, groups.at(-1)?.kept);
      else groups.push({ kept: entry, texts: [] });
      for (const text of added.get(entry) ?? []) groups.at(-1)?.texts.push(text);
    }
    for (const { kept, texts } of groups) {
      const endsInComma = hasCommas && (kept !== lastKept || hasFinalComma);
      const lineStart = this.#lineFor(run, kept);
      if (texts.length > 0 && lineStart !== undefined) {
        if (kept && hasCommas && kept.comma === undefined) this.#draft.insert(kept.end, ",");
        const indent = this.#indentFor(run, kept);
        const lines = texts.join(hasCommas ? ",\n" : "\n") + (endsInComma ? "," : "");
        this.#draft.insert(lineStart, `${indented(lines, indent)}\n`);
        continue;
      }
      if (texts.length > 0) this.#addInline(run, kept, texts, { isLast: kept === lastKept });
      if (kept?.comma !== undefined && !endsInComma) this.#draft.replace(kept.comma, kept.comma + 1, "");
    }
  }

  /** Where new lines after an entry, or before all entries, go. Nothing if entries share their lines there. */
  #lineFor(run: Run, kept: Entry | undefined): number | undefined {
    if (kept) return this.#startsLine(kept.start) ? this.#lineAfter(kept) : undefined;
    const [first] = run.entries;
    if (!first) return this.#startsLine(run.end) ? startOfLine(this.#text, run.end) : undefined;
    if (!this.#startsLine(first.start) || this.#lineAfter(first) === undefined) return undefined;
    // The comments above the first item stay with it.
    return (run.kind === "list" && this.#nextLine(run.start)) || startOfLine(this.#text, first.start);
  }

  #indentFor(run: Run, kept: Entry | undefined): string {
    const neighbour = kept ?? run.entries[0];
    if (neighbour) return indentAt(this.#text, neighbour.start);
    return /[\]}]/.test(this.#text.charAt(run.end)) ? `${indentAt(this.#text, run.end)}  ` : "";
  }

  #addInline(run: Run, kept: Entry | undefined, texts: string[], { isLast }: { isLast: boolean }): void {
    const [first, second] = run.entries;
    const isTight = first?.comma !== undefined && second?.start === first.comma + 1;
    const comma = isTight ? "," : ", ";
    const separator = run.kind === "lines" ? "\n" : comma;
    const at = kept?.end ?? first?.start ?? run.start;
    let text = texts.join(separator);
    if (kept) text = separator + text;
    else if (!isLast) text += separator;
    else if (run.start === run.end && this.#text[run.end] === "}") text = ` ${text} `;
    if (text.includes("\n")) text = text.replaceAll("\n", `\n${indentAt(this.#text, at)}`);
    this.#draft.insert(at, text);
  }

  /** A block on one line may hold only one attribute, so it gets a line for each. */
  #unfold(run: Run, { removed, added }: Plan): void {
    const text = this.#text;
    const indent = indentAt(text, run.start);
    const [only] = run.entries;
    if (only && removed.has(only)) {
      this.#cut(only, undefined);
    } else if (only) {
      this.#draft.replace(trimSpace(text, run.start, only.start), only.start, `\n${indent}  `);
    }
    const lines = indented([...added.values()].flat().join("\n"), `${indent}  `);
    this.#draft.replace(trimSpace(text, run.start, run.end), run.end, `\n${lines}\n${indent}`);
  }

  #cut(entry: Entry, keptBefore: Entry | undefined): void {
    const text = this.#text;
    const { start, end, comma } = entry;
    const nextLine = this.#startsLine(start) ? this.#lineAfter(entry) : undefined;
    if (nextLine !== undefined) {
      this.#draft.replace(startOfLine(text, start), nextLine, "");
      return;
    }
    const isCommaNext = comma === skipSpace(text, end, text.length);
    if (comma !== undefined && !isCommaNext) this.#draft.replace(comma, comma + 1, "");
    const last = isCommaNext ? comma + 1 : end;
    // The blanks go on the side where they parted it from what stays.
    if (keptBefore && !text.slice(keptBefore.end, start).includes("\n")) {
      this.#draft.replace(trimSpace(text, 0, start), last, "");
    } else {
      this.#draft.replace(start, skipSpace(text, last, text.length), "");
    }
  }

  #startsLine(at: number): boolean {
    const start = trimSpace(this.#text, 0, at);
    return start === 0 || this.#text[start - 1] === "\n";
  }

  /** The start of the next line, if the entry and its comma end theirs. */
  #lineAfter({ end, comma }: Entry): number | undefined {
    if (comma === undefined) return this.#nextLine(end);
    return comma < startOfLineAfter(this.#text, end) ? this.#nextLine(comma + 1) : undefined;
  }

  #nextLine(at: number): number | undefined {
    REST_OF_LINE.lastIndex = at;
    return REST_OF_LINE.test(this.#text) ? REST_OF_LINE.lastIndex : undefined;
  }
}

function indented(lines: string, indent: string): string {
  return lines.replace(/(?<=^|\n)(?=[^\n])/g, indent);
}
