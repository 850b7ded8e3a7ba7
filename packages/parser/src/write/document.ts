import type { IniData } from "../read/parse.js";

/** What `set` can store. */
export type IniValue = string | number | boolean | bigint | Date;

/** One occurrence of a section. */
export interface DocumentSection {
  name: string;
  line: number;
  entries: { key: string; value: string; line: number }[];
}

/** An INI file that can be edited without disturbing anything else in it. The top level is section `""`. */
export interface IniDocument {
  /** The value or list under a key. */
  get(section: string, key: string): string | string[] | undefined;
  /** Changes or adds a key, with `comment` above it. If the dialect cannot write it, this throws and changes nothing. */
  set(
    section: string,
    key: string,
    value: IniValue | readonly IniValue[],
    options?: { comment?: string },
  ): this;
  /** Removes every occurrence of a key, or without `key` of a section. Returns whether there was one. */
  delete(section: string, key?: string): boolean;
  /** Every occurrence of every section, in order. */
  sections(): DocumentSection[];
  /** The current content, as `parse` would return it. */
  toObject(): IniData;
  /** The text, with its byte-order mark if it had one. */
  toString(): string;
  /** The bytes, in the encoding that was read. */
  toBytes(): Uint8Array;
}
