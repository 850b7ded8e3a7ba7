import { opensVariable, unescapePlaceholders } from "../common/index.js";
import { isPhpConstant, isPhpExpression, isPhpKeyword } from "../grammar/php-quotes.js";

// One word in which PHP finds nothing to act on.
const PLAIN = /^[^\s$=;&|^~()!"']+$/;
const NAME = /[a-z_]\w*/gi;
// What needs a backslash in double quotes, and what may be our escape of a variable.
const SPECIAL = /["\\]|\$\{|\$\$[{<]/g;
const VARIABLE = /(?<!\$)\$\{\w+\}/g;
const LONE_VARIABLE = /^\$\{\w+\}$/;

/** The candidate ways to write a value for PHP, best first. In `value`, a literal `${NAME}` is escaped as `$${NAME}`. */
export function phpCandidates(value: string, lineBreak: string): string[] {
  // Line feeds are written as the file's own line breaks, and PHP would keep those in the value.
  if (value.includes("\n") && lineBreak !== "\n") return [];
  // A later edit would take a carriage return for the way that this file ends its lines.
  if (value.includes("\r")) return [];
  // PHP reads an unquoted `None` as empty, but with this capitalization it means a cookie's SameSite value.
  if (value === "None") return ['"None"'];
  // Keywords and constants get no quoted candidate, so that reusing the old value's quotes cannot make them text.
  if (isPhpKeyword(value) || isMadeOfConstants(value)) return [value];
  const double = `"${escapeText(value)}"`;
  const single = `'${unescapePlaceholders(value, false)}'`;
  const quoted = /["\\]|\$\$\{/.test(value) ? [single, double] : [double, single];
  return PLAIN.test(value) || LONE_VARIABLE.test(value) ? [value, ...quoted] : quoted;
}

function isMadeOfConstants(value: string): boolean {
  if (value !== value.trim() || !isPhpExpression(value)) return false;
  return value.replace(VARIABLE, "").match(NAME)?.every(isPhpConstant) ?? false;
}

/** Escapes a value for double quotes, so that PHP interpolates only the real variables. */
function escapeText(value: string): string {
  return value.replace(SPECIAL, (found: string, at: number) => {
    if (found.startsWith("$$")) {
      const kept = opensVariable(value, at + 1) ? "" : "$";
      return kept + found.slice(1).replace("${", "\\${");
    }
    return opensVariable(value, at) ? found : `\\${found}`;
  });
}
