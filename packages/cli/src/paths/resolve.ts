// Resolves the KEY argument of a command, such as `containers[name=web].image`, against a loaded file.

import type { Config, ConfigValue, Key } from "@ini/config";
import { hasText, IniError, isRecord, quote } from "@ini/parser/internal";
import type { Flags } from "../arguments.js";
import { ROOT_KEY } from "../files/drivers.js";
import type { InputFile } from "../files/open.js";
import { isTyped, STRING_MAP } from "../value-types.js";
import { type KeyToken, literalNameCandidates, readToken } from "./syntax.js";

/** KEY is malformed, or does not fit the structure of the file. */
export class PathError extends IniError {}

/** The location that KEY refers to. It need not exist yet. */
export interface KeyTarget {
  /** The key to pass to `Config`, without a trailing `[]`. */
  key: Key;
  /** The segments of the path. */
  names: string[];
  /** Whether KEY ends in `[]`. */
  isAppend: boolean;
  /** The segments below a list that does not exist yet: `[0, "name"]` for `env[0].name` without `env`. */
  pending: (string | number)[];
  /** A warning to print if a value is written here. */
  warning?: string | undefined;
}

const SYNTAX = 'write a.b, a."b.c", a[0] or a[name=web]';
// Matches names that look like a yq or jq query, such as `*` or `a|b`, which is not supported.
const QUERY = /^[${*]$|[|\]"=,]|\?$/;

/** Resolves KEY. The configuration must have interpolation turned off. */
export function resolveKey(config: Config, file: InputFile, keyText: string, { section }: Flags): KeyTarget {
  const isAppend = /.\[\]$/s.test(keyText);
  const written = isAppend ? keyText.slice(0, -2) : keyText;
  if (section !== undefined) {
    const parentPath = section === "" ? [] : [section];
    const isLiteralName = isAppend && config.exists([...parentPath, keyText]);
    const names = [...parentPath, isLiteralName ? keyText : written];
    if (!isTyped(file.format) || parentPath.length === 0)
      return { key: names, names, isAppend: isAppend && !isLiteralName, pending: [] };
    return new KeyResolver(config, file, keyText).resolveNames(
      [...section.split("."), names.at(-1) as string],
      isAppend && !isLiteralName,
    );
  }
  const asWritten = (key: string): KeyTarget => ({
    key,
    names: key.split("."),
    isAppend: key !== keyText,
    pending: [],
  });
  if (!file.isList() && config.exists(keyText) && !/\]/.test(keyText)) return asWritten(keyText);
  const resolver = new KeyResolver(config, file, keyText);
  const target = resolver.resolveText(keyText);
  // In an untyped format such as INI, the library decides which part of `a.b.c` is the section.
  return target && (resolver.hasExtendedSyntax || isTyped(file.format)) ? target : asWritten(written);
}

/** Walks down the configuration, one token of KEY at a time. */
class KeyResolver {
  /** Whether KEY uses syntax that the library's key paths lack, such as quotes or `[name=web]`. */
  hasExtendedSyntax = false;
  warning: string | undefined;
  readonly #config: Config;
  readonly #file: InputFile;
  readonly #keyText: string;
  readonly #isTyped: boolean;
  readonly #names: string[];
  readonly #pending: (string | number)[] = [];
  #isAppend = false;

  constructor(config: Config, file: InputFile, keyText: string) {
    this.#config = config;
    this.#file = file;
    this.#keyText = keyText;
    this.#isTyped = isTyped(file.format);
    this.#names = file.isList() ? [ROOT_KEY] : [];
  }

  /** Resolves literal names, without parsing them. */
  resolveNames(names: string[], isAppend: boolean): KeyTarget {
    for (const name of names) this.#enterName(name);
    this.#isAppend = isAppend;
    return this.#target();
  }

  /** Parses and resolves a path. If it is malformed, but could be a name in an untyped format, returns `undefined`. */
  resolveText(text: string): KeyTarget | undefined {
    let rest = text.startsWith(".") && !this.#findLiteralName(text) ? text.slice(1) : text;
    this.hasExtendedSyntax = rest !== text;
    while (rest !== "") {
      const literal = this.#findLiteralName(rest);
      const [token, length] = literal ? [undefined, literal.length] : (readToken(rest) ?? []);
      if (length === undefined || rest.slice(length) === ".") {
        if (this.#isTyped || this.hasExtendedSyntax || text.startsWith("["))
          this.#fail(`it is no path; ${SYNTAX}`);
        return undefined;
      }
      if (token) this.#applyToken(token);
      else this.#names.push(literal as string);
      this.hasExtendedSyntax ||= literal?.endsWith("[]") === true;
      rest = rest.slice(length).replace(/^\./, "");
    }
    return this.#target();
  }

  #target(): KeyTarget {
    return {
      key: this.#names,
      names: this.#names,
      isAppend: this.#isAppend,
      pending: this.#pending,
      warning: this.warning,
    };
  }

  #findLiteralName(text: string): string | undefined {
    if (this.#pending.length > 0) return undefined;
    const names = literalNameCandidates(text);
    if (names.length > 0 && Array.isArray(this.#currentValue())) return undefined;
    return names.find((name) => this.#config.exists([...this.#names, name]));
  }

  #applyToken(token: KeyToken): void {
    this.hasExtendedSyntax ||= token.kind === "selector" || (token.kind === "name" && token.isQuoted);
    if (token.kind === "append") this.#isAppend = true;
    else if (token.kind === "index") this.#enterIndex(token.index);
    else if (token.kind === "selector") this.#enterMatchingItem(token.field, token.value);
    // If `env` does not exist, `env.0.name` starts a list, as `env[0].name` does.
    else if (token.name === "0" && !token.isQuoted && this.#isTyped && this.#isMissing()) this.#enterIndex(0);
    else this.#enterName(token.name, !token.isQuoted);
  }

  #enterName(name: string, isPlain = false): void {
    if (this.#pending.length > 0) {
      this.#pending.push(name);
      return;
    }
    const exists = this.#config.exists([...this.#names, name]);
    const [current, items] = exists ? [] : [this.#currentValue(), this.#items()];
    if (items && /^-?\d+$/.test(name)) {
      if (name !== String(items.length)) this.#fail(`${this.#subject()} has only ${countOf(items)}`);
    } else if (
      !exists &&
      (this.#isTyped || (Array.isArray(current) && current.length > 1 && current.some(isRecord)))
    ) {
      if (items) this.#fail(`${this.#subject()} is a list; choose an item, as in ${this.#example(items)}`);
      if (hasText(current)) {
        this.#fail(
          `${this.#subject()} is a value, and would be lost; delete it, set all of it with --json, or put a name that has dots in quotes`,
        );
      }
      const isPointer =
        this.#names.length === 0 && /^\/./.test(name) && this.#config.exists([name.split("/")[1] as string]);
      if (isPlain && (QUERY.test(name) || isPointer)) this.#fail(`it is no path; ${SYNTAX}`);
      if (current === undefined) this.#checkNewMap();
    }
    this.#names.push(name);
  }

  /** Called when KEY would create a map, which may be a mistake: an index that is off by one, or `labels.a.io/b`. */
  #checkNewMap(): void {
    const parentPath = this.#names.slice(0, -1);
    const parent = parentPath.length > 0 ? this.#config.get(parentPath) : undefined;
    if (Array.isArray(parent) && parent.length > 0)
      this.warning = `${this.#subject()} is a new item, after the last`;
    if (this.#file.format === "toml" || !STRING_MAP.test(parentPath.at(-1) ?? "") || !isRecord(parent))
      return;
    if (Object.values(parent).every(hasText))
      this.#fail(`${quote(parentPath.join("."))} holds only texts; put a name that has dots in quotes`);
  }

  #enterIndex(index: number): void {
    const current = this.#currentValue();
    const isNew = this.#isMissing();
    if (this.#items() || (!isNew && this.#config.exists([...this.#names, index])))
      this.#enterName(String(index));
    else if (!this.#isTyped && !hasText(current)) this.#names.push(`${this.#names.pop() ?? ""}[${index}]`);
    else if (isNew && index === 0) this.#pending.push(0);
    else this.#fail(`${this.#subject()} ${isNew ? `has no item ${index}` : "is no list"}`);
  }

  #enterMatchingItem(field: string, value: string): void {
    const items = this.#items() ?? this.#fail(`${this.#subject()} is no list`);
    const matches = (index: number): boolean => {
      const key = [...this.#names, index, field];
      return hasText(this.#config.get(key)) && this.#config.string(key) === value;
    };
    const [first, ...others] = [...items.keys()].filter(matches);
    if (first === undefined) this.#fail(`no item of ${this.#subject()} has that ${field}`);
    if (others.length > 0)
      this.#fail(
        `the items ${[first, ...others].join(", ")} of ${this.#subject()} have that ${field}; give an index`,
      );
    this.#names.push(String(first));
  }

  #isMissing(): boolean {
    return this.#names.length > 0 && (this.#currentValue() ?? undefined) === undefined;
  }

  #currentValue(): ConfigValue | undefined {
    return this.#names.length > 0 && this.#pending.length === 0 ? this.#config.get(this.#names) : undefined;
  }

  /** The items of a list, or the occurrences of an INI section. */
  #items(): ConfigValue[] | undefined {
    const current = this.#currentValue();
    if (Array.isArray(current)) return current;
    if (this.#isTyped || !isRecord(current) || Object.hasOwn(current, "0")) return undefined;
    const items: ConfigValue[] = [];
    const next = (): ConfigValue | undefined => this.#config.get([...this.#names, items.length]);
    for (let item = next(); isRecord(item); item = next()) items.push(item);
    return items.length > 0 ? items : undefined;
  }

  #subject(): string {
    const path = this.#path();
    return path === "" ? "the file" : quote(path);
  }

  #path(): string {
    return this.#names.filter((name, index) => index > 0 || name !== ROOT_KEY).join(".");
  }

  #example([first]: ConfigValue[]): string {
    const field = ["name", "kind", "id"].find((name) => isRecord(first) && hasText(first[name]));
    return `${this.#path()}[0]${field ? ` or ${this.#path()}[${field}=...]` : ""}`;
  }

  #fail(reason: string): never {
    throw new PathError(`cannot follow ${quote(this.#keyText)}: ${reason}`);
  }
}

function countOf({ length }: unknown[]): string {
  return length === 1 ? "1 item, counted from 0" : `${length} items, counted from 0`;
}
