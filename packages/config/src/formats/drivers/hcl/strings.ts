import { getOwn, opensVariable } from "@ini/base";

const ESCAPES = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\" };
const TEMPLATE = /\$\$\{|%%\{|[$%]\{/g;
const TEMPLATE_OR_ESCAPE = /\$\$\{|%%\{|[$%]\{|\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/g;
const LAST_CODE_POINT = 0x10ffff;

/** The text of a quoted string or a heredoc. Our own `${NAME}` and `$${NAME}` pass through as written. */
export function decodeString(written: string, isQuoted: boolean, fail: (problem: string) => never): string {
  return written.replace(isQuoted ? TEMPLATE_OR_ESCAPE : TEMPLATE, (token, at: number) => {
    if (token.startsWith("\\")) {
      const code = token.length > 2 ? Number.parseInt(token.slice(2), 16) : Infinity;
      if (code <= LAST_CODE_POINT) return String.fromCodePoint(code);
      return getOwn(ESCAPES, token.charAt(1)) ?? fail("unknown escape; write \\\\ for a backslash");
    }
    if (opensVariable(written, at + token.length - 2)) return token;
    if (token.length === 3) return token.slice(1);
    return fail(`expressions are not supported; write ${token[0]}${token} for the text ${token}`);
  });
}

/** A quoted string that `decodeString` reads as this text. */
export function encodeString(text: string): string {
  const escaped = JSON.stringify(text).replace(
    /\\[\\bf]/g,
    (pair) => ({ "\\b": "\\u0008", "\\f": "\\u000c" })[pair] ?? pair,
  );
  return escaped.replace(/[$%]\{/g, (opener, at: number) =>
    opensVariable(escaped, at) ? opener : opener[0] + opener,
  );
}

/** A `<<-` heredoc's lines, less the indent that they share. */
export function dedent(text: string): string {
  let shared = Infinity;
  for (const [indent] of text.matchAll(/^[ \t]*(?=\S)/gm)) shared = Math.min(shared, indent.length);
  return text.replace(/^[ \t]+(?=\S)/gm, (indent) => indent.slice(shared));
}
