// npm fills `${NAME}` and `${NAME?}`. Before one, each pair of backslashes is one, and an odd one makes it text.

import { opensVariable } from "./syntax.js";

/** One of npm's placeholders, from the first of the backslashes before it. */
export interface NpmPlaceholder {
  backslashes: number;
  name: string;
  isOptional: boolean;
  end: number;
}

const PLACEHOLDER = /(?<!\\)(\\*)(\$\{([^${}?]+)(\?)?\})/g;
const PLACEHOLDER_HERE = /(\\*)\$\{([^${}?]+)(\?)?\}/y;
// The same among our own forms, with the `$` that may stand before it.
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

/** Text that npm reads as the given text. `undefined` if it holds a form of ours, which npm's escape cannot reach. */
export function escapeForNpm(text: string): string | undefined {
  const rest = text.replace(PLACEHOLDER, "\\");
  if ([...rest.matchAll(/\$/g)].some(({ index }) => opensVariable(rest, index))) return undefined;
  return text.replace(PLACEHOLDER, "$1$1\\$2");
}

/** Respells text with our placeholders for npm. */
export function toNpmSyntax(text: string): string {
  return text.replace(WITH_DOLLAR, (_whole, backslashes: string, dollar: string, placeholder: string) => {
    const isOurs = opensVariable(placeholder, 0);
    if (dollar && !isOurs) return `${backslashes}$\\${placeholder}`;
    const isText = dollar !== "" || !isOurs;
    return backslashes.repeat(2) + (isText ? "\\" : "") + placeholder;
  });
}

/** Respells text with npm's placeholders for us. `undefined` if it has a `$` before a variable, which we cannot spell. */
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
