import { decodeText, getOwn, isRecord, quote, setOwn, withCallerStack } from "../common/index.js";
import { checkParseOptions, DEFAULT_SECTION, type ParseOptions } from "../grammar/options.js";
import type { Scanner } from "../grammar/scanner.js";
import { type Consumer, read } from "./read.js";
import { collect } from "./repeats.js";

/** The keys of one section. */
export type IniSection = Record<string, string | string[]>;
/** Sections by name. */
export type IniData = Record<string, IniSection>;
/** Sections and top-level keys side by side, as `noDefSection` gives them. */
export type FlatIniData = Record<string, string | string[] | IniSection>;

/** Reads INI text or bytes into sections of strings. */
export function parse(input: string | Uint8Array, options?: ParseOptions & { noDefSection?: false }): IniData;
export function parse(input: string | Uint8Array, options?: ParseOptions): FlatIniData;
export function parse(input: string | Uint8Array, options: ParseOptions = {}): FlatIniData {
  checkParseOptions("parse", options);
  const builder = new IniDataBuilder(options);
  withCallerStack(parse, () => read(decodeText(input, options), options, builder));
  return builder.data;
}

class IniDataBuilder implements Consumer {
  readonly data: FlatIniData = {};
  readonly #options: ParseOptions;
  #section: IniSection | undefined;
  #holdsList = false;

  constructor(options: ParseOptions) {
    this.#options = options;
  }

  section(name: string, scanner: Scanner): string | undefined {
    const existing = getOwn(this.data, name);
    if (name === "") {
      this.#section = undefined;
    } else if (existing === undefined || (isRecord(existing) && scanner.grammar.replaceSections)) {
      this.#open(name);
    } else if (isRecord(existing)) {
      this.#section = existing;
    } else {
      this.#section = {};
      return `${quote(name)} is both a top-level key and a section; turn noDefSection off to read both`;
    }
    return undefined;
  }

  entry(scanner: Scanner): void {
    const { name, value, isListItem, grammar } = scanner;
    const section = this.#section ?? this.#openTopLevel();
    if (isListItem || grammar.duplicates === "array") this.#holdsList = true;
    // Until there is a list to add to, the last value wins and needs no look-up.
    const collected = this.#holdsList ? collect(grammar, getOwn(section, name), scanner) : value;
    setOwn(section, name, collected);
  }

  #open(name: string): IniSection {
    this.#section = {};
    setOwn(this.data, name, this.#section);
    return this.#section;
  }

  #openTopLevel(): IniSection {
    const { noDefSection, defSection = DEFAULT_SECTION } = this.#options;
    this.#section = (noDefSection ? this.data : getOwn(this.data, defSection)) as IniSection | undefined;
    return this.#section ?? this.#open(defSection);
  }
}
