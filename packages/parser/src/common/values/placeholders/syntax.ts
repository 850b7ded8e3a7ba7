/** The delimiters around a reference to another key, such as `%(` and `)s`. */
export interface ReferenceMarks {
  open: string;
  close: string;
}

/** The start of a variable's placeholder. */
export interface VariableStart {
  name: string;
  /** What follows the name, such as `:-`. It is `""` if the placeholder is only the name. */
  operator: string;
  end: number;
}

// `${NAME` or `$<NAME`, and then the closing bracket, `|`, `:-` or `:?`. Each form captures the name and the operator.
const VARIABLE = /\$(?:\{ *([a-z_]\w*) *(?:\}|(\||:[-?]))|< *([a-z_]\w*) *(?:>|(\||:[-?])))/iy;
// What a shell adds: `${NAME` and then `-`, `?`, `+` or `:+`, and `$NAME`.
const SHELL_VARIABLE = /\$(?:\{([a-z_]\w*)([-?+]|:\+)|([a-z_]\w*))/iy;
const SHELL_ESCAPE = /[\\$]\$/g;
const SPECIAL_TO_SHELL = /\\\$|\$(?=[$a-z_{<(])/gi;

/** The placeholder that opens at `at`, if one does. */
export function variableStartAt(text: string, at: number, isShell: boolean): VariableStart | undefined {
  for (const pattern of isShell ? [VARIABLE, SHELL_VARIABLE] : [VARIABLE]) {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (!match) continue;
    return { name: match[1] ?? match[3] ?? "", operator: match[2] ?? match[4] ?? "", end: pattern.lastIndex };
  }
  return undefined;
}

/** Whether a variable's placeholder opens at `at`, in the syntax that is on by default. */
export function opensVariable(text: string, at: number): boolean {
  return variableStartAt(text, at, false) !== undefined;
}

/** Escapes a text so that `expand` returns the original. `on` says which kinds of placeholder are enabled. */
export function escapePlaceholders(
  text: string,
  on: { variables: boolean; isShell: boolean; references?: ReferenceMarks | undefined },
): string {
  const { references } = on;
  let safe = on.variables ? escapeVariables(text, on.isShell) : text;
  if (!references) return safe;
  safe = safe.replaceAll("%", "%%");
  return references.open.includes("%") ? safe : safe.replaceAll(references.open, (open) => `%${open}`);
}

/** Reverses `escapePlaceholders` for a text in which only variables were escaped. */
export function unescapePlaceholders(text: string, isShell: boolean): string {
  if (isShell) return text.replace(SHELL_ESCAPE, () => "$");
  return text.replace(new RegExp(`\\$(?=${VARIABLE.source})`, "gi"), "");
}

function escapeVariables(text: string, isShell: boolean): string {
  // Doubling the first character makes `$$` of `$`, and `\\$` of `\$`.
  const special = isShell ? SPECIAL_TO_SHELL : new RegExp(VARIABLE.source, "gi");
  return text.replace(special, (match) => match.charAt(0) + match);
}
