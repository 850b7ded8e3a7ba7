// Registers format drivers. Unlike the library, the command also accepts a file whose root is a list,
// and YAML with several documents or unknown tags.

import type { Change, Config } from "@ini/config";
import {
  FILE_TYPES,
  type FieldAnnotation,
  type InternalDriver,
  jsonDriver,
  typeNamed,
} from "@ini/config/internal";
import { once, WriteError } from "@ini/parser/internal";
import { UsageError } from "../arguments.js";

/** A `Config` is always a map, so a file whose root is a list is stored under this key. */
export const ROOT_KEY = "";

/** What a driver found in the last text that it decoded, besides the data. */
export interface DriverReport {
  isList(): boolean;
  /** The values that have an application-specific YAML tag, such as `!Ref`. */
  tags(): FieldAnnotation[];
}

export const LIST_FORMATS: readonly string[] = ["json", "json5", "yaml"];

/** Adds the driver for a format to a configuration, unless the format is built in. */
export async function addFormat(config: Config, format: string): Promise<DriverReport> {
  const type = typeNamed(format);
  if (!type) {
    const known = FILE_TYPES.flatMap(({ extensions }) => extensions ?? []);
    throw new UsageError(`unknown format "${format}"; use one of ${known.join(", ")}`);
  }
  let driver: InternalDriver | undefined;
  if (type.format === "json") driver = { ...jsonDriver(), extensions: type.extensions };
  else if (type.driver) driver = (await import(`@ini/config/${type.format}`)).default;
  if (driver && LIST_FORMATS.includes(type.format))
    return addLenientDriver(config, driver.lenient?.() ?? driver);
  if (driver) config.addDriver(driver);
  return { isList: () => false, tags: () => [] };
}

/** Wraps a driver so that it reads and edits a root list as the value of `ROOT_KEY`. */
function addLenientDriver(config: Config, driver: InternalDriver): DriverReport {
  const { decode, encode, edit, locate, annotationsIn } = driver as Required<InternalDriver> & InternalDriver;
  let isList = false;
  let hasDocuments = false;
  let annotations = (): FieldAnnotation[] => [];
  const underRootKey = (annotation: FieldAnnotation): FieldAnnotation =>
    isList ? { ...annotation, path: [ROOT_KEY, ...annotation.path] } : annotation;
  const lenient: InternalDriver = {
    ...driver,
    decode(text, markLine) {
      const data = decode(text, markLine);
      isList = Array.isArray(data);
      hasDocuments = isList && /^---/m.test(text.slice(text.search(/^(?!---|%)[ \t]*[^\s#]/m)));
      annotations = once(() => lenient.annotationsIn?.(text) ?? []);
      return isList ? { [ROOT_KEY]: data } : data;
    },
    encode(data, writtenOf) {
      const list = Object.keys(data).length === 1 && Array.isArray(data[ROOT_KEY]) && data[ROOT_KEY];
      if (list && hasDocuments) return list.map((item) => encode(item, writtenOf)).join("---\n");
      return encode((list || data) as Record<string, unknown>, writtenOf);
    },
    edit(text, changes) {
      if (!isList) return edit(text, changes);
      const inList = changes.flatMap(({ path: [first, ...path], ...change }): Change | Change[] => {
        if (first === ROOT_KEY && path.length > 0) return { ...change, path };
        // Adding to an empty list arrives as a `set` of the whole list, so turn it into inserts.
        const items = first === ROOT_KEY && change.kind === "set" ? change.value : undefined;
        if (Array.isArray(items) && items.length > 0)
          return items.map((value, index) => ({ kind: "insert", path: [index], value }));
        throw new WriteError("it is a list; name one of its items, as in 0.name, and keep at least one");
      });
      return edit(text, inList);
    },
    aliasesIn(text) {
      const find = driver.aliasesIn?.(text);
      return find && isList ? () => find().map((group) => group.map((path) => [ROOT_KEY, ...path])) : find;
    },
    annotationsIn: (text) => annotationsIn?.(text).map(underRootKey) ?? [],
  };
  if (locate) {
    lenient.locate = (text) => {
      const lineAt = locate(text);
      return (path) => lineAt(isList ? path.slice(1) : path);
    };
  }
  config.addDriver(lenient);
  return { isList: () => isList, tags: () => annotations().filter(({ tag }) => tag) };
}
