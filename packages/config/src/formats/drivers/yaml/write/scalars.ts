import { parseDocument, stringify } from "yaml";
import { isVerbatim } from "../../../verbatim.js";

/** How to quote a string. `undefined` quotes it only if YAML 1.1 or 1.2 needs that, and `"1.2"` only if 1.2 does. */
export type Quote = '"' | "'" | "1.2" | undefined;

// Characters that must be escaped for some parsers. YAML 1.1 treats U+0085, U+2028 and U+2029 as line breaks.
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/gu;
// Strings that the library would leave unquoted, although this driver or a YAML 1.1 parser misreads them.
const NEVER_PLAIN = /[\t\u00a0]|^=$|^<<$/;
const NEVER_PLAIN_IN_FLOW = /[,[\]{}?]|^:/;

/** Prints a scalar on one line. */
export function scalarText(value: unknown, quote: Quote, isInFlow: boolean): string {
  if (isVerbatim(value)) return value.text;
  if (typeof value === "string") return stringText(value, quote, isInFlow);
  if (value instanceof Date) return value.toISOString();
  // YAML 1.1 reads `1e+21` as text.
  return stringify(value ?? null)
    .trimEnd()
    .replace(/^(-?\d+)e/, "$1.0e");
}

function stringText(text: string, quote: Quote, isInFlow: boolean): string {
  if (quote === '"' || text.includes("\n") || text.search(UNPRINTABLE) >= 0) return doubleQuoted(text);
  if (quote === undefined && canBePlain(text, isInFlow)) return text;
  if (quote === "1.2" && canBePlain(text, isInFlow, "core")) return text;
  const savesEscapes = text.includes('"') && !text.includes("'");
  return quote === "'" || savesEscapes ? `'${text.replaceAll("'", "''")}'` : doubleQuoted(text);
}

export function canBePlain(text: string, isInFlow: boolean, compat = "yaml-1.1"): boolean {
  if (NEVER_PLAIN.test(text) || (isInFlow && NEVER_PLAIN_IN_FLOW.test(text))) return false;
  // Quoting what YAML 1.1 would misread, such as `no`, keeps the output right for older readers too.
  return stringify(text, { lineWidth: 0, compat }) === `${text}\n`;
}

function doubleQuoted(text: string): string {
  const escaped = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(UNPRINTABLE, escaped);
}

/** Whether both YAML 1.1 and 1.2 parse a text, perhaps from another format, as this number. */
export function readsAsNumber(text: string, value: unknown): boolean {
  if (typeof value !== "number" || !/^[\w.+-]+$/.test(text)) return false;
  // A file mode such as `0644` is octal in 1.1 and decimal in 1.2. Keeping its text keeps both meanings.
  if (/^0\d+$/.test(text)) return Number(text) === value;
  // Only a dot and a sign make an exponent in YAML 1.1, though the library is more lenient.
  if (/^[^x]*e/i.test(text) && !/\.\d*e[+-]/i.test(text)) return false;
  return (["1.1", "1.2"] as const).every((version) =>
    Object.is(parseDocument(text, { version }).toJS(), value),
  );
}

/** Prints a text as a block scalar, or returns `undefined` if its whitespace or characters need quotes. */
export function blockScalar(
  text: string,
  isFolded: boolean,
): { header: string; lines: string[] } | undefined {
  const body = text.replace(/\n$/, "");
  const hasSpaceAtEdge = !/^\S/.test(body) || /\n[ \t]*$/.test(body);
  if (hasSpaceAtEdge || text.search(UNPRINTABLE) >= 0) return undefined;
  const chomping = body === text ? "-" : "";
  if (!isFolded || /\n[ \t]/.test(body)) return { header: `|${chomping}`, lines: body.split("\n") };
  return { header: `>${chomping}`, lines: body.replace(/\n+/g, "$&\n").split("\n") };
}
