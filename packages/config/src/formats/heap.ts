// Node aborts when the heap runs out. So before a large text is read or written, its need is estimated, roughly and on
// the high side, from the number of values in it.

import { formatLocation, getOwn, LimitError } from "@ini/parser/internal";

/** The measured peak of heap, in bytes, for each value of a format. */
interface HeapCost {
  read: number;
  write: number;
  /** Whether it has one value on each line, so that commas and brackets start no others. */
  isByLine?: boolean;
  /** Whether its library builds a quoted string one character at a time. */
  hasSlowStrings?: boolean;
}

const COSTS: Record<string, HeapCost> = {
  ini: { read: 600, write: 1800, isByLine: true },
  env: { read: 600, write: 1700, isByLine: true },
  properties: { read: 600, write: 1700, isByLine: true },
  // A .env file in `from`, whose variables are each matched to a key.
  variables: { read: 3200, write: 0, isByLine: true },
  json: { read: 600, write: 2000 },
  json5: { read: 600, write: 2000, hasSlowStrings: true },
  hcl: { read: 600, write: 2000 },
  toml: { read: 700, write: 4400 },
  yaml: { read: 1500, write: 3200, hasSlowStrings: true },
};
const OTHER_COST: HeapCost = { read: 800, write: 2500 };

const MIB = 2 ** 20;
const BYTES_PER_STRING_PIECE = 40;
const BYTES_PER_EDITED_LINE = 250;
// V8 gives up before the heap is full, once collecting stops paying.
const USABLE_SHARE = 0.85;

// A comment line, the start of any other line, a quoted string, or a separator that is not the line's last.
const TOKEN =
  /^[ \t]*(?:(#|;|\/\/).*|\[*([\w.-]+)|"[^"\\\n]*"|[^\s\]}])|(")[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[,[{](?![ \t]*$|[\]}])/gm;

/** Estimates the bytes of heap that it takes to read a text, which is in the heap already. */
export function needToRead(text: string, format: string): number {
  const cost = costOf(format);
  // Counting takes a good part of the time of reading, so it is left out where even the densest text would fit.
  const atMost =
    (cost.isByLine ? countOf(text, "\n") + countOf(text, "\r") + countOf(text, ".") : text.length / 2) *
    cost.read;
  if (atMost + text.length * 2 < heapLimit() / 4) return atMost + text.length * 2;
  return estimate(text, cost, cost.read) + text.length;
}

/** Estimates the heap for an edit, which reads the text, changes it, and reads the result back. */
export function needToEdit(text: string, format: string): number {
  const cost = costOf(format);
  return estimate(text, cost, cost.write) + countOf(text, "\n") * BYTES_PER_EDITED_LINE + text.length * 4;
}

export function needToWrite(values: number, format: string): number {
  return values * costOf(format).write;
}

/** The most that these bytes take as a string. */
export function needToDecode(bytes: Uint8Array): number {
  return bytes.length * (process.getBuiltinModule("node:buffer").isAscii(bytes) ? 1 : 2);
}

/** Throws a `LimitError` unless the heap has room for `need` more bytes. */
export function checkRoom(need: number, verb: "read" | "write", filename: string | undefined): void {
  if (need < MIB || heapLimit() === Infinity) return;
  const room = oldSpaceOf(heapLimit());
  const usable = room * USABLE_SHARE;
  const used = process.getBuiltinModule("node:v8").getHeapStatistics().used_heap_size;
  // Garbage counts as used, and must not be the reason for a refusal. V8 collects before the heap has grown to four
  // times what was alive, or has gone half of the way from there to its limit. So at least this much is alive.
  const alive = Math.max(used / 4, 2 * used - room);
  if (alive + need <= usable) return;
  const free = Math.floor(Math.max(usable - alive, 0) / MIB);
  const enough = Math.ceil((alive + need) / USABLE_SHARE / MIB / 64 + 0.5) * 64;
  throw new LimitError(
    `${formatLocation(filename)}: it takes about ${Math.ceil(need / MIB)} MiB of memory to ${verb}, and the heap has ${free} MiB to spare; start Node with --max-old-space-size=${enough}`,
  );
}

function costOf(format: string): HeapCost {
  return getOwn(COSTS, format) ?? OTHER_COST;
}

function estimate(text: string, { isByLine, hasSlowStrings }: HeapCost, bytesPerValue: number): number {
  let values = 0;
  let stringPieces = countOf(text, "\\") * 2;
  for (const [token, comment, name = "", quote] of text.matchAll(TOKEN)) {
    if (quote) stringPieces += hasSlowStrings ? token.length : 0;
    // Each dot in a name makes another level.
    else if (!comment && !(isByLine && /^[,[{]$/.test(token))) values += 1 + countOf(name, ".");
  }
  return values * bytesPerValue + stringPieces * BYTES_PER_STRING_PIECE;
}

function heapLimit(): number {
  return process.getBuiltinModule("node:v8")?.getHeapStatistics?.().heap_size_limit || Infinity;
}

/** The heap's limit without the young generation, where nothing stays. V8 does not report its size. */
function oldSpaceOf(limit: number): number {
  const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(" ")}`;
  const stated = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  const { resourceLimits } = process.getBuiltinModule("node:worker_threads");
  const size = Number(stated ?? resourceLimits?.maxOldGenerationSizeMb) * MIB;
  return size > 0 && size < limit ? size : limit - Math.min(48 * MIB, limit / 4);
}

function countOf(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
