import { isRecord, limitError, type ParseError, quote, setOwn } from "@ini/base";
import castArray from "lodash-es/castArray.js";
import { isAlias, isMap, isScalar, isSeq, type LineCounter, type ParsedNode, type YAMLMap } from "yaml";
import type { MarkLine } from "../../driver.js";
import { exact, spelling, syntaxError } from "../../scalars.js";

const MAX_ALIASED_VALUES = 100_000;
const ALIASED_PER_WRITTEN_VALUE = 10;
// A no-break space where a plain one would be syntax: at either end, after a colon or after a list's dash.
const MISPLACED_NO_BREAK_SPACE = /^\u00a0|\u00a0$|:\u00a0|^-\u00a0/;

/** Turns a document's nodes into data: anchors, aliases and merge keys included. */
export class Values {
  readonly #lines: LineCounter;
  readonly #markLine: MarkLine | undefined;
  readonly #anchors = new Map<string, { value: unknown; size: number; text: string | undefined }>();
  /** The text of each map's numbers, for the maps that merge it. */
  readonly #spellings = new Map<object, Map<string, string | undefined>>();
  #size = 0;
  #aliased = 0;

  constructor(lines: LineCounter, markLine: MarkLine | undefined) {
    this.#lines = lines;
    this.#markLine = markLine;
  }

  fault(node: ParsedNode, message: string): ParseError {
    const { line, col } = this.#lines.linePos(node.range[0]);
    return syntaxError(line, col, message);
  }

  of(node: ParsedNode | null): unknown {
    if (node === null) return null;
    if (isAlias(node)) return this.#alias(node, node.source);
    const before = this.#size;
    this.#size++;
    let value: unknown;
    if (isMap(node)) value = this.#map(node);
    else if (isSeq(node)) value = this.#list(node.items);
    else value = this.#scalar(node, node.value);
    if (node.anchor)
      this.#anchors.set(node.anchor, { value, size: this.#size - before, text: this.#text(node) });
    return value;
  }

  /** The text of a scalar, or of the scalar that an alias repeats. */
  #text(node: ParsedNode | null): string | undefined {
    if (isAlias(node)) return this.#anchors.get(node.source)?.text;
    return isScalar(node) ? node.source : undefined;
  }

  #line(node: ParsedNode): number {
    return this.#lines.linePos(node.range[0]).line;
  }

  #alias(node: ParsedNode, name: string): unknown {
    const anchor = this.#anchors.get(name);
    if (!anchor) {
      throw this.fault(node, "the alias has no finished anchor above it; quote a value that starts with *");
    }
    this.#size += anchor.size;
    this.#aliased += anchor.size;
    const written = this.#size - this.#aliased;
    if (this.#aliased <= MAX_ALIASED_VALUES + ALIASED_PER_WRITTEN_VALUE * written) return anchor.value;
    throw limitError(undefined, this.#line(node), "aliases repeat too many values");
  }

  #scalar(node: ParsedNode & { type?: string; source?: string }, value: unknown): unknown {
    if (node.type === "PLAIN" && MISPLACED_NO_BREAK_SPACE.test(node.source ?? "")) {
      throw this.fault(node, "YAML reads a no-break space as text; use a plain space, or quote the value");
    }
    // Binary data stays its base64 text, without the white space.
    if (value instanceof Uint8Array) return node.source?.replace(/\s/g, "");
    return typeof value === "bigint" ? exact(value) : value;
  }

  #list(items: ParsedNode[]): unknown[] {
    const list: unknown[] = [];
    for (const item of items) {
      if (!item.range) {
        throw syntaxError(1, 1, "ordered maps and pairs are not configuration data; use a plain map");
      }
      const value = this.of(item);
      this.#markLine?.(list, list.length, this.#line(item), spelling(value, this.#text(item)));
      list.push(value);
    }
    return list;
  }

  #map(node: YAMLMap.Parsed): Record<string, unknown> {
    const map: Record<string, unknown> = {};
    const written = new Set<string>();
    for (const { key, value } of node.items) {
      const keyValue = this.of(key);
      if (typeof keyValue === "object" && !isScalar(key)) {
        throw this.fault(key, "a key must be text; quote a value that has {{ or [");
      }
      // A key is its text: `1.10:` and `on:` keep their spelling.
      const name = isScalar(key) ? key.source : (spelling(keyValue, this.#text(key)) ?? String(keyValue));
      const isMergeKey = name === "<<" && isScalar(key) && key.type === "PLAIN";
      if (isMergeKey) {
        this.#merge(map, key, this.of(value));
        continue;
      }
      if (written.has(name)) throw this.fault(key, `duplicate key ${quote(name)}`);
      written.add(name);
      setOwn(map, name, this.of(value));
      this.#mark(map, name, key, spelling(map[name], this.#text(value)));
    }
    return map;
  }

  #merge(map: Record<string, unknown>, key: ParsedNode, merged: unknown): void {
    for (const source of castArray(merged)) {
      if (!isRecord(source)) throw this.fault(key, "<< merges a map, or a list of maps");
      for (const [name, value] of Object.entries(source)) {
        if (Object.hasOwn(map, name)) continue;
        setOwn(map, name, value);
        this.#mark(map, name, key, this.#spellings.get(source)?.get(name));
      }
    }
  }

  #mark(map: object, name: string, key: ParsedNode, written: string | undefined): void {
    this.#markLine?.(map, name, this.#line(key), written);
    if (written && !this.#spellings.has(map)) this.#spellings.set(map, new Map());
    this.#spellings.get(map)?.set(name, written);
  }
}
