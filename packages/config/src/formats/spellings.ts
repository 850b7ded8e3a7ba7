// A number or a date that was typed as `3.10`, `0755` or `2025-02-02` is to stand in the file just so.

import { isRecord } from "@ini/base";
import type { ConfigValue } from "../layer/data.js";
import type { SpellingOf } from "../settings.js";
import type { Change } from "./driver.js";

/**
 * Edits a text, with values spelled as `spellingOf` says. An editor places a stand-in number as it would any other,
 * and the spelling then takes its place.
 */
export function editWithSpellings(
  text: string,
  changes: Change[],
  spellingOf: SpellingOf,
  edit: (changes: Change[]) => string,
): string {
  const taken =
    text + JSON.stringify(changes, (_, value) => (typeof value === "bigint" ? String(value) : value));
  const spellings = new Map<string, string>();
  let standIn = 7_654_321_000.5;
  const withStandIns = (value: ConfigValue, names: string[]): ConfigValue => {
    if (Array.isArray(value)) return value.map((item) => withStandIns(item, names));
    if (isRecord(value)) {
      const fields = Object.entries(value).map(([name, field]) => [
        name,
        withStandIns(field as ConfigValue, [...names, name]),
      ]);
      return Object.fromEntries(fields);
    }
    const spelling = spellingOf(names, value);
    if (spelling === undefined) return value;
    do standIn++;
    while (taken.includes(String(standIn)));
    spellings.set(String(standIn), spelling);
    return standIn;
  };
  const edited = edit(
    changes.map((change) => {
      const names = change.path.filter((step) => typeof step === "string");
      return change.kind === "remove" ? change : { ...change, value: withStandIns(change.value, names) };
    }),
  );
  return edited.replace(/\d{10}\.5/g, (number) => spellings.get(number) ?? number);
}
