import type { Dialect } from "../grammar/dialects.js";

/** Whether repeating this key, without `[]`, makes a list. */
export function repeatsMakeList(dialect: Dialect, name: string): boolean {
  return dialect.duplicates === "array" || (dialect.repeatedKeys?.test(name) ?? false);
}

/** Whether an entry adds to what its key already holds, instead of replacing it. */
export function appendsToList(
  dialect: Dialect,
  { name, isListItem }: { name: string; isListItem: boolean },
  holdsList: boolean,
): boolean {
  if (repeatsMakeList(dialect, name)) return true;
  return dialect.lists === "join" ? holdsList || isListItem : holdsList && isListItem;
}

/** The value of a key after one more entry: the new value, or a list with it appended. */
export function collect(
  dialect: Dialect,
  existing: string | string[] | undefined,
  entry: { name: string; value: string; isListItem: boolean },
): string | string[] {
  const { value, isListItem } = entry;
  const holdsList = typeof existing !== "string";
  if (existing === undefined || !appendsToList(dialect, entry, holdsList)) {
    return isListItem ? [value] : value;
  }
  if (typeof existing === "string") return [existing, value];
  existing.push(value);
  return existing;
}
