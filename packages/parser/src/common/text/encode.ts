import { WriteError } from "../report/errors.js";
import { type DecodeOptions, decode, decodeAs } from "./decode.js";
import { encodeKeepingInvalidBytes } from "./mixed-encodings.js";

const BYTE_VALUES = 256;
const tables = new Map<string, Map<string, number[]>>();

/** Decoded text that remembers its bytes, so that an edited version can be written the same way. */
export class EncodedText {
  readonly text: string;
  /** The byte-order mark, or `""`. */
  readonly mark: string;
  readonly #encoding: string;
  readonly #bytes: Uint8Array | undefined;
  readonly #escapedText: string | undefined;

  constructor(input: string | Uint8Array, options: DecodeOptions) {
    const { text, mark, encoding, escapedText } = decode(input, options);
    this.text = text;
    this.mark = mark;
    this.#encoding = encoding;
    this.#escapedText = escapedText;
    // Only a code page can have two byte sequences for one character.
    if (typeof input !== "string" && !encoding.startsWith("utf-")) this.#bytes = new Uint8Array(input);
  }

  /** Throws unless the encoding can hold this text. */
  check(text: string): void {
    if (this.#bytes) encodeText(text, this.#encoding);
  }

  /** The bytes of the original or an edited text. */
  encode(text: string): Uint8Array {
    if (this.#escapedText) {
      const bytes = encodeKeepingInvalidBytes(text, this.text, this.#escapedText);
      if (decode(bytes, { onWarning: () => {}, maxBytes: Infinity }).text === text) return bytes;
      throw new WriteError("cannot keep this file's stray bytes; convert it to UTF-8");
    }
    const original = this.#bytes;
    if (original) {
      if (text === this.text) return original.slice();
      const reencoded = encodeUnchecked(this.text, this.#encoding);
      if (reencoded.some((byte, at) => byte !== original[at])) {
        throw new WriteError(`cannot keep this ${this.#encoding} file's other bytes; convert it to UTF-8`);
      }
    }
    return encodeText(this.mark + text, this.#encoding);
  }
}

function encodeText(text: string, encoding: string): Uint8Array {
  const bytes = encodeUnchecked(text, encoding);
  if (decodeAs(bytes, encoding) === text) return bytes;
  throw new WriteError(`the text has a character that ${encoding} cannot hold; convert the file to UTF-8`);
}

function encodeUnchecked(text: string, encoding: string): Uint8Array {
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  if (encoding.startsWith("utf-16")) {
    const view = new DataView(new ArrayBuffer(text.length * 2));
    const isLittleEndian = encoding === "utf-16le";
    for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), isLittleEndian);
    return new Uint8Array(view.buffer);
  }
  const table = tables.get(encoding) ?? reverseTable(encoding);
  tables.set(encoding, table);
  const bytes = new Uint8Array(text.length * 2);
  let length = 0;
  for (const char of text) {
    for (const byte of table.get(char) ?? []) bytes[length++] = byte;
  }
  return bytes.slice(0, length);
}

// `TextEncoder` supports no code pages, so the table is built by decoding every byte and byte pair.
function reverseTable(encoding: string): Map<string, number[]> {
  const table = new Map<string, number[]>();
  const learn = (...bytes: number[]): boolean => {
    const char = decodeAs(Uint8Array.from(bytes), encoding);
    const isValid = char !== "" && !char.includes("\ufffd");
    if (isValid && !table.has(char)) table.set(char, bytes);
    return isValid;
  };
  for (let lead = 0; lead < BYTE_VALUES; lead++) {
    const standsAlone = learn(lead);
    if (standsAlone) continue;
    for (let trail = 0; trail < BYTE_VALUES; trail++) learn(lead, trail);
  }
  return table;
}
