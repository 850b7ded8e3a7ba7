import {
  formatLocation,
  isSecret,
  locator,
  MASK,
  maskText,
  ParseError,
  type ParseIssue,
  quote,
  report,
  warn,
  withExcerpt,
} from "../common/index.js";
import { type Grammar, grammarOf, isTopLevel, type ParseOptions } from "../grammar/options.js";
import { Scanner } from "../grammar/scanner.js";
import type { Consumer } from "./consumer.js";
import { Includes } from "./includes.js";
import { readWithSaved } from "./saved.js";

const WORD_BEFORE_COLON = /^([\w.-]+):\s/;
// The word that the scanner quotes in `expected "=" after "word"`.
const QUOTED_WORD = /(?<= after )"\S*"/;
const PEM_START = "-----BEGIN ";

export type { Consumer };

/** Runs the scanner over a text for a consumer. Throws one `ParseError` with every bad line. */
export function read(text: string, options: ParseOptions, consumer: Consumer): void {
  const grammar = grammarOf(options);
  refuseLookalike(text, grammar, options);
  // A consumer with a `directive` handler wants the text as written, in which the saved block is only comments.
  if (!grammar.savedBlock || consumer.directive) readText(text, options, consumer);
  else readWithSaved(text, grammar, consumer, (part, filter) => readText(part, options, filter));
}

function refuseLookalike(text: string, { lookalike, bareKeys }: Grammar, { filename }: ParseOptions): void {
  // A caller who asks for bare keys has chosen to read such a file as INI.
  const match = bareKeys ? undefined : lookalike?.pattern.exec(text);
  if (!lookalike || !match) return;
  const message = `this is ${lookalike.message}, not INI; use a reader that is made for it`;
  throw new ParseError([{ ...locator(text)(match.index), message }], filename);
}

function readText(text: string, options: ParseOptions, consumer: Consumer): void {
  const reader = new IniReader(options, consumer);
  reader.readFile(text, options.filename, "");
  if (reader.issues.length > 0) throw new ParseError(reader.issues, options.filename);
}

class IniReader {
  readonly issues: ParseIssue[] = [];
  readonly #options: ParseOptions;
  readonly #grammar: Grammar;
  readonly #consumer: Consumer;
  #includes: Includes | undefined;
  #firstSeen: Map<string, string> | undefined;

  constructor(options: ParseOptions, consumer: Consumer) {
    this.#options = options;
    this.#grammar = grammarOf(options);
    this.#consumer = consumer;
  }

  readFile(text: string, filename: string | undefined, firstSection: string): void {
    const consumer = this.#consumer;
    const scanner = new Scanner(text, this.#grammar);
    const refusesRepeats = this.#grammar.duplicates === "error";
    const { removals } = this.#grammar;
    let section = firstSection;
    // Entries below an invalid header are skipped, because their section is unknown.
    let isUnderBadHeader = false;
    let lastKey = "";
    let lastValue = "";
    // Whether a bad line here is probably part of a secret. It is computed at the first bad line after an entry.
    let isInSecret: boolean | undefined;
    for (let statement = scanner.next(); statement !== "end"; statement = scanner.next()) {
      let problem: string | undefined;
      if (statement === "entry") {
        lastKey = scanner.name;
        lastValue = scanner.value;
        isInSecret = undefined;
        if (isUnderBadHeader) continue;
        if (removals?.test(lastKey)) this.#warnOfRemoval(scanner, filename);
        if (scanner.hasColon) this.#checkColon(scanner, filename);
        if (refusesRepeats) problem = this.#findRepeat(scanner, section, filename);
        if (!problem) consumer.entry(scanner);
      } else if (statement === "header") {
        lastKey = "";
        lastValue = "";
        isInSecret = undefined;
        isUnderBadHeader = false;
        section = isTopLevel(scanner.name, this.#options) ? "" : scanner.name;
        problem = consumer.section(section, scanner, filename);
      } else if (statement === "problem") {
        problem = scanner.problem;
        isUnderBadHeader ||= text[scanner.first] === "[";
      } else if (isUnderBadHeader) {
        continue;
      } else if (consumer.directive) {
        consumer.directive(scanner);
      } else {
        problem = this.#include(scanner, statement, section, filename);
      }
      if (!problem) continue;
      isInSecret ??= this.#isSecret(section, lastKey, lastValue);
      isInSecret ||= text.startsWith(PEM_START, scanner.first);
      const mayReadOn = this.#report(scanner, problem, filename, { isInSecret });
      if (!mayReadOn) return;
    }
  }

  #include(
    scanner: Scanner,
    statement: "include" | "includedir",
    section: string,
    from: string | undefined,
  ): string | undefined {
    this.#includes ??= new Includes(this.#options);
    const directory = statement === "includedir";
    return this.#includes.follow(scanner, { from, directory }, (text, filename) => {
      this.#consumer.section(section, scanner, filename);
      this.readFile(text, filename, section);
      this.#consumer.section(section, scanner, from);
    });
  }

  #findRepeat(scanner: Scanner, section: string, filename: string | undefined): string | undefined {
    if (scanner.isListItem) return undefined;
    this.#firstSeen ??= new Map();
    const written = `${section}\n${scanner.name}`;
    const id = this.#consumer.ignoresCase ? written.toLowerCase() : written;
    const first = this.#firstSeen.get(id);
    if (first) return `duplicate key ${quote(scanner.name)}, first set at ${first}`;
    this.#firstSeen.set(id, formatLocation(filename, scanner.firstLine));
    return undefined;
  }

  // `url: http://host?a=b` has a delimiter, so it reads without error, but hardly as its author meant.
  #checkColon(scanner: Scanner, filename: string | undefined): void {
    const word = WORD_BEFORE_COLON.exec(scanner.name)?.[1];
    if (!word || !this.#grammar.quotedKeys || scanner.text[scanner.first] !== word[0]) return;
    const message = `the key runs on past "${word}:"; to read "name: value" lines, set delimiter: ":"`;
    warn(this.#options, `${formatLocation(filename, scanner.firstLine)}: ${message}`);
  }

  #warnOfRemoval({ name, firstLine }: Scanner, filename: string | undefined): void {
    const message = `${quote(name)} is read as a key and removes nothing; delete any earlier value that it is meant for`;
    warn(this.#options, `${formatLocation(filename, firstLine)}: ${message}`);
  }

  #isSecret(section: string, key: string, value: string): boolean {
    const { secrets } = this.#options;
    return (
      isSecret(key, secrets) || isSecret(`${section}.${key}`, secrets) || maskText(value, secrets) !== value
    );
  }

  #report(
    scanner: Scanner,
    message: string,
    filename: string | undefined,
    { isInSecret }: { isInSecret: boolean },
  ): boolean {
    const { text, firstLine } = scanner;
    const at = scanner.problem ? scanner.problemAt : scanner.first;
    const isOnLastLine = at >= scanner.lineStart;
    const lineStart = isOnLastLine ? scanner.lineStart : scanner.start;
    const issue: ParseIssue = {
      line: isOnLastLine ? scanner.line : firstLine,
      column: at - lineStart + 1,
      message,
    };
    if (filename !== undefined && filename !== this.#options.filename) issue.file = filename;
    if (isInSecret) issue.message = message.replace(QUOTED_WORD, MASK);
    else withExcerpt(issue, text, lineStart, this.#options.secrets);
    return report(this.issues, issue, this.#options);
  }
}
