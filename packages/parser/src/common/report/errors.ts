import { isInstanceOf } from "../realms.js";
import { formatFrames, formatIssues, formatLocation, type ParseIssue } from "./issues.js";
import { maskCause, maskSource, maskText, maskUrls, quote } from "./secrets.js";

// Each error prototype lists the names of its class and its superclasses under this key.
const NAMES = Symbol.for("@ini/error-kinds");

/** The base of every error that @ini throws about its input. */
export class IniError extends Error {
  /** A stable name for the kind of error. */
  readonly code: string = "ERR_INI";

  /** Makes `instanceof` work for an error from another copy of this package too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: it is the subclass that is asked about
    const { prototype } = this;
    if (typeof value !== "object" || value === null) return false;
    if (Object.prototype.isPrototypeOf.call(prototype, value)) return true;
    return Object.hasOwn(prototype, NAMES) && Boolean(Reflect.get(value, NAMES)?.includes(prototype.name));
  }

  // Names of files and keys reach messages from many places, and any of them may be a URL with a password.
  constructor(message?: string, options?: ErrorOptions) {
    super(
      message && maskUrls(String(message)),
      options?.cause ? { cause: maskCause(options.cause) } : options,
    );
  }
}

/** Text that is not valid in its format. */
export class ParseError extends IniError {
  override readonly code = "ERR_INI_PARSE";
  /** The file that was being read, if it has a name. */
  readonly filename: string | undefined;
  /** Every bad line, in reading order. */
  readonly issues: ParseIssue[];

  constructor(issues: ParseIssue[], filename?: string) {
    super(formatIssues(issues, filename));
    this.filename = filename && maskSource(String(filename));
    this.issues = issues;
  }

  /** Every issue with an excerpt of its line and a caret. Secrets are masked. */
  describe(): string {
    return formatFrames(this.issues, this.filename);
  }
}

/** A value that is not of the type asked for. */
export class ConversionError extends IniError {
  override readonly code: string = "ERR_INI_CONVERSION";
}

/** A number that does not fit the type asked for. */
export class OverflowError extends ConversionError {
  override readonly code = "ERR_INI_OVERFLOW";
}

/** One error found while binding: the key path, and a message that says where the value came from. */
export interface BindIssue {
  path: string;
  message: string;
  /** What the setting is for, if it is declared with a description. */
  doc?: string;
}

/** A configuration that does not fit its target or schema. */
export class BindError extends IniError {
  override readonly code = "ERR_INI_BIND";
  /** Every error that was found. */
  declare readonly issues: BindIssue[];

  constructor(issues: BindIssue[], heading?: string) {
    const lines = issues.flatMap(({ message, doc }) => [
      message,
      ...(doc?.split("\n") ?? []).map((line) => `  ${line}`),
    ]);
    super(heading === undefined ? lines.join("\n") : [heading, ...lines].join("\n  "));
    const value = issues.map((issue) => ({
      ...issue,
      path: maskText(issue.path),
      message: maskUrls(issue.message),
    }));
    // `issues` is not enumerable: the message lists them all, and an uncaught error would print them twice.
    Object.defineProperty(this, "issues", { value, writable: true, configurable: true });
  }

  /** Includes `issues`, which `JSON.stringify` would otherwise skip. */
  toJSON(): { code: string; issues: BindIssue[] } {
    return { ...this, issues: this.issues };
  }
}

/** A required key or section is missing. */
export class MissingKeyError extends IniError {
  override readonly code = "ERR_INI_MISSING_KEY";
}

/** A placeholder that cannot be interpolated: a required variable is unset, or references form a cycle. */
export class ResolveError extends IniError {
  override readonly code = "ERR_INI_RESOLVE";
}

/** A change to a read-only configuration. */
export class ReadonlyError extends IniError {
  override readonly code = "ERR_INI_READONLY";
}

/** A file, URL or other source that could not be read. `cause` has the underlying error. */
export class SourceError extends IniError {
  override readonly code = "ERR_INI_SOURCE";
}

/** Data that the format cannot represent, or a file that could not be written. */
export class WriteError extends IniError {
  override readonly code = "ERR_INI_WRITE";
}

/** Input past one of the documented limits. */
export class LimitError extends IniError {
  override readonly code = "ERR_INI_LIMIT";
}

const errorsWithoutFile = new WeakMap<object, { line: number | undefined; message: string }>();

/** Creates a `LimitError`. A driver does not know its file's name, so its caller adds the name later. */
export function limitError(name: string | undefined, line: number | undefined, message: string): LimitError {
  const error = new LimitError(`${formatLocation(name, line)}: ${message}`);
  if (name === undefined) errorsWithoutFile.set(error, { line, message });
  return error;
}

/** Adds the file's name to an error that `limitError` created without one. Other errors are returned unchanged. */
export function withFilename(error: IniError, name: string | undefined): IniError {
  const limit = errorsWithoutFile.get(error);
  return limit ? limitError(name, limit.line, limit.message) : error;
}

// The prototype's `name` is already set when a stack is captured, and an explicit class name survives minifying.
for (const [name, type] of Object.entries({
  IniError,
  ParseError,
  ConversionError,
  OverflowError,
  BindError,
  MissingKeyError,
  ResolveError,
  ReadonlyError,
  SourceError,
  WriteError,
  LimitError,
})) {
  type.prototype.name = name;
  Object.defineProperty(type, "name", { value: name });
  Object.defineProperty(type.prototype, NAMES, {
    value: [name, ...(Reflect.get(type.prototype, NAMES) ?? [])],
  });
}

/** Trims an error's stack to start where `entry` was called. Our own frames do not help to fix bad input. */
export function trimStack(error: unknown, entry: (...args: never[]) => unknown): unknown {
  if (error instanceof IniError) Error.captureStackTrace?.(error, entry);
  return error;
}

/** Runs the body of the public function `entry`, and trims the stack of any `IniError` to start at its caller. */
export function withCallerStack<Result>(entry: (...args: never[]) => unknown, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw trimStack(error, entry);
  }
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return isInstanceOf(error, Error) ? error.message : String(error);
}

/** The error for a key whose name or value a format cannot hold. */
export function cannotWrite(name: string, why: string): WriteError {
  return new WriteError(`cannot write ${quote(name)}: ${why}`);
}
