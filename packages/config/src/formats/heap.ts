import { formatLocation, LimitError } from "@ini/parser/internal";

/** What in a text takes memory, besides its length. */
interface Counts {
  /** Keys, sections and the items of lists. */
  values: number;
  /** The pieces that strings are joined from. */
  pieces: number;
  lines: number;
}

/** A format's measured peak, in bytes for each value, and how to count its values. */
interface Cost {
  read: number;
  write: number;
  count(text: string): Counts;
}

/** How a format with brackets is written. */
interface Syntax {
  /** Finds each comment, quote, name, mark and line break. */
  tokens: RegExp;
  /** The quotes whose strings its library joins one character at a time. */
  slowQuotes?: string;
}

const MIB = 2 ** 20;
const PIECE_BYTES = 36;
const EDITED_LINE_BYTES = 250;
// V8 gives up before the heap is full, once collecting stops paying.
const USABLE_SHARE = 0.85;

function costOf(format: string): Cost {
  const lines = (dottedName: RegExp) => (text: string) => countLines(text, dottedName);
  const nested =
    (tokens: RegExp, slowQuotes = "") =>
    (text: string) =>
      countNested(text, { tokens, slowQuotes });
  const json = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|[\w.+-]+|\S/g;
  const toml =
    /#.*|^\[+[\w-]+|'''[\s\S]*?(?:'''|(?![\s\S]))|"""[\s\S]*?(?:"""|(?![\s\S]))|\.(?!\d+[ \t]*(?:[,}#]|$))|[\w-]+|[^ \t.]/gm;
  const hcl = /(?:#|\/\/).*|\/\*[\s\S]*?(?:\*\/|$)|<<-?(\w+)[\s\S]*?(?:\n[ \t]*\1\b|$)|[\w.-]+|[^ \t]/g;
  const yaml = /(?<!\S)#.*|[|>][\d+-]*$|[-:](?!\S)|[^\s"',[\]{}:][^\r\n,[\]{}:]*|[^ \t]/gm;
  const costs: Record<string, Cost> = {
    ini: { read: 560, write: 1550, count: lines(/^\[[^\]]*/) },
    env: { read: 580, write: 1400, count: lines(/^[^=]*/) },
    properties: { read: 560, write: 1400, count: lines(/^[^=:]*/) },
    json: { read: 570, write: 1800, count: nested(json) },
    json5: { read: 600, write: 1800, count: nested(json, `"'`) },
    toml: { read: 600, write: 4200, count: nested(toml) },
    hcl: { read: 570, write: 1700, count: nested(hcl) },
    yaml: { read: 1200, write: 2700, count: nested(yaml, '"') },
  };
  return Object.hasOwn(costs, format)
    ? (costs[format] as Cost)
    : { read: 800, write: 2200, count: nested(/#.*|[\w.-]+|[^ \t]/g) };
}

/** About how many bytes of heap it takes to read a text, which is in the heap already. */
export function needToRead(text: string, format: string): number {
  const cost = costOf(format);
  // Counting takes a good part of the time of reading, so it is left out where even the densest text would fit.
  const isByLine = ["ini", "env", "properties"].includes(format);
  const marks = isByLine
    ? ["\n", "\r", ".", "\\"].reduce((sum, mark) => sum + occurrences(text, mark), 1)
    : text.length / 2;
  const atMost = marks * (cost.read + 2 * PIECE_BYTES) + text.length * 2;
  if (atMost < (heapLimit() ?? Infinity) / 4) return atMost;
  const { values, pieces, lines } = cost.count(text);
  // A name with dots is long and is indexed apart. Dots beyond a few for each value are in strings.
  const dots = Math.min(occurrences(text, "."), values * 8);
  return values * cost.read + (pieces + dots) * PIECE_BYTES + lines * 16 + sizeOf(text);
}

/** The same for an edit, which reads the text, changes it, and reads the result back. */
export function needToEdit(text: string, format: string): number {
  const cost = costOf(format);
  const { values, pieces, lines } = cost.count(text);
  return values * cost.write + pieces * PIECE_BYTES * 3 + lines * EDITED_LINE_BYTES + sizeOf(text) * 4;
}

/** The same for writing out this many values. */
export function needToWrite(values: number, format: string): number {
  return values * costOf(format).write;
}

/** The most that these bytes take as a string. */
export function needToDecode(bytes: Uint8Array): number {
  return bytes.length * (globalThis.process?.getBuiltinModule?.("node:buffer").isAscii(bytes) ? 1 : 2);
}

/** Throws a `LimitError` unless the heap has room for `need` more bytes. Running out would abort the process. */
export function checkRoom(need: number, verb: "read" | "write", filename: string | undefined): void {
  if (need < MIB) return;
  const limit = heapLimit();
  if (!limit) return;
  const room = oldSpaceOf(limit);
  const usable = room * USABLE_SHARE;
  const used = process.getBuiltinModule("node:v8").getHeapStatistics().used_heap_size;
  // Garbage counts as used, and must not be the reason for a refusal. V8 collects before the heap has grown to four
  // times what was alive, or has gone half of the way from there to its limit. So at least this much is alive.
  const held = Math.max(used / 4, 2 * used - room);
  if (held + need <= usable) return;
  const free = Math.floor(Math.max(usable - held, 0) / MIB);
  const enough = Math.ceil((held + need) / USABLE_SHARE / MIB / 64 + 0.5) * 64;
  throw new LimitError(
    `${formatLocation(filename)}: it takes about ${Math.ceil(need / MIB)} MiB of memory to ${verb}, and the heap has ${free} MiB to spare; start Node with --max-old-space-size=${enough}`,
  );
}

function heapLimit(): number | undefined {
  return globalThis.process?.getBuiltinModule?.("node:v8")?.getHeapStatistics?.().heap_size_limit;
}

/** The heap's limit less the young generation, where nothing stays. V8 does not tell its size. */
function oldSpaceOf(limit: number): number {
  const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(" ")}`;
  const stated = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  const { resourceLimits } = process.getBuiltinModule("node:worker_threads");
  const size = Number(stated ?? resourceLimits?.maxOldGenerationSizeMb) * MIB;
  return size > 0 && size < limit ? size : limit - Math.min(48 * MIB, limit / 4);
}

function sizeOf(text: string): number {
  return text.length * (/[\u0100-\uffff]/.test(text) ? 2 : 1);
}

function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) count++;
  return count;
}

/** Counts a format with a value on each line. `dottedName` finds the part of a line whose dots make levels. */
function countLines(text: string, dottedName: RegExp): Counts {
  const counts = { values: 0, pieces: occurrences(text, "\\") * 2, lines: 0 };
  for (const [line] of text.matchAll(/\S[^\r\n]*/g)) {
    counts.lines++;
    if (/^(?:[#;]|!(?!include))/.test(line)) continue;
    counts.values += 1 + occurrences(dottedName.exec(line)?.[0] ?? "", ".");
  }
  return counts;
}

/** Counts a format with brackets: a value starts at the first token after each separator. */
function countNested(text: string, { tokens, slowQuotes }: Syntax): Counts {
  const counts = { values: 0, pieces: occurrences(text, "\\") * 2, lines: occurrences(text, "\n") };
  let isAtStart = true;
  let isInItem = false;
  let followsName = false;
  const mostValues = (heapLimit() ?? Infinity) / 500;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    // No format fits this many, so the rest is only guessed at, for the message.
    if (counts.values > mostValues) return { ...counts, values: (counts.values * text.length) / match.index };
    const [token] = match;
    if (/^(?:[#\]}]|\/[/*])/.test(token)) continue;
    const isSeparator = token.length === 1 && ",.\r\n".includes(token);
    // YAML's `- name: value` is an item and a key.
    const isItemKey: boolean = isInItem && (token === ":" || token === "-");
    // Each label of an HCL block is a level.
    const isName = /^[\w"]/.test(token);
    const isLabel = isName && followsName && text[match.index - 1] !== ".";
    followsName = isName;
    if ((isAtStart && !isSeparator) || isItemKey || isLabel) counts.values++;
    isInItem = token === "-" || (isInItem && !isSeparator && !isItemKey);
    isAtStart = isSeparator || token === "{" || token === "[";
    if (token === '"' || token === "'") {
      tokens.lastIndex = endOfString(text, match.index);
      if (slowQuotes?.includes(token)) counts.pieces += longLength(tokens.lastIndex - match.index);
    } else if (/^[|>]/.test(token) && slowQuotes === '"') {
      tokens.lastIndex = endOfBlock(text, match.index, counts);
    }
  }
  return counts;
}

/** V8 copies a short string as it grows, and keeps every piece of a longer one. */
function longLength(length: number): number {
  return Math.max(length - 13, 0);
}

function endOfString(text: string, start: number): number {
  const quote = text[start];
  let at = start + 1;
  // A backslash in single quotes may be plain text, and a string that ends too early only counts for more.
  while (at < text.length && text[at] !== quote) at += quote === '"' && text[at] === "\\" ? 2 : 1;
  return at + 1;
}

/** The end of a YAML block of text, whose lines are pieces and not values. */
function endOfBlock(text: string, start: number, counts: Counts): number {
  const header = text.slice(text.lastIndexOf("\n", start) + 1, start);
  const indent = header.search(/[^ -]|$/);
  const lines = /\n( *)\S/g;
  lines.lastIndex = start;
  for (let line = lines.exec(text); line; line = lines.exec(text)) {
    if ((line[1] as string).length <= indent) return line.index;
    counts.pieces += 8;
  }
  return text.length;
}
