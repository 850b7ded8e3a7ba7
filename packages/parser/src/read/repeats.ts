import type { Dialect } from "../grammar/dialects.js";

/** Whether an entry adds to what its key already holds, instead of replacing it. */
export function appends(dialect: Dialect, holdsList: boolean, isListItem: boolean): boolean {
  if (dialect.duplicates === "array") return true;
  return dialect.lists === "join" ? holdsList || isListItem : holdsList && isListItem;
}

/** What a key holds after one more entry. */
export function collect(
  dialect: Dialect,
  held: string | string[] | undefined,
  { value, isListItem }: { value: string; isListItem: boolean },
): string | string[] {
  const holdsList = typeof held !== "string";
  if (held === undefined || !appends(dialect, holdsList, isListItem)) {
    return isListItem ? [value] : value;
  }
  if (typeof held === "string") return [held, value];
  held.push(value);
  return held;
}
