import type { OptionRules } from "../report/arguments.js";
import { ParseError } from "../report/errors.js";
import { formatLocation, locator, type ReportOptions, warn, withExcerpt } from "../report/issues.js";
import { checkSize } from "../report/limits.js";
import { escapeInvalidBytes, startOfUtf16 } from "./mixed-encodings.js";

/** How bytes become text. */
export interface DecodeOptions extends ReportOptions {
  /** A WHATWG label such as `"windows-1251"`. By default it is detected. A byte-order mark wins over it. */
  encoding?: string | undefined;
  /** The largest input to accept: 64 MiB by default. */
  maxBytes?: number | undefined;
}

/** The type of each `DecodeOptions` field, for `checkOptions`. */
export const DECODE_RULES: OptionRules<DecodeOptions> = {
  filename: "string",
  encoding: "string",
  maxBytes: "number",
  onError: "function",
  onWarning: "function",
  secrets: "object",
};

/** Decoded text, with the details that are needed to encode it to the same bytes again. */
export interface Decoded {
  text: string;
  encoding: string;
  /** The byte-order mark that was taken off the text, or `""`. */
  mark: string;
  /** Set for UTF-8 with invalid bytes: the same text, with the lone surrogate U+DCxx for each invalid byte xx. */
  escapedText?: string;
}

const BOM = "\ufeff";
// Some Node versions decode 0x80 to 0x9F as Latin-1, so these are the right characters for that range.
const WINDOWS_1252_CHARACTERS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const C1_CONTROLS = /[\x80-\x9f]/g;
const ESCAPED_BYTE = /[\udc80-\udcff]/gu;
const SNIFF_BYTES = 4096;
const PUNCTUATION = /[\n\r =:]/;

/** Decodes UTF-8, UTF-16 or the given `encoding`. Other bytes are read as Windows-1252, with a warning. */
export function decodeText(input: string | Uint8Array, options: DecodeOptions = {}): string {
  return decode(input, options).text;
}

/** Decodes any input and refuses what is not text. */
export function decode(input: string | Uint8Array, options: DecodeOptions): Decoded {
  if (typeof input !== "string" && !ArrayBuffer.isView(input)) {
    throw new TypeError(`expected a string or bytes, not ${input === null ? "null" : typeof input}`);
  }
  checkSize(input.length, options.filename, options.maxBytes);
  const decoded = typeof input === "string" ? fromString(input) : fromBytes(input, options);
  refuseBinary(decoded.text, options);
  return decoded;
}

/** Decodes bytes of a known encoding. Invalid ones become U+FFFD, or throw if `fatal`. */
export function decodeAs(bytes: Uint8Array, encoding: string, { fatal = false } = {}): string {
  const text = new TextDecoder(encoding, { fatal, ignoreBOM: true }).decode(bytes);
  return encoding === "windows-1252" ? latin1ToWindows1252(text) : text;
}

function fromString(text: string): Decoded {
  const mark = text.startsWith(BOM) ? BOM : "";
  return { text: text.slice(mark.length), encoding: "utf-8", mark };
}

function fromBytes(input: Uint8Array, options: DecodeOptions): Decoded {
  const bomEncoding = detectBom(input);
  // The BOM is cut off first. Decoding it would give a two-byte string, which is slower to scan.
  const bomLength = bomEncoding === "utf-8" ? 3 : 2;
  const bytes = bomEncoding ? input.subarray(bomLength) : input;
  const declared = bomEncoding ?? (options.encoding ? canonicalName(options.encoding) : undefined);
  const encoding = declared ?? sniffUtf16(bytes) ?? "utf-8";
  if (!declared && encoding !== "utf-8") refuseAppendedUtf16(decodeAs(bytes, "utf-8"), options);
  try {
    return { text: decodeAs(bytes, encoding, { fatal: true }), encoding, mark: bomEncoding ? BOM : "" };
  } catch {
    const damaged = decodeAs(bytes, encoding);
    refuseBinary(damaged, options);
    const message = `not valid ${encoding.toUpperCase()}`;
    const offset = damaged.indexOf("\ufffd");
    const { line, column } = locator(damaged)(offset);
    if (declared || encoding !== "utf-8") {
      const issue = {
        line,
        column,
        message: `${message}; the file is damaged, binary or in another encoding`,
      };
      const lineStart = offset - column + 1;
      throw new ParseError([withExcerpt(issue, damaged, lineStart, options.secrets)], options.filename);
    }
    const escapedText = escapeInvalidBytes(bytes);
    const hint = escapedText
      ? "so the stray bytes are read as Windows-1252 and the rest as UTF-8; retype them, or set encoding"
      : "so read as Windows-1252; set encoding to confirm that or to name another";
    warn(options, `${formatLocation(options.filename, line)}: ${message}, ${hint}`);
    if (!escapedText) return { text: decodeAs(bytes, "windows-1252"), encoding: "windows-1252", mark: "" };
    const text = escapedText.replace(ESCAPED_BYTE, (escaped) =>
      latin1ToWindows1252(String.fromCharCode(escaped.charCodeAt(0) & 0xff)),
    );
    return { text, encoding, mark: "", escapedText };
  }
}

function latin1ToWindows1252(latin1: string): string {
  return latin1.replace(C1_CONTROLS, (char) => WINDOWS_1252_CHARACTERS.charAt(char.charCodeAt(0) - 0x80));
}

function canonicalName(label: string): string {
  try {
    return new TextDecoder(label.replace(/^utf16/i, "utf-16")).encoding;
  } catch {
    throw new TypeError(`unknown encoding "${label}"; use a label such as "utf-8" or "windows-1251"`);
  }
}

function detectBom(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return undefined;
}

// Detects UTF-16 without a BOM. A config file in any language has ASCII punctuation, which shows the byte order.
function sniffUtf16(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, SNIFF_BYTES);
  if (!head.includes(0)) return undefined;
  const score = (encoding: string): number => decodeAs(head, encoding).split(PUNCTUATION).length - 1;
  const little = score("utf-16le");
  const big = score("utf-16be");
  // If the punctuation is mostly found when decoding as UTF-8 only, this is UTF-8 with an accidental zero byte.
  if (Math.max(little, big) * 4 <= score("utf-8")) return undefined;
  return little > big ? "utf-16le" : "utf-16be";
}

function refuseAppendedUtf16(text: string, options: DecodeOptions): void {
  const start = startOfUtf16(text);
  if (start === undefined) return;
  const message =
    "the file changes from UTF-8 to UTF-16 here, as after >> in PowerShell; write these lines again as UTF-8";
  throw new ParseError([{ ...locator(text)(start), message }], options.filename);
}

function refuseBinary(text: string, options: DecodeOptions): void {
  const zero = text.indexOf("\0");
  if (zero < 0) return;
  refuseAppendedUtf16(text, options);
  const message = "holds a NUL character, so it is binary or UTF-32; save it as UTF-8 or UTF-16 text";
  throw new ParseError([{ ...locator(text)(zero), message }], options.filename);
}
