// Where KEY leads in a file. Every command that takes one asks here.

import type { Config, ConfigValue, Key } from "@ini/config";
import { hasText, IniError, isRecord, quote } from "@ini/parser/internal";
import type { Flags } from "../arguments.js";
import { TOP } from "../files/drivers.js";
import type { Opened } from "../files/open.js";
import { FLAT_MAP, isTyped } from "../typing.js";
import { firstPartOf, literalNamesIn, type Part } from "./syntax.js";

/** KEY cannot be followed. */
export class PathError extends IniError {}

/** What KEY names. It need not be there yet. */
export interface Place {
  /** The key for the library, less any `[]`. */
  key: Key;
  /** The name of each level. */
  names: string[];
  /** Whether KEY ends in `[]`. */
  isAdding: boolean;
  /** If it leads into a list that is not there yet, that list is the key, and this the way on from it. */
  inside: (string | number)[];
  /** What to say if a value is put there. */
  note?: string | undefined;
}

const SYNTAX = 'write a.b, a."b.c", a[0] or a[name=web]';
// What only a query of yq or jq would have in a name.
const QUERY = /^[${*]$|[|\]"=,]|\?$/;

/** Follows KEY through a configuration that fills no placeholders. */
export function follow(config: Config, file: Opened, given: string, { section }: Flags): Place {
  const isAdding = /.\[\]$/s.test(given);
  const written = isAdding ? given.slice(0, -2) : given;
  if (section !== undefined) {
    const above = section === "" ? [] : [section];
    const isOwn = isAdding && config.exists([...above, given]);
    const names = [...above, isOwn ? given : written];
    if (!isTyped(file.format) || above.length === 0)
      return { key: names, names, isAdding: isAdding && !isOwn, inside: [] };
    return new Walk(config, file, given).along(
      [...section.split("."), names.at(-1) as string],
      isAdding && !isOwn,
    );
  }
  const asWritten = (key: string): Place => ({
    key,
    names: key.split("."),
    isAdding: key !== given,
    inside: [],
  });
  if (!file.isList() && config.exists(given) && !/\]/.test(given)) return asWritten(given);
  const walk = new Walk(config, file, given);
  const place = walk.through(given);
  // Where a plain path's section ends is for the library to say.
  return place && (walk.hasOwnSyntax || isTyped(file.format)) ? place : asWritten(written);
}

class Walk {
  /** Whether KEY has any syntax that the library's key paths have not. */
  hasOwnSyntax = false;
  note: string | undefined;
  readonly #config: Config;
  readonly #file: Opened;
  readonly #given: string;
  readonly #isTyped: boolean;
  readonly #names: string[];
  readonly #inside: (string | number)[] = [];
  #isAdding = false;

  constructor(config: Config, file: Opened, given: string) {
    this.#config = config;
    this.#file = file;
    this.#given = given;
    this.#isTyped = isTyped(file.format);
    this.#names = file.isList() ? [TOP] : [];
  }

  /** Follows names that are taken as they are. */
  along(names: string[], isAdding: boolean): Place {
    for (const name of names) this.#name(name);
    this.#isAdding = isAdding;
    return this.#place();
  }

  /** Follows a text. In a format whose names are any text, one that is no path gives `undefined`. */
  through(text: string): Place | undefined {
    let rest = text.startsWith(".") && !this.#literalIn(text) ? text.slice(1) : text;
    this.hasOwnSyntax = rest !== text;
    while (rest !== "") {
      const literal = this.#literalIn(rest);
      const [part, length] = literal ? [undefined, literal.length] : (firstPartOf(rest) ?? []);
      if (length === undefined || rest.slice(length) === ".") {
        if (this.#isTyped || this.hasOwnSyntax || text.startsWith("["))
          this.#refuse(`it is no path; ${SYNTAX}`);
        return undefined;
      }
      if (part) this.#take(part);
      else this.#names.push(literal as string);
      this.hasOwnSyntax ||= literal?.endsWith("[]") === true;
      rest = rest.slice(length).replace(/^\./, "");
    }
    return this.#place();
  }

  #place(): Place {
    return {
      key: this.#names,
      names: this.#names,
      isAdding: this.#isAdding,
      inside: this.#inside,
      note: this.note,
    };
  }

  #literalIn(text: string): string | undefined {
    if (this.#inside.length > 0) return undefined;
    const names = literalNamesIn(text);
    if (names.length > 0 && Array.isArray(this.#held())) return undefined;
    return names.find((name) => this.#config.exists([...this.#names, name]));
  }

  #take(part: Part): void {
    this.hasOwnSyntax ||= part.kind === "choice" || (part.kind === "name" && part.isMarked);
    if (part.kind === "more") this.#isAdding = true;
    else if (part.kind === "index") this.#index(part.index);
    else if (part.kind === "choice") this.#choose(part.field, part.value);
    // Where nothing is yet, `env.0.name` starts a list, as `env[0].name` does.
    else if (part.name === "0" && !part.isMarked && this.#isTyped && this.#isAtNothing()) this.#index(0);
    else this.#name(part.name, !part.isMarked);
  }

  #name(name: string, isPlain = false): void {
    if (this.#inside.length > 0) {
      this.#inside.push(name);
      return;
    }
    const isThere = this.#config.exists([...this.#names, name]);
    const [held, items] = isThere ? [] : [this.#held(), this.#items()];
    if (items && /^-?\d+$/.test(name)) {
      if (name !== String(items.length)) this.#refuse(`${this.#subject()} has only ${countOf(items)}`);
    } else if (
      !isThere &&
      (this.#isTyped || (Array.isArray(held) && held.length > 1 && held.some(isRecord)))
    ) {
      if (items) this.#refuse(`${this.#subject()} is a list; choose an item, as in ${this.#example(items)}`);
      if (hasText(held)) {
        this.#refuse(
          `${this.#subject()} is a value, and would be lost; delete it, set all of it with --json, or put a name that has dots in quotes`,
        );
      }
      const isPointer =
        this.#names.length === 0 && /^\/./.test(name) && this.#config.exists([name.split("/")[1] as string]);
      if (isPlain && (QUERY.test(name) || isPointer)) this.#refuse(`it is no path; ${SYNTAX}`);
      if (held === undefined) this.#checkNewMap();
    }
    this.#names.push(name);
  }

  /** For a name in a map that is not there yet. A dotted name, or an index that is off by one, would make one. */
  #checkNewMap(): void {
    const above = this.#names.slice(0, -1);
    const holder = above.length > 0 ? this.#config.get(above) : undefined;
    if (Array.isArray(holder) && holder.length > 0)
      this.note = `${this.#subject()} is a new item, after the last`;
    if (this.#file.format === "toml" || !FLAT_MAP.test(above.at(-1) ?? "") || !isRecord(holder)) return;
    if (Object.values(holder).every(hasText))
      this.#refuse(`${quote(above.join("."))} holds only texts; put a name that has dots in quotes`);
  }

  #index(index: number): void {
    const held = this.#held();
    const isNew = this.#isAtNothing();
    if (this.#items() || (!isNew && this.#config.exists([...this.#names, index]))) this.#name(String(index));
    else if (!this.#isTyped && !hasText(held)) this.#names.push(`${this.#names.pop() ?? ""}[${index}]`);
    else if (isNew && index === 0) this.#inside.push(0);
    else this.#refuse(`${this.#subject()} ${isNew ? `has no item ${index}` : "is no list"}`);
  }

  #choose(field: string, value: string): void {
    const items = this.#items() ?? this.#refuse(`${this.#subject()} is no list`);
    const fits = (index: number): boolean => {
      const key = [...this.#names, index, field];
      return hasText(this.#config.get(key)) && this.#config.string(key) === value;
    };
    const [first, ...others] = [...items.keys()].filter(fits);
    if (first === undefined) this.#refuse(`no item of ${this.#subject()} has that ${field}`);
    if (others.length > 0)
      this.#refuse(
        `the items ${[first, ...others].join(", ")} of ${this.#subject()} have that ${field}; give an index`,
      );
    this.#names.push(String(first));
  }

  #isAtNothing(): boolean {
    return this.#names.length > 0 && (this.#held() ?? undefined) === undefined;
  }

  #held(): ConfigValue | undefined {
    return this.#names.length > 0 && this.#inside.length === 0 ? this.#config.get(this.#names) : undefined;
  }

  /** The items of a list, or the occurrences of an INI section. */
  #items(): ConfigValue[] | undefined {
    const held = this.#held();
    if (Array.isArray(held)) return held;
    if (this.#isTyped || !isRecord(held) || Object.hasOwn(held, "0")) return undefined;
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
    return this.#names.filter((name, index) => index > 0 || name !== TOP).join(".");
  }

  #example([first]: ConfigValue[]): string {
    const field = ["name", "kind", "id"].find((name) => isRecord(first) && hasText(first[name]));
    return `${this.#path()}[0]${field ? ` or ${this.#path()}[${field}=...]` : ""}`;
  }

  #refuse(why: string): never {
    throw new PathError(`cannot follow ${quote(this.#given)}: ${why}`);
  }
}

function countOf({ length }: unknown[]): string {
  return length === 1 ? "1 item, counted from 0" : `${length} items, counted from 0`;
}
