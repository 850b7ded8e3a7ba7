// npm interpolates `${NAME}` and `${NAME?}`. In front of one, `\\` is a backslash and a single `\` escapes it.

import { opensVariable } from "./syntax.js";

/** An npm placeholder, including the backslashes in front of it. */
export interface NpmPlaceholder {
  backslashes: number;
  name: string;
  isOptional: boolean;
  end: number;
}

const PLACEHOLDER = /(?<!\\)(\\*)(\$\{([^${}?]+)(\?)?\})/g;
const PLACEHOLDER_HERE = /(\\*)\$\{([^${}?]+)(\?)?\}/y;
// Matches a placeholder in our syntax, where a `$` in front escapes it.
const WITH_DOLLAR = /(?<!\\)(\\*)(\$?)(\$\{[^${}?]+\??\})/g;
const PLAIN = /^\$\{[a-z_]\w*\}$/i;

/** The placeholder that npm sees at `at`, if there is one. */
export function npmPlaceholderAt(text: string, at: number): NpmPlaceholder | undefined {
  if (text[at] === "\\" && text[at - 1] === "\\") return undefined;
  PLACEHOLDER_HERE.lastIndex = at;
  const match = PLACEHOLDER_HERE.exec(text);
  if (!match) return undefined;
  const [whole, backslashes = "", name = "", mark] = match;
  return { backslashes: backslashes.length, name, isOptional: mark !== undefined, end: at + whole.length };
}

/** Escapes npm's placeholders. Returns `undefined` for a form such as `$<NAME>`, which a backslash cannot escape. */
export function escapeForNpm(text: string): string | undefined {
  const rest = text.replace(PLACEHOLDER, "\\");
  if ([...rest.matchAll(/\$/g)].some(({ index }) => opensVariable(rest, index))) return undefined;
  return text.replace(PLACEHOLDER, "$1$1\\$2");
}

/** Converts the placeholders of a text from our syntax to npm's. */
export function toNpmSyntax(text: string): string {
  return text.replace(WITH_DOLLAR, (_whole, backslashes: string, dollar: string, placeholder: string) => {
    const isOurs = opensVariable(placeholder, 0);
    if (dollar && !isOurs) return `${backslashes}$\\${placeholder}`;
    const isText = dollar !== "" || !isOurs;
    return backslashes.repeat(2) + (isText ? "\\" : "") + placeholder;
  });
}

/** Converts placeholders from npm's syntax to ours. Returns `undefined` for `$${NAME}`, which has no equivalent. */
export function fromNpmSyntax(text: string): string | undefined {
  let canConvert = true;
  const convert = (_whole: string, run: string, written: string, name: string, mark: unknown, at: number) => {
    const kept = run.slice(0, Math.floor(run.length / 2));
    if (run.length % 2 === 1) return kept + (opensVariable(written, 0) ? "$" : "") + written;
    if (!PLAIN.test(`\${${name}}`)) return kept + written;
    if (run === "" && text[at - 1] === "$") canConvert = false;
    return kept + (mark ? `\${${name}|}` : written);
  };
  const converted = text.replace(PLACEHOLDER, convert);
  return canConvert ? converted : undefined;
}
