// A YAML tag such as `!Ref` is an error only where its value is needed.

import type { Config } from "@ini/config";
import type { Remark } from "@ini/config/internal";
import { ConversionError, formatLocation, isSecret, quote } from "@ini/parser/internal";
import { caution } from "../output.js";
import type { Opened } from "./open.js";

/** The tags at a path or below it. */
export function tagsAt(file: Opened, names: string[]): Remark[] {
  const start = [...names, ""].join(".");
  return file.tags().filter(({ path }) => [...path, ""].join(".").startsWith(start));
}

/** The start of a message about a tag. A password that starts with "!" is read as one. */
export function subjectOf(file: Opened, { path, line, tag }: Remark): string {
  const key = path.join(".");
  return `${formatLocation(file.name, line)}: ${quote(key)} has ${isSecret(key) ? "a tag" : `the tag ${tag}`}`;
}

/** A single value is shown with its tag. This warns of the first map or list that has one. */
export function warnOfHiddenTags(config: Config, file: Opened): void {
  const hidden = file
    .tags()
    .find(({ path }) => typeof config.explain(path, { redact: true })?.raw === "object");
  if (hidden) caution(`${subjectOf(file, hidden)}; the tags of maps and lists are not shown`);
}

/** Throws if a value at a path, or below it, has a tag. */
export function checkUntagged(file: Opened, names: string[] = []): void {
  const [first] = tagsAt(file, names);
  if (first)
    throw new ConversionError(`${subjectOf(file, first)}, and only the file's own program knows its value`);
}
