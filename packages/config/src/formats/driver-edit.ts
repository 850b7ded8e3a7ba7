import { isRecord } from "@ini/parser/internal";
import type { ResolvedOptions, SpellingOf } from "../options.js";
import type { ConfigValue } from "../store/data.js";
import { toChanges, withReplacements } from "./changes.js";
import type { Change, Driver, InternalDriver } from "./driver.js";
import type { Difference } from "./format.js";

/** Has a driver make the differences in a text. */
export function editByDriver(
  driver: Required<Driver> & Pick<InternalDriver, "isFlat">,
  text: string,
  differences: Difference[],
  { spellingOf }: ResolvedOptions,
): string {
  const steps = toChanges(differences);
  const changes = driver.isFlat ? steps : withReplacements(steps);
  return driver.edit(text, spellingOf ? changes.flatMap((change) => withTexts(change, spellingOf)) : changes);
}

/** A change with its value's text. Each scalar in a new map or list that has a text is set once more, with it. */
function withTexts(change: Change, spellingOf: SpellingOf): Change[] {
  if (change.kind === "remove") return [change];
  const { path, value } = change;
  if (!Array.isArray(value) && !isRecord(value)) {
    const names = path.filter((step) => typeof step === "string");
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
