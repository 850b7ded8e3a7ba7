import { isRecord, MAX_DEPTH, stepsIn } from "@ini/base";
import type { Data, Field } from "../../layer/data.js";
import type { Driver, PlainData } from "../driver.js";
import { numberFrom, spelling } from "../scalars.js";

type Key = string | number;
type Holder = Record<Key, unknown>;

// Every number that might print otherwise than it is written, and whatever looks like one in a string.
const UNUSUAL_NUMBER = /[:,[]\s*((?:-0|-?\d+[.eE]|-?\d{16})[\d.eE+-]*)\s*(?=[,\]}])/g;

/**
 * Reads a map in strict JSON by `JSON.parse`. Gives nothing for a text that needs `decode`, the careful reader,
 * which also words every error, and finds the lines once one is asked for.
 */
export function readPlain(text: string, separator: string, decode: Driver["decode"]): PlainData | undefined {
  // The limit on a chain of references names only a line that is known already.
  if (text.includes("%(") || hasSpelledNumber(text)) return undefined;
  const parsed = parse(text);
  if (!isRecord(parsed)) return undefined;
  const { depth, hasDottedNames } = survey(parsed, separator);
  if (depth > MAX_DEPTH) return undefined;
  const file: File = { fields: [], absentSeparator: hasDottedNames ? undefined : separator };
  let lineAt: ReturnType<typeof locate> | undefined;
  return {
    data: dataOf(parsed, file),
    findLine(number) {
      lineAt ??= locate(text, decode);
      return lineAt((file.fields[number - 1] as ParsedField).path());
    },
  };
}

/** What the fields of one text share. */
interface File {
  /** Those made so far. Each has its place here in place of its line. */
  fields: ParsedField[];
  absentSeparator: string | undefined;
}

/** A field whose own fields are made when they are first asked for. */
class ParsedField implements Field {
  line: number;
  readonly absentSeparator: string | undefined;
  readonly #key: Key;
  readonly #value: unknown;
  readonly #file: File;
  readonly #parent: ParsedField | undefined;
  #data: Data | undefined;

  constructor(key: Key, value: unknown, file: File, parent: ParsedField | undefined) {
    this.line = -file.fields.push(this);
    this.absentSeparator = isRecord(value) ? file.absentSeparator : undefined;
    this.#key = key;
    this.#value = value;
    this.#file = file;
    this.#parent = parent;
  }

  get data(): Data {
    this.#data ??= dataOf(this.#value, this.#file, this);
    return this.#data;
  }

  path(): Key[] {
    return [...(this.#parent?.path() ?? []), this.#key];
  }
}

function dataOf(value: unknown, file: File, parent?: ParsedField): Data {
  if (typeof value !== "object" || value === null) return value as Data;
  if (Array.isArray(value)) return value.map((item, index) => new ParsedField(index, item, file, parent));
  const fields = new Map<string, Field>();
  for (const name of Object.keys(value)) {
    fields.set(name, new ParsedField(name, (value as Holder)[name], file, parent));
  }
  return fields;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function hasSpelledNumber(text: string): boolean {
  for (const [, token = ""] of text.matchAll(UNUSUAL_NUMBER)) {
    const number = numberFrom(token);
    if (typeof number === "bigint" || (!Number.isNaN(number) && spelling(number, token))) return true;
  }
  return false;
}

/** How many steps the longest path has, counted no further than the limit, and whether any name has several. */
function survey(top: object, separator: string): { depth: number; hasDottedNames: boolean } {
  const found = { depth: 0, hasDottedNames: false };
  // Maps tend to have the names of the one before, which need no second look.
  const undotted: string[] = [];
  const visit = (holder: object, above: number): void => {
    let at = 0;
    for (const name in holder) {
      let depth = above + 1;
      if (name !== undotted[at] && name.includes(separator)) {
        found.hasDottedNames = true;
        depth = above + stepsIn(name, separator).length;
      } else {
        undotted[at++] = name;
      }
      if (depth > found.depth) found.depth = depth;
      const value = (holder as Holder)[name];
      if (typeof value === "object" && value !== null && found.depth <= MAX_DEPTH) visit(value, depth);
    }
  };
  visit(top, 0);
  return found;
}

function locate(text: string, decode: Driver["decode"]): (path: Key[]) => number {
  const lines = new Map<unknown, Map<Key, number>>();
  const top = decode(text, (holder, key, line) => {
    lines.set(holder, (lines.get(holder) ?? new Map<Key, number>()).set(key, line));
  });
  return (path) => {
    const holder = path.slice(0, -1).reduce((at, key) => (at as Holder)[key], top);
    return lines.get(holder)?.get(path.at(-1) as Key) ?? 0;
  };
}
