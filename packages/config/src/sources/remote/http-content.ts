// Decodes the body of an HTTP reply, and detects web pages.

import { decodeText } from "@ini/parser/internal";
import { isUtf8 } from "../../system.js";

/** A whole body and its `Content-Type`. */
export interface HttpBody {
  bytes: Buffer;
  type: string;
}

const HTML_TYPE = /^\s*(text\/html|application\/xhtml)/i;
const HTML_OPENING =
  /^\s*(<\?xml[^>]*>\s*)?<(!--|(!doctype\s+html|html|head|body|title|meta|script|form|div|h1|p|a|br)[\s/>])/i;
const FIRST_STATEMENT = /^[ \t]*(?![#;!]|\/\/)(\S.*)/m;
// A section, an object, a YAML document, a comment, an assignment or a block.
const STATEMENT = /^([[{]|---|\/\*|(export\s+)?[^\s<=:]+\s*[=:]|[^<=:]+=|[\w-]+(\s+"[^"]*")*\s*\{)/;
// These formats have no other encoding, whatever a server adds to every reply.
const ALWAYS_UNICODE = /^\.?(?:json[c5]?|toml|ya?ml)$/i;
const OPENING_BYTES = 16_384;

/** Decodes a body by its `charset`. It stays bytes if a byte-order mark, `encoding` or the default decoding applies. */
export function contentOf(
  { bytes, type }: HttpBody,
  format: string,
  encoding: string | undefined,
): string | Buffer {
  const isUnicode = hasByteOrderMark(bytes) || (ALWAYS_UNICODE.test(format) && isUtf8(bytes));
  const charset = encoding || isUnicode ? undefined : charsetOf(type);
  if (!charset) return bytes;
  try {
    return decodeText(bytes, { encoding: charset, maxBytes: Number.POSITIVE_INFINITY });
  } catch {
    throw new Error(`the reply is not valid ${charset}, which its charset names; set encoding to another`);
  }
}

/** Returns the start of the content, decoded just well enough to detect its kind. */
export function openingOf(content: string | Buffer): string {
  if (typeof content === "string") return content.slice(0, OPENING_BYTES);
  // Without its byte-order mark and zero bytes, ASCII in UTF-16 reads as it does in UTF-8.
  return content.toString("utf8", 0, OPENING_BYTES).replace(/[\ufeff\ufffd\0]/g, "");
}

/** Whether a reply is a web page. Many servers label everything HTML, so text that looks like configuration overrides that. */
export function isWebPage(opening: string, type: string): boolean {
  if (HTML_OPENING.test(opening)) return true;
  const statement = FIRST_STATEMENT.exec(opening)?.[1];
  return HTML_TYPE.test(type) && statement !== undefined && !STATEMENT.test(statement);
}

function hasByteOrderMark(bytes: Buffer): boolean {
  return /^(efbbbf|fffe|feff)/.test(bytes.toString("hex", 0, 3));
}

function charsetOf(type: string): string | undefined {
  const label = /;\s*charset="?([^\s";]+)/i.exec(type)?.[1];
  // The default decoding reads UTF-8, ASCII and both byte orders of UTF-16, and reports the line of a bad byte.
  if (!label || /^(utf-?8|(us-)?ascii|utf-16)$/i.test(label)) return undefined;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    // A label such as "binary" names no encoding.
    return undefined;
  }
}
