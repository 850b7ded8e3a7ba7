import { LimitError, ResolveError } from "../../report/errors.js";
import { checkDepth, MAX_EXPANSION } from "../../report/limits.js";
import { maskLine, type Secrets } from "../../report/secrets.js";
import { type SyntaxContext, warningForEscape, warningForText } from "./lookalikes.js";
import { npmPlaceholderAt } from "./npm.js";
import { type ReferenceMarks, type VariableStart, variableStartAt } from "./syntax.js";

/** The variables, keys and options that are available when one value is interpolated. */
export interface PlaceholderScope extends SyntaxContext {
  /** The start of a message about this value. */
  subject(): string;
  /** Looks up a variable. If this is absent, `${NAME}` is plain text. */
  variable?: ((name: string) => string | undefined) | undefined;
  /** Whether npm's rules come before ours. */
  isNpm?: boolean;
  /** Whether the value is under a secret's name. */
  isSecret(): boolean;
  /** The names that mark a secret inside a value. */
  secrets: Secrets | undefined;
  /** Receives each warning. Only one warning for each topic needs to be shown. */
  warn(message: string, topic: string): void;
  /** Looks up another key's value. If this is absent, `%(name)s` is plain text. */
  references?: (ReferenceMarks & { find(name: string): string | undefined }) | undefined;
}

/** What a placeholder is replaced with, and where it ends. */
interface Replacement {
  text: string;
  end: number;
}

const NAME_IS_HIDDEN = "its name may be part of a secret, so it is not shown";
const SECRET_HINT = `${NAME_IS_HIDDEN}; write $$ for a $ that is text`;
const NPM_SECRET_HINT = `${NAME_IS_HIDDEN}; put a backslash before a placeholder that is text`;
const LONGEST_REFERENCE = 1000;
// Matches a separator in a URL or connection string, or the `""` that `charAt` returns beyond the text's ends.
const PART_BREAK = /^[\s:/@?&=;,]?$/;

/** Interpolates the placeholders of a text. The inserted values are not scanned again. */
export function expand(text: string, scope: PlaceholderScope): string {
  return new Expansion(text, scope).interpolate(0, text.length, 0);
}

class Expansion {
  readonly #text: string;
  readonly #scope: PlaceholderScope;
  #closers: Int32Array | undefined;
  #referenceEnd = -1;
  #masked: string | undefined;
  readonly #warned = new Set<string>();

  constructor(text: string, scope: PlaceholderScope) {
    this.#text = text;
    this.#scope = scope;
  }

  interpolate(from: number, to: number, depth: number): string {
    const text = this.#text;
    let result = "";
    let copied = from;
    for (let at = from; at < to; at++) {
      const found =
        this.#readNpm(at, to) ??
        this.#readEscape(at, to) ??
        this.#readVariable(at, to, depth) ??
        this.#readReference(at, to);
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

  /** Reads a placeholder at `at` by npm's rules. Forms that npm does not have, such as `${NAME|x}`, are skipped. */
  #readNpm(at: number, to: number): Replacement | undefined {
    const text = this.#text;
    const { variable, isNpm } = this.#scope;
    if (!isNpm || !variable) return undefined;
    const isAfterDollar = text.startsWith("$$", at);
    const found = npmPlaceholderAt(text, isAfterDollar ? at + 1 : at);
    if (!found || found.end > to) return undefined;
    const { backslashes, name, isOptional, end } = found;
    const start = at + (isAfterDollar ? 1 : backslashes);
    if (backslashes > 0) {
      const kept = "\\".repeat(Math.floor(backslashes / 2));
      return backslashes % 2 === 1 ? { text: `${kept}$`, end: start + 1 } : { text: kept, end: start };
    }
    const ours = variableStartAt(text, start, false);
    if (ours && ours.name !== name) return undefined;
    if (isAfterDollar) return { text: "$", end: start };
    // Braces that hold no variable name are skipped, because they may contain references to keys.
    if (this.#scope.references && !/^[\w-]+$/.test(name)) return undefined;
    const value = variable(name);
    if (value !== undefined || isOptional) return { text: value ?? "", end };
    this.#warnUnset(name, at, end);
    return { text: text.slice(at, end), end };
  }

  #readEscape(at: number, to: number): Replacement | undefined {
    const text = this.#text;
    const { variable, isShell } = this.#scope;
    if (!variable || text[at + 1] !== "$" || at + 1 >= to) return undefined;
    if (isShell) return text[at] === "$" || text[at] === "\\" ? { text: "$", end: at + 2 } : undefined;
    const opener = text[at] === "$" ? variableStartAt(text, at + 1, false) : undefined;
    return opener && opener.end <= to ? { text: text.slice(at + 1, opener.end), end: opener.end } : undefined;
  }

  #readVariable(at: number, to: number, depth: number): Replacement | undefined {
    const text = this.#text;
    const scope = this.#scope;
    if (text[at] !== "$" || !scope.variable) return undefined;
    const opener = variableStartAt(text, at, scope.isShell);
    if (!opener) {
      this.#warnOnce(warningForText(text, at, scope));
      return undefined;
    }
    const { name, operator } = opener;
    const end = operator ? this.#closerOf(at + 1) + 1 : opener.end;
    if (end < opener.end || end > to) return undefined;
    if (!scope.isNpm) this.#warnOnce(warningForEscape(text, at, scope));

    const value = scope.variable(name);
    if (!operator) {
      if (value === undefined) this.#warnUnset(name, at, end);
      return { text: value ?? "", end };
    }
    // `-`, `+` and `?` treat an empty variable as set. `:-`, `:+`, `:?` and `|` treat it as unset.
    const isSet = operator === "|" || operator.startsWith(":") ? Boolean(value) : value !== undefined;
    const usesOperand = operator.endsWith("+") ? isSet : !isSet;
    return { text: usesOperand ? this.#readOperand(opener, at, end, depth) : (value ?? ""), end };
  }

  /** Interpolates the `x` of `${NAME:-x}`. For a required variable, as in `${NAME:?why}`, it throws instead. */
  #readOperand({ name, operator, end: from }: VariableStart, at: number, end: number, depth: number): string {
    const text = this.#text;
    const subject = this.#scope.subject();
    let start = from;
    let stop = end - 1;
    if (operator === "|") {
      while (text[start] === " ") start++;
      while (stop > start && text[stop - 1] === " ") stop--;
    }
    const isRequiredAfterBar = operator === "|" && text[start] === "?";
    if (isRequiredAfterBar || operator.endsWith("?")) {
      if (!this.#mayShow(at, end)) {
        throw new ResolveError(`${subject} needs a variable that is not set; ${SECRET_HINT}`);
      }
      const why = text.slice(isRequiredAfterBar ? start + 1 : start, stop).trim();
      const message = `${subject} needs the variable ${name}`;
      throw new ResolveError(why === "" ? message : `${message}: ${why}`);
    }
    checkDepth(depth + 1, subject);
    return this.interpolate(start, stop, depth + 1);
  }

  #warnUnset(name: string, at: number, end: number): void {
    const { isNpm } = this.#scope;
    if (this.#mayShow(at, end)) {
      const allowing = `\${${name}${isNpm ? "?" : "|"}}`;
      const message = `${this.#scope.subject()} uses ${name}, which is not set; write ${allowing} to allow that`;
      this.#scope.warn(message, `unset ${name}`);
    } else {
      this.#warnOnce(`uses a variable that is not set; ${isNpm ? NPM_SECRET_HINT : SECRET_HINT}`);
    }
  }

  #warnOnce(warning: string | undefined): void {
    if (warning === undefined || this.#warned.has(warning)) return;
    this.#warned.add(warning);
    const message = `${this.#scope.subject()} ${warning}`;
    this.#scope.warn(message, message);
  }

  /** Whether a message may quote a placeholder. In `PASSWORD=k9${abc}x`, the `abc` may be part of the secret. */
  #mayShow(at: number, end: number): boolean {
    const text = this.#text;
    const isBraced = text[at + 1] === "{";
    if (this.#scope.isSecret()) return isBraced && at === 0 && end === text.length;
    if (isBraced && PART_BREAK.test(text.charAt(at - 1)) && PART_BREAK.test(text.charAt(end))) return true;
    this.#masked ??= maskLine(text, this.#scope.secrets);
    return this.#masked.startsWith(text.slice(at, end), at);
  }

  /** Where the bracket at `open` closes, or 0. */
  #closerOf(open: number): number {
    this.#closers ??= findClosers(this.#text);
    return this.#closers[open] ?? 0;
  }

  #readReference(at: number, to: number): Replacement | undefined {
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
