import properties from "dot-properties";

/** How a file writes non-ASCII characters: unescaped, or as `\u` escapes with lower-case or upper-case digits. */
export type Escapes = "none" | "lower" | "upper";

const BEYOND_ASCII = /[\x7f-\uffff]/g;
const ESCAPE_BEYOND_ASCII = /\\u(?!00[0-7])[\da-fA-F]{4}/g;
// These are misread unless escaped: a no-break space at either end, a byte-order mark, and a lone surrogate.
const UNSAFE = /^\u00a0|\u00a0$|\ufeff|\p{Surrogate}/gu;

/** Detects how source text writes non-ASCII characters, if it has any. */
export function escapesIn(source: string): Escapes | undefined {
  const escapes = source.replaceAll("\\\\", "").match(ESCAPE_BEYOND_ASCII);
  if (escapes) return /[A-F]/.test(escapes.join("")) ? "upper" : "lower";
  return source.search(BEYOND_ASCII) >= 0 ? "none" : undefined;
}

export function printKey(name: string, escapes: Escapes): string {
  return print([name, ""], escapes);
}

/** Escapes a value that follows this separator. */
export function printValue(text: string, separator: string, escapes: Escapes): string {
  const value = print(["", text], escapes);
  // If the separator is only whitespace, a leading = or : would be read as part of it.
  return /[=:]/.test(separator) ? value : value.replace(/^[=:]/, "\\$&");
}

function print(pair: string[], escapes: Escapes): string {
  const text = properties.stringify([pair], { keySep: "", latin1: false, lineWidth: null });
  return text.replace(escapes === "none" ? UNSAFE : BEYOND_ASCII, (char) => {
    const digits = char.charCodeAt(0).toString(16).padStart(4, "0");
    return `\\u${escapes === "upper" ? digits.toUpperCase() : digits}`;
  });
}
