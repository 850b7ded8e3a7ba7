import { isRecord } from "@ini/parser/internal";
import type { ResolvedOptions, SpellingOf } from "../options.js";
import type { ConfigValue } from "../store/data.js";
import { mergeReplacements, toChanges } from "./changes.js";
import type { Change, Driver, InternalDriver } from "./driver.js";
import type { Difference } from "./format.js";

/** Applies differences to a text with a driver's `edit`. */
export function editByDriver(
  driver: Required<Driver> & Pick<InternalDriver, "isFlat">,
  text: string,
  differences: Difference[],
  { spellingOf }: ResolvedOptions,
): string {
  const separate = toChanges(differences);
  const changes = driver.isFlat ? separate : mergeReplacements(separate);
  return driver.edit(text, spellingOf ? changes.flatMap((change) => withTexts(change, spellingOf)) : changes);
}

/** Adds the text that a value was typed as to its change. Scalars inside a new map or list get an extra `set` for theirs. */
function withTexts(change: Change, spellingOf: SpellingOf): Change[] {
  if (change.kind === "remove") return [change];
  const { path, value } = change;
  if (!Array.isArray(value) && !isRecord(value)) {
    const names = path.filter((segment) => typeof segment === "string");
    const text = spellingOf(names, value);
    return [text === undefined ? change : { ...change, text }];
  }
  const fields: [string | number, ConfigValue][] = Array.isArray(value)
    ? [...value.entries()]
    : Object.entries(value);
  const inner = fields.flatMap(([key, field]) =>
    withTexts({ kind: "set", path: [...path, key], value: field }, spellingOf),
  );
  return [change, ...inner.filter((each) => "text" in each)];
}
