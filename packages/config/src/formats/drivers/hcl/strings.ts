import { getOwn, opensVariable } from "@ini/parser/internal";

const ESCAPES = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\" };
// `${` and `%{` open a template, and `$${` and `%%{` are their escapes.
const TEMPLATE = /\$\$\{|%%\{|[$%]\{/g;
const TEMPLATE_OR_ESCAPE = /\$\$\{|%%\{|[$%]\{|\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/g;
const TEMPLATE_OPENER = /[$%]\{/g;
const WHOLE_TEMPLATE = /(?:(?<!\$)\$|(?<!%)%)\{[^{}\n]*\}/g;
// HCL lacks JSON's `\b` and `\f`. An escaped backslash is matched too, so that it starts neither.
const JSON_ESCAPE = /\\[\\bf]/g;
const UNICODE_ESCAPES: Record<string, string> = { "\\b": "\\u0008", "\\f": "\\u000c" };
// The indent of each line that is not blank.
const INDENT = /^[ \t]*(?=\S)/gm;
const LAST_CODE_POINT = 0x10ffff;

/** Decodes a quoted string or a heredoc. The placeholders `${NAME}` and `$${NAME}` are left for interpolation. */
export function decodeString(
  written: string,
  { isQuoted, keepsTemplates }: { isQuoted: boolean; keepsTemplates: boolean },
  fail: (problem: string) => never,
): string {
  return written.replace(isQuoted ? TEMPLATE_OR_ESCAPE : TEMPLATE, (token, at: number) => {
    if (token.startsWith("\\")) {
      const isUnicode = token.length > 2;
      const code = Number.parseInt(token.slice(2), 16);
      if (isUnicode && code <= LAST_CODE_POINT) return String.fromCodePoint(code);
      return getOwn(ESCAPES, token.charAt(1)) ?? fail("unknown escape; write \\\\ for a backslash");
    }
    if (opensVariable(written, at + token.length - 2)) return token;
    if (token === "$${" || token === "%%{") return token.slice(1);
    if (keepsTemplates) return token;
    const hint = `write ${token[0]}${token} for the text ${token}, or set parseEnv: false`;
    return fail(`expressions are not supported; ${hint}`);
  });
}

/** Quotes and escapes a text. It is the inverse of `decodeString`. */
export function encodeString(text: string): string {
  const escaped = JSON.stringify(text).replace(JSON_ESCAPE, (pair) => UNICODE_ESCAPES[pair] ?? pair);
  return escapeTemplates(escaped);
}

/** Escapes each `${` and `%{` that would open an HCL template. Placeholders such as `${NAME}` stay as they are. */
export function escapeTemplates(text: string): string {
  return text.replace(TEMPLATE_OPENER, (opener, at: number) =>
    opensVariable(text, at) ? opener : opener[0] + opener,
  );
}

/** Unescapes the templates that the old string had too: if it had `${attr.x}`, a printed `$${attr.x}` becomes that. */
export function restoreTemplates(written: string, printed: string): string {
  let result = printed;
  for (const [template] of written.matchAll(WHOLE_TEMPLATE)) {
    if (opensVariable(template, 0)) continue;
    for (const escaped of [escapeTemplates(template), encodeString(template).slice(1, -1)]) {
      result = result.replaceAll(escaped, () => template);
    }
  }
  return result;
}

/** Removes the common indent from the lines of a `<<-` heredoc. */
export function dedent(text: string): string {
  let shared = Infinity;
  for (const [indent] of text.matchAll(INDENT)) shared = Math.min(shared, indent.length);
  return text.replace(INDENT, (indent) => indent.slice(shared));
}
