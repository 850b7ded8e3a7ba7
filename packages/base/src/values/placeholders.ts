import { LimitError, ResolveError } from "../report/errors.js";
import { checkDepth } from "../report/guards.js";
import { MAX_EXPANSION } from "../report/limits.js";

/** The marks round a reference to another key, such as `%(` and `)s`. */
export interface ReferenceMarks {
  open: string;
  close: string;
}

/** What the placeholders of one value can reach. */
export interface Scope {
  /** The start of a message about this value. */
  subject(): string;
  /** Gives a variable. Without it, `${NAME}` is plain text. */
  variable?: ((name: string) => string | undefined) | undefined;
  /** Told of each variable that is unset and has no default. */
  onUnset(name: string): void;
  /** Gives another key's value. Without it, `%(name)s` is plain text. */
  references?: (ReferenceMarks & { find(name: string): string | undefined }) | undefined;
}

/** What a placeholder is replaced with, and where it ends. */
interface Filling {
  text: string;
  end: number;
}

// `${NAME` or `$<NAME`, and then the closing bracket, `|`, `:-` or the colon of `:?`.
// Each of the two forms captures the name and that operator.
const VARIABLE = /\$(?:\{ *([a-z_]\w*) *(\}|\||:-|:(?=\?))|< *([a-z_]\w*) *(>|\||:-|:(?=\?)))/iy;
const LONGEST_REFERENCE = 1000;

/** Fills the placeholders of a text. What they put in is not looked at again. */
export function expand(text: string, scope: Scope): string {
  return new Expansion(text, scope).fill(0, text.length, 0);
}

/** Text that `expand` turns into the given text, where variables and references are on as given. */
export function protect(
  text: string,
  { variables, references }: { variables: boolean; references: ReferenceMarks | undefined },
): string {
  let safe = text;
  // The replacement is one more `$`, and then the match.
  if (variables) safe = safe.replace(new RegExp(VARIABLE.source, "gi"), "$$$&");
  if (!references) return safe;
  safe = safe.replaceAll("%", "%%");
  return references.open.includes("%") ? safe : safe.replaceAll(references.open, (open) => `%${open}`);
}

/** The text that `protect` was given, where only variables were on. */
export function unprotect(text: string): string {
  return text.replace(new RegExp(`\\$(?=${VARIABLE.source})`, "gi"), "");
}

/** The warning for a variable that is unset and has no default. */
export function unsetWarning(subject: string, name: string): string {
  return `${subject} uses ${name}, which is not set; write \${${name}|} to allow that`;
}

/** Whether a variable's placeholder opens at `at`. */
export function opensVariable(text: string, at: number): boolean {
  VARIABLE.lastIndex = at;
  return VARIABLE.test(text);
}

class Expansion {
  readonly #text: string;
  readonly #scope: Scope;
  #closers: Int32Array | undefined;
  #referenceEnd = -1;

  constructor(text: string, scope: Scope) {
    this.#text = text;
    this.#scope = scope;
  }

  fill(from: number, to: number, depth: number): string {
    const text = this.#text;
    let result = "";
    let copied = from;
    for (let at = from; at < to; at++) {
      const found = this.#variable(at, to, depth) ?? this.#reference(at, to);
      if (!found) continue;
      result += text.slice(copied, at) + found.text;
      copied = found.end;
      at = copied - 1;
      const growth = result.length - (copied - from);
      if (growth > MAX_EXPANSION) {
        throw new LimitError(
          `${this.#scope.subject()} grows by more than ${MAX_EXPANSION} characters when expanded`,
        );
      }
    }
    return result + text.slice(copied, to);
  }

  #variable(at: number, to: number, depth: number): Filling | undefined {
    const text = this.#text;
    const scope = this.#scope;
    if (text[at] !== "$" || !scope.variable) return undefined;
    const isEscaped = text[at + 1] === "$";
    VARIABLE.lastIndex = isEscaped ? at + 1 : at;
    const match = VARIABLE.exec(text);
    const rest = VARIABLE.lastIndex;
    if (!match || rest > to) return undefined;
    if (isEscaped) return { text: match[0], end: rest };
    const name = match[1] ?? match[3] ?? "";
    const operator = match[2] ?? match[4];
    const isBare = operator === "}" || operator === ">";
    const end = isBare ? rest : this.#closerOf(at + 1) + 1;
    if (end < rest || end > to) return undefined;
    const value = scope.variable(name);
    if (isBare && value === undefined) scope.onUnset(name);
    if (isBare || value) return { text: value ?? "", end };
    let start = rest;
    let stop = end - 1;
    if (operator === "|") {
      while (text[start] === " ") start++;
      while (stop > start && text[stop - 1] === " ") stop--;
    }
    if (operator !== ":-" && text[start] === "?") {
      const why = text.slice(start + 1, stop).trim();
      const message = `${scope.subject()} needs the variable ${name}`;
      throw new ResolveError(why === "" ? message : `${message}: ${why}`);
    }
    checkDepth(depth + 1, scope.subject());
    return { text: this.fill(start, stop, depth + 1), end };
  }

  /** Where the bracket at `open` closes, or 0. */
  #closerOf(open: number): number {
    this.#closers ??= findClosers(this.#text);
    return this.#closers[open] ?? 0;
  }

  #reference(at: number, to: number): Filling | undefined {
    const text = this.#text;
    const { references } = this.#scope;
    if (!references) return undefined;
    const { open, close } = references;
    if (text[at] === "%" && at + 1 < to) {
      if (text[at + 1] === "%") return { text: "%", end: at + 2 };
      if (text.startsWith(open, at + 1) && !open.includes("%")) {
        return { text: open, end: at + 1 + open.length };
      }
    }
    if (!text.startsWith(open, at)) return undefined;
    const start = at + open.length;
    if (this.#referenceEnd < start) {
      const found = text.indexOf(close, start);
      this.#referenceEnd = found < 0 ? text.length : found;
    }
    const end = this.#referenceEnd + close.length;
    if (end > to || end - at > LONGEST_REFERENCE) return undefined;
    const value = references.find(text.slice(start, this.#referenceEnd));
    return value === undefined ? undefined : { text: value, end };
  }
}

/** Where each `{` and `$<` closes, by its position. One pass finds all pairs, so unclosed ones stay cheap. */
function findClosers(text: string): Int32Array {
  const closers = new Int32Array(text.length);
  const braces: number[] = [];
  const angles: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    let opener: number | undefined;
    if (char === "{") braces.push(at);
    else if (char === "<" && text[at - 1] === "$") angles.push(at);
    else if (char === "}") opener = braces.pop();
    else if (char === ">") opener = angles.pop();
    if (opener !== undefined) closers[opener] = at;
  }
  return closers;
}
