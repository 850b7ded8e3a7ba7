import { addTo, isRecord, limitError, type ParseError, quote, setOwn } from "@ini/parser/internal";
import castArray from "lodash-es/castArray.js";
import { isAlias, isMap, isScalar, isSeq, type LineCounter, type ParsedNode, type YAMLMap } from "yaml";
import type { FieldAnnotation, MarkLine } from "../../driver.js";
import { exact, spelling, syntaxError } from "../../scalars.js";

const MAX_ALIASED_VALUES = 100_000;
const ALIASED_PER_WRITTEN_VALUE = 10;
// A no-break space where a plain one would be syntax: at either end, after a colon or after a list's dash.
const MISPLACED_NO_BREAK_SPACE = /^\u00a0|\u00a0$|:\u00a0|^-\u00a0/;

const KNOWN_TAG =
  /^(?:!|tag:yaml\.org,2002:(?:str|int|float|bool|null|map|seq|binary|timestamp|set|omap|pairs|merge))$/;

/** A field's metadata: its annotation, the source text of a number, and its syntax node. */
type FieldMetadata = Omit<FieldAnnotation, "path"> & { written: string | undefined; node: unknown };

/** Whether a tag is one that YAML itself does not define, such as `!Ref`. */
export function isCustomTag(tag: string | undefined): tag is string {
  return tag !== undefined && !KNOWN_TAG.test(tag);
}

/** Turns a document's nodes into data: anchors, aliases and merge keys included. */
export class DataBuilder {
  readonly #lines: LineCounter;
  readonly #markLine: MarkLine | undefined;
  readonly #anchors = new Map<string, { value: unknown; size: number; node: ParsedNode }>();
  /** The metadata of each map's or list's fields. A field that has only a line number is left out. */
  readonly #metadata = new Map<unknown, Map<string | number, FieldMetadata>>();
  readonly #keepsNodes: boolean;
  #size = 0;
  #aliased = 0;

  /** `keepsNodes` records metadata for every field, which `aliasGroupsIn` needs. */
  constructor(lines: LineCounter, markLine: MarkLine | undefined, keepsNodes = false) {
    this.#keepsNodes = keepsNodes;
    this.#lines = lines;
    this.#markLine = markLine;
  }

  errorAt(node: ParsedNode, message: string): ParseError {
    const { line, col } = this.#lines.linePos(node.range[0]);
    return syntaxError(line, col, message);
  }

  build(node: ParsedNode | null): unknown {
    if (node === null) return null;
    if (isAlias(node)) return this.#alias(node, node.source);
    const before = this.#size;
    this.#size++;
    let value: unknown;
    if (isMap(node)) value = this.#map(node);
    else if (isSeq(node)) value = this.list(node.items);
    else value = this.#scalar(node, node.value);
    if (node.anchor) this.#anchors.set(node.anchor, { value, size: this.#size - before, node });
    return value;
  }

  /** Groups the paths that share one node through an alias or a merge key. */
  aliasGroupsIn(data: unknown): FieldAnnotation["path"][][] {
    const paths = new Map<unknown, Set<FieldAnnotation["path"]>>();
    for (const { node, path } of this.metadataIn(data)) if (node) addTo(paths, node, path);
    return [...paths.values()].filter(({ size }) => size > 1).map((each) => [...each]);
  }

  /** Lists the recorded metadata of all fields in data that this builder returned. */
  metadataIn(data: unknown, above: FieldAnnotation["path"] = []): (FieldMetadata & FieldAnnotation)[] {
    if (!Array.isArray(data) && !isRecord(data)) return [];
    const fields: [string | number, unknown][] = Array.isArray(data)
      ? [...data.entries()]
      : Object.entries(data);
    return fields.flatMap(([key, value]) => {
      const path = [...above, key];
      const metadata = this.#metadata.get(data)?.get(key);
      return [...(metadata ? [{ ...metadata, path }] : []), ...this.metadataIn(value, path)];
    });
  }

  /** Resolves an alias to its anchor's node. Any other node is returned as it is. */
  #resolve(node: ParsedNode | null): ParsedNode | null | undefined {
    return isAlias(node) ? this.#anchors.get(node.source)?.node : node;
  }

  #text(node: ParsedNode | null): string | undefined {
    const source = this.#resolve(node);
    return isScalar(source) ? source.source : undefined;
  }

  #line(node: ParsedNode): number {
    return this.#lines.linePos(node.range[0]).line;
  }

  #alias(node: ParsedNode, name: string): unknown {
    const anchor = this.#anchors.get(name);
    if (!anchor) {
      throw this.errorAt(node, "the alias has no finished anchor above it; quote a value that starts with *");
    }
    this.#size += anchor.size;
    this.#aliased += anchor.size;
    const written = this.#size - this.#aliased;
    if (this.#aliased <= MAX_ALIASED_VALUES + ALIASED_PER_WRITTEN_VALUE * written) return anchor.value;
    throw limitError(undefined, this.#line(node), "aliases repeat too many values");
  }

  #scalar(node: ParsedNode & { type?: string; source?: string }, value: unknown): unknown {
    if (node.type === "PLAIN" && MISPLACED_NO_BREAK_SPACE.test(node.source ?? "")) {
      throw this.errorAt(node, "YAML reads a no-break space as text; use a plain space, or quote the value");
    }
    if (isCustomTag(node.tag)) return `${shortTag(node.tag)} ${node.source ?? ""}`.trimEnd();
    return typeof value === "bigint" ? exact(value) : value;
  }

  list(items: ParsedNode[]): unknown[] {
    const list: unknown[] = [];
    for (const item of items) {
      if (!item.range) {
        throw syntaxError(1, 1, "ordered maps and pairs are not configuration data; use a plain map");
      }
      const value = this.build(item);
      this.#mark(list, list.length, this.#metadataOf(item, value, item));
      list.push(value);
    }
    return list;
  }

  #map(node: YAMLMap.Parsed): Record<string, unknown> {
    const map: Record<string, unknown> = {};
    const written = new Set<string>();
    for (const { key, value } of node.items) {
      const keyValue = this.build(key);
      if (typeof keyValue === "object" && !isScalar(key)) {
        throw this.errorAt(key, "a key must be text; quote a value that has {{ or [");
      }
      // A key is its text: `1.10:` and `on:` keep their spelling.
      const name = isScalar(key) ? key.source : (spelling(keyValue, this.#text(key)) ?? String(keyValue));
      const isMergeKey = name === "<<" && isScalar(key) && key.type === "PLAIN" && !isCustomTag(value?.tag);
      if (isMergeKey) {
        this.#merge(map, key, this.build(value));
        continue;
      }
      if (written.has(name)) throw this.errorAt(key, `duplicate key ${quote(name)}`);
      written.add(name);
      setOwn(map, name, this.build(value));
      this.#mark(map, name, this.#metadataOf(value, map[name], key));
    }
    return map;
  }

  #merge(map: Record<string, unknown>, key: ParsedNode, merged: unknown): void {
    for (const source of castArray(merged)) {
      if (!isRecord(source)) throw this.errorAt(key, "<< merges a map, or a list of maps");
      for (const [name, value] of Object.entries(source)) {
        if (Object.hasOwn(map, name)) continue;
        setOwn(map, name, value);
        const { written, tag, node } = this.#metadata.get(source)?.get(name) ?? {};
        this.#mark(map, name, { line: this.#line(key), written, tag, node, isAliased: true });
      }
    }
  }

  /** Builds a value's metadata. The line number is taken from `start`. */
  #metadataOf(node: ParsedNode | null, value: unknown, start: ParsedNode): FieldMetadata {
    const tag = this.#resolve(node)?.tag;
    return {
      line: this.#line(start),
      written: spelling(value, this.#text(node)),
      tag: isCustomTag(tag) ? shortTag(tag) : undefined,
      isAliased: isAlias(node),
      node: this.#resolve(node),
    };
  }

  #mark(container: object, key: string | number, metadata: FieldMetadata): void {
    this.#markLine?.(container, key, metadata.line, metadata.written);
    const byKey = this.#metadata.get(container);
    if (this.#keepsNodes || metadata.written || metadata.tag || metadata.isAliased)
      this.#metadata.set(container, (byKey ?? new Map()).set(key, metadata));
    else byKey?.delete(key);
  }
}

function shortTag(tag: string): string {
  return tag.replace("tag:yaml.org,2002:", "!!");
}
