// A YAML tag such as `!Ref` is an error only where its value is needed.

import type { Config } from "@ini/config";
import type { FieldAnnotation } from "@ini/config/internal";
import { ConversionError, formatLocation, isSecret, quote } from "@ini/parser/internal";
import { warn } from "../output.js";
import type { InputFile } from "./open.js";

/** The tags at a path or below it. */
export function tagsAt(file: InputFile, names: string[]): FieldAnnotation[] {
  const start = [...names, ""].join(".");
  return file.tags().filter(({ path }) => [...path, ""].join(".").startsWith(start));
}

/** Starts a message about a tag. A secret's tag is hidden, since it may be a password that starts with "!". */
export function describeTag(file: InputFile, { path, line, tag }: FieldAnnotation): string {
  const key = path.join(".");
  return `${formatLocation(file.name, line)}: ${quote(key)} has ${isSecret(key) ? "a tag" : `the tag ${tag}`}`;
}

/** Warns of the first map or list that has a tag, because `ini list` shows only the tags of scalars. */
export function warnOfHiddenTags(config: Config, file: InputFile): void {
  const hidden = file
    .tags()
    .find(({ path }) => typeof config.explain(path, { redact: true })?.raw === "object");
  if (hidden) warn(`${describeTag(file, hidden)}; the tags of maps and lists are not shown`);
}

/** Throws if a value at a path, or below it, has a tag. */
export function checkUntagged(file: InputFile, names: string[] = []): void {
  const [first] = tagsAt(file, names);
  if (first)
    throw new ConversionError(`${describeTag(file, first)}, and only the file's own program knows its value`);
}
