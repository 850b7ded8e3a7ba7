// Handles files that mix two encodings, which happens when two tools have written to them.

// The next two patterns match a binary string, which has one character for each byte.
const HIGH_BYTES = /[\x80-\xff]+/g;
const SEQUENCE_OR_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
// Some Windows-1252 text, such as `ß“` at the end of a word, is valid UTF-8 by chance and gives a non-Latin letter.
const VALID_BY_CHANCE = /^[a-z][\xc9-\xdf].$/i;
const FIRST_SURROGATE = 0xdc00;
// An optional byte-order mark, and then three ASCII characters in UTF-16, all read as UTF-8.
const UTF_16 = /\ufffd{0,2}(?:[^\0]\0){3}/;

/** Decodes UTF-8, escaping each invalid byte xx as U+DCxx. Returns `undefined` if there is no sign of UTF-8. */
export function escapeInvalidBytes(bytes: Uint8Array): string | undefined {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const asUtf8 = (run: string): string | undefined => {
    const text = decoder.decode(Uint8Array.from(run, (byte) => byte.charCodeAt(0)));
    return text.includes("\ufffd") ? undefined : text;
  };
  const asSurrogates = (run: string): string =>
    Array.from(run, (byte) => String.fromCharCode(FIRST_SURROGATE + byte.charCodeAt(0))).join("");

  const binary = new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
  for (const { 0: run, index } of binary.matchAll(HIGH_BYTES)) {
    if (!asUtf8(run) || VALID_BY_CHANCE.test(binary.charAt(index - 1) + run)) continue;
    return binary.replace(SEQUENCE_OR_BYTE, (sequence) => asUtf8(sequence) ?? asSurrogates(sequence));
  }
  return undefined;
}

/** Where UTF-16 starts in text that was read as UTF-8, if lines of UTF-8 come before it. */
export function startOfUtf16(text: string): number | undefined {
  const start = text.search(UTF_16);
  if (start <= 0) return undefined;
  const before = text.slice(0, start);
  const isUtf8 = !before.includes("\0") && !before.includes("\ufffd");
  // The bytes of a first word in UTF-16 may be valid too, but they make no whole line or assignment.
  return isUtf8 && /\n$|\w ?=/.test(before) ? start : undefined;
}

/** A decoded line, and the same line with its invalid bytes escaped as lone surrogates. */
interface DecodedLine {
  text: string;
  escapedText: string;
}

const AFTER_LINE_BREAK = /(?<=[\r\n])/;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

/** Encodes an edited text as UTF-8, and restores the original's invalid bytes in the parts that did not change. */
export function encodeKeepingInvalidBytes(edited: string, original: string, escapedText: string): Uint8Array {
  const escapedLines = escapedText.split(AFTER_LINE_BREAK);
  const unused = new Map<string, DecodedLine[]>();
  for (const [index, text] of original.split(AFTER_LINE_BREAK).entries()) {
    const equalLines = unused.get(text) ?? [];
    equalLines.push({ text, escapedText: escapedLines[index] ?? text });
    unused.set(text, equalLines);
  }
  for (const equalLines of unused.values()) equalLines.reverse();

  const lines = edited.split(AFTER_LINE_BREAK);
  const untouched = lines.map((text) => unused.get(text)?.pop());
  const changed = [...unused.values()].flat().filter((line) => line.text !== line.escapedText);
  return toBytes(
    lines.map((text, index) => untouched[index]?.escapedText ?? restoreInvalidBytes(text, changed)).join(""),
  );
}

/** Copies the common prefix and suffix from the most similar old line, so that their invalid bytes are kept. */
function restoreInvalidBytes(text: string, oldLines: DecodedLine[]): string {
  let best = text;
  let mostShared = 0;
  for (const old of oldLines) {
    const limit = Math.min(text.length, old.text.length);
    let head = 0;
    while (head < limit && text[head] === old.text[head]) head++;
    let tail = 0;
    while (head + tail < limit && text.at(-1 - tail) === old.text.at(-1 - tail)) tail++;
    // A line that does not even start the same is another entry.
    if (head === 0 || head + tail <= mostShared) continue;
    mostShared = head + tail;
    const middle = text.slice(head, text.length - tail);
    best = old.escapedText.slice(0, head) + middle + old.escapedText.slice(old.text.length - tail);
  }
  return best;
}

function toBytes(escapedText: string): Uint8Array {
  const encoder = new TextEncoder();
  const bytes = new Uint8Array(escapedText.length * 3);
  let length = 0;
  for (const [index, piece] of escapedText.split(ESCAPED_BYTE).entries()) {
    if (index % 2 === 0) length += encoder.encodeInto(piece, bytes.subarray(length)).written;
    else bytes[length++] = piece.charCodeAt(0) & 0xff;
  }
  return bytes.slice(0, length);
}
