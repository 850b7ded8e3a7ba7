import { parseDocument, stringify } from "yaml";
import { isSpelled } from "../../../spellings.js";

/** The quotes that a string is to have. Without any, it gets them only if it needs them: in YAML 1.2 alone, for `"1.2"`. */
export type Quote = '"' | "'" | "1.2" | undefined;

// What only an escape can spell for every reader. YAML 1.1 takes U+0085, U+2028 and U+2029 for line breaks.
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/gu;
// What the library would leave plain, although our reader or one of YAML 1.1 stumbles over it.
const NEVER_PLAIN = /[\t\u00a0]|^=$|^<<$/;
const NEVER_PLAIN_IN_FLOW = /[,[\]{}?]|^:/;

/** A scalar on one line. */
export function scalarText(value: unknown, quote: Quote, isInFlow: boolean): string {
  if (isSpelled(value)) return value.text;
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

/** Whether a text needs no quotes. */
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

/** Whether a text, perhaps from another format, spells this number in both YAML 1.1 and 1.2. */
export function spellsNumber(text: string, value: unknown): boolean {
  if (typeof value !== "number" || !/^[\w.+-]+$/.test(text)) return false;
  // Only YAML has a file mode such as `0644`, which must stay what it is to each version.
  if (/^0\d+$/.test(text)) return Number(text) === value;
  // Only a dot and a sign make an exponent in YAML 1.1, though the library is more lenient.
  if (/^[^x]*e/i.test(text) && !/\.\d*e[+-]/i.test(text)) return false;
  return (["1.1", "1.2"] as const).every((version) =>
    Object.is(parseDocument(text, { version }).toJS(), value),
  );
}

/** A text as the header and lines of a block scalar, unless its blanks or characters need quotes. */
export function blockScalar(
  text: string,
  isFolded: boolean,
): { header: string; lines: string[] } | undefined {
  const body = text.replace(/\n$/, "");
  const hasBlankEdge = !/^\S/.test(body) || /\n[ \t]*$/.test(body);
  if (hasBlankEdge || text.search(UNPRINTABLE) >= 0) return undefined;
  const chomping = body === text ? "-" : "";
  if (!isFolded || /\n[ \t]/.test(body)) return { header: `|${chomping}`, lines: body.split("\n") };
  return { header: `>${chomping}`, lines: body.replace(/\n+/g, "$&\n").split("\n") };
}
