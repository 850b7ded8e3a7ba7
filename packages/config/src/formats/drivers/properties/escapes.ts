import properties from "dot-properties";

/** How a file writes text beyond ASCII: as it is, or as escapes with hex digits of one case. */
export type Escapes = "none" | "lower" | "upper";

const BEYOND_ASCII = /[\x7f-\uffff]/g;
const ESCAPE_BEYOND_ASCII = /\\u(?!00[0-7])[\da-fA-F]{4}/g;
// What would be misread as it is: a no-break space at an end, a byte-order mark, and half a character.
const UNSAFE = /^\u00a0|\u00a0$|\ufeff|\p{Surrogate}/gu;

/** The way that source text shows, if it has anything beyond ASCII. */
export function escapesIn(source: string): Escapes | undefined {
  const escapes = source.replaceAll("\\\\", "").match(ESCAPE_BEYOND_ASCII);
  if (escapes) return /[A-F]/.test(escapes.join("")) ? "upper" : "lower";
  return source.search(BEYOND_ASCII) >= 0 ? "none" : undefined;
}

/** A key as a file spells it. */
export function printKey(name: string, escapes: Escapes): string {
  return print([name, ""], escapes);
}

/** A value as a file spells it after this separator. */
export function printValue(text: string, separator: string, escapes: Escapes): string {
  const value = print(["", text], escapes);
  // After blanks alone, a leading = or : would be taken for the separator.
  return /[=:]/.test(separator) ? value : value.replace(/^[=:]/, "\\$&");
}

function print(pair: string[], escapes: Escapes): string {
  const text = properties.stringify([pair], { keySep: "", latin1: false, lineWidth: null });
  return text.replace(escapes === "none" ? UNSAFE : BEYOND_ASCII, (char) => {
    const digits = char.charCodeAt(0).toString(16).padStart(4, "0");
    return `\\u${escapes === "upper" ? digits.toUpperCase() : digits}`;
  });
}
