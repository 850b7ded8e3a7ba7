// Warnings for text that another tool would interpolate or unescape. They never quote it, since it may be secret.

import { matchAt } from "../../text/lines.js";
import { opensVariable, variableStartAt } from "./syntax.js";

/** The context that is needed to guess whether text was meant as a placeholder. */
export interface SyntaxContext {
  /** Whether a shell's syntax is on. */
  isShell: boolean;
  /** The option that turns a shell's syntax on. */
  option: string;
  /** Whether a variable of this name exists. If this is absent, `$NAME` never causes a warning. */
  isKnown?: ((name: string) => boolean) | undefined;
}

// `${NAME:x}`, as Spring has it, and a shell's `${NAME:=x}`.
const OTHER_DEFAULT = /\$\{[a-z_]\w*(?::(?![-+?])|=)/iy;
// `$(command)`, `${#NAME}`, and the patterns of `${NAME%x}` and `${NAME/x/y}`.
const SHELL_PROGRAM = /\$(?:\(|\{[#!][a-z_]|\{[a-z_]\w*[#%/^,])/iy;

/** The warning for a `$` at `at` that starts no placeholder but looks as if it was meant to. */
export function warningForText(text: string, at: number, context: SyntaxContext): string | undefined {
  if (matchAt(OTHER_DEFAULT, text, at)) {
    return "has text like ${NAME:x} or ${NAME:=x}, which stays as written; for a default, write ${NAME:-x}";
  }
  if (context.isShell) {
    if (!matchAt(SHELL_PROGRAM, text, at)) return undefined;
    return "has a shell's command or pattern, which stays as written; write $$ for a $ that is text";
  }
  const opener = variableStartAt(text, at, true);
  if (!opener || opensVariable(text, at)) return undefined;
  const hint = `to fill it, set ${context.option}: "shell"`;
  if (opener.operator) return `has text like \${NAME-x} or \${NAME:+x}, which stays as written; ${hint}`;
  if (!context.isKnown?.(opener.name)) return undefined;
  return `has text like $NAME, which stays as written; ${hint}, and to keep it, use single quotes`;
}

/** The warning for a placeholder at `at` that follows a backslash, which does not escape it. */
export function warningForEscape(text: string, at: number, { option }: SyntaxContext): string | undefined {
  if (text[at - 1] !== "\\" || text[at + 1] !== "{") return undefined;
  const hint = `write $\${NAME} or set ${option}: "shell" to escape it, or write $<NAME> to keep the backslash`;
  return `has a backslash before a placeholder, which is filled all the same; ${hint}`;
}
