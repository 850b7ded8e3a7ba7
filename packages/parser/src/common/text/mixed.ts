// Files in which two encodings meet, because two tools wrote them.

// These two are matched against bytes, with one character for each.
const HIGH_BYTES = /[\x80-\xff]+/g;
const SEQUENCE_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
// In Windows-1252, the `ß“` that ends a word is valid UTF-8 by chance. It gives a letter of a script that is not Latin.
const VALID_BY_CHANCE = /^[a-z][\xc9-\xdf].$/i;
const FIRST_SURROGATE = 0xdc00;
// An optional byte-order mark, and then three ASCII characters in UTF-16, all read as UTF-8.
const UTF_16 = /\ufffd{0,2}(?:[^\0]\0){3}/;

/** UTF-8 text with the lone surrogate U+DCxx for each stray byte xx, or `undefined` if nothing shows it to be UTF-8. */
export function markStrayBytes(bytes: Uint8Array): string | undefined {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const asUtf8 = (run: string): string | undefined => {
    const text = decoder.decode(Uint8Array.from(run, (byte) => byte.charCodeAt(0)));
    return text.includes("\ufffd") ? undefined : text;
  };
  const asStrays = (run: string): string =>
    Array.from(run, (byte) => String.fromCharCode(FIRST_SURROGATE + byte.charCodeAt(0))).join("");

  const binary = new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
  for (const { 0: run, index } of binary.matchAll(HIGH_BYTES)) {
    if (!asUtf8(run) || VALID_BY_CHANCE.test(binary.charAt(index - 1) + run)) continue;
    return binary.replace(SEQUENCE_OR_STRAY, (sequence) => asUtf8(sequence) ?? asStrays(sequence));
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
