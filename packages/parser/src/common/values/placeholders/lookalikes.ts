// Text that another tool would fill or unescape. No warning quotes it, because it may be part of a secret.

import { openerAt, opensVariable } from "./syntax.js";

/** What tells whether text was meant as a placeholder. */
export interface Surroundings {
  /** Whether a shell's syntax is on. */
  isShell: boolean;
  /** The option that turns a shell's syntax on. */
  option: string;
  /** Whether a name is a variable. Without it, `$NAME` is never taken for a slip. */
  isKnown?: ((name: string) => boolean) | undefined;
}

// `${NAME:x}`, as Spring has it, and a shell's `${NAME:=x}`.
const OTHER_DEFAULT = /\$\{[a-z_]\w*(?::(?![-+?])|=)/iy;
// `$(command)`, `${#NAME}`, and the patterns of `${NAME%x}` and `${NAME/x/y}`.
const SHELL_PROGRAM = /\$(?:\(|\{[#!][a-z_]|\{[a-z_]\w*[#%/^,])/iy;

/** What to say of the `$` at `at`, which opens no placeholder, if it looks as though it was meant to. */
export function doubtAboutText(text: string, at: number, around: Surroundings): string | undefined {
  const isAt = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    return pattern.test(text);
  };
  if (isAt(OTHER_DEFAULT)) {
    return "has text like ${NAME:x} or ${NAME:=x}, which stays as written; for a default, write ${NAME:-x}";
  }
  if (around.isShell) {
    if (!isAt(SHELL_PROGRAM)) return undefined;
    return "has a shell's command or pattern, which stays as written; write $$ for a $ that is text";
  }
  const opener = openerAt(text, at, true);
  if (!opener || opensVariable(text, at)) return undefined;
  const hint = `to fill it, set ${around.option}: "shell"`;
  if (opener.operator) return `has text like \${NAME-x} or \${NAME:+x}, which stays as written; ${hint}`;
  if (!around.isKnown?.(opener.name)) return undefined;
  return `has text like $NAME, which stays as written; ${hint}, and to keep it, use single quotes`;
}

/** What to say of the placeholder at `at`, if a backslash seems to escape it and does not. */
export function doubtAboutEscape(text: string, at: number, { option }: Surroundings): string | undefined {
  if (text[at - 1] !== "\\" || text[at + 1] !== "{") return undefined;
  const hint = `write $\${NAME} or set ${option}: "shell" to escape it, or write $<NAME> to keep the backslash`;
  return `has a backslash before a placeholder, which is filled all the same; ${hint}`;
}
