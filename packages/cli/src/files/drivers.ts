// The command reads more than the library does: a file that is a list, or has several YAML documents or foreign tags.

import type { Change, Config } from "@ini/config";
import { FILE_TYPES, type InternalDriver, jsonDriver, type Remark, typeNamed } from "@ini/config/internal";
import { once, WriteError } from "@ini/parser/internal";
import { UsageError } from "../arguments.js";

/** The key under which a configuration holds a file that is a list. */
export const TOP = "";

/** What the last text that a driver read has, beyond its data. */
export interface Findings {
  isList(): boolean;
  /** Its values with a tag that only the file's own program knows. */
  tags(): Remark[];
}

/** The formats whose files may be lists. */
export const MAY_BE_LISTS: readonly string[] = ["json", "json5", "yaml"];

/** Gives a configuration the driver of a format, if it needs one. */
export async function addFormat(config: Config, format: string): Promise<Findings> {
  const type = typeNamed(format);
  if (!type) {
    const known = FILE_TYPES.flatMap(({ extensions }) => extensions ?? []);
    throw new UsageError(`unknown format "${format}"; use one of ${known.join(", ")}`);
  }
  let driver: InternalDriver | undefined;
  if (type.format === "json") driver = { ...jsonDriver(), extensions: type.extensions };
  else if (type.driver) driver = (await import(`@ini/config/${type.format}`)).default;
  if (driver && MAY_BE_LISTS.includes(type.format)) return addLenient(config, driver.lenient?.() ?? driver);
  if (driver) config.addDriver(driver);
  return { isList: () => false, tags: () => [] };
}

function addLenient(config: Config, driver: InternalDriver): Findings {
  const { decode, encode, edit, locate, remarksOn } = driver as Required<InternalDriver> & InternalDriver;
  let isList = false;
  let hasDocuments = false;
  let remarks = (): Remark[] => [];
  const inTop = (remark: Remark): Remark => (isList ? { ...remark, path: [TOP, ...remark.path] } : remark);
  const lenient: InternalDriver = {
    ...driver,
    decode(text, markLine) {
      const data = decode(text, markLine);
      isList = Array.isArray(data);
      hasDocuments = isList && /^---/m.test(text.slice(text.search(/^(?!---|%)[ \t]*[^\s#]/m)));
      remarks = once(() => lenient.remarksOn?.(text) ?? []);
      return isList ? { [TOP]: data } : data;
    },
    encode(data, writtenOf) {
      const list = Object.keys(data).length === 1 && Array.isArray(data[TOP]) && data[TOP];
      if (list && hasDocuments) return list.map((item) => encode(item, writtenOf)).join("---\n");
      return encode((list || data) as Record<string, unknown>, writtenOf);
    },
    edit(text, changes) {
      if (!isList) return edit(text, changes);
      const inList = changes.flatMap(({ path: [first, ...path], ...change }): Change | Change[] => {
        if (first === TOP && path.length > 0) return { ...change, path };
        // An empty list is set anew.
        if (
          first === TOP &&
          change.kind === "set" &&
          Array.isArray(change.value) &&
          change.value.length > 0
        ) {
          return change.value.map((value, index) => ({ kind: "insert", path: [index], value }));
        }
        throw new WriteError("it is a list; name one of its items, as in 0.name, and keep at least one");
      });
      return edit(text, inList);
    },
    aliasesIn(text) {
      const find = driver.aliasesIn?.(text);
      return find && isList ? () => find().map((group) => group.map((path) => [TOP, ...path])) : find;
    },
    remarksOn: (text) => remarksOn?.(text).map(inTop) ?? [],
  };
  if (locate) {
    lenient.locate = (text) => {
      const lineAt = locate(text);
      return (path) => lineAt(isList ? path.slice(1) : path);
    };
  }
  config.addDriver(lenient);
  return { isList: () => isList, tags: () => remarks().filter(({ tag }) => tag) };
}
