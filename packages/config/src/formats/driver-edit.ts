import type { Settings } from "../settings.js";
import { toChanges } from "./changes.js";
import type { Change, Driver } from "./driver.js";
import type { Difference } from "./format.js";
import { editWithSpellings } from "./spellings.js";

/** Has a driver make the differences in a text. */
export function editByDriver(
  driver: Required<Driver>,
  text: string,
  differences: Difference[],
  { spellingOf }: Settings,
): string {
  const changes = toChanges(differences);
  const edit = (each: Change[]): string => driver.edit(text, each);
  const spelled = spellingOf && editWithSpellings(text, changes, spellingOf, edit);
  return spelled !== undefined && isValid(spelled, driver) ? spelled : edit(changes);
}

function isValid(text: string, driver: Driver): boolean {
  try {
    driver.decode(text);
    return true;
  } catch {
    return false;
  }
}
