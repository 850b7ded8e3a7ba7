import type { IniEditor } from "@ini/parser/internal";
import { cannotWrite, getOwn, isRecord } from "@ini/parser/internal";
import { isSame } from "../../store/comparing.js";
import type { ConfigData, ConfigValue } from "../../store/data.js";
import { alignLists } from "../changes.js";

/** Sets one key of a section, whose name may be that of one occurrence. */
export type SetKey = (section: string, key: string, value: ConfigValue) => void;

/** Whether a value is a list of maps, which INI can only write as a repeated section. */
export function isSectionList(value: ConfigValue | undefined): value is ConfigData[] {
  return Array.isArray(value) && value.length > 0 && value.every(isRecord);
}

/** Edits a repeated section so that its occurrences go from `before` to `after`. `spellings` lists the names it has. */
export function editOccurrences(
  editor: IniEditor,
  spellings: string[],
  before: ConfigData[],
  after: ConfigData[],
  set: SetKey,
): void {
  const section = spellings[0] as string;
  let count = before.length;
  for (const operation of alignLists(before, after)) {
    if (operation.kind === "remove") {
      editor.delete(editor.occurrence(section, operation.index, spellings));
      count--;
      continue;
    }
    if (operation.kind === "insert" && operation.index < count++)
      throw cannotWrite(section, "a section can only be added after its repeats");
    const name = editor.occurrence(section, operation.index, spellings);
    const old = operation.kind === "keep" ? operation.before : {};
    for (const key of Object.keys(old)) if (!Object.hasOwn(operation.after, key)) editor.delete(name, key);
    for (const [key, value] of Object.entries(operation.after)) {
      if (!isSame(getOwn(old, key), value)) set(name, key, value);
    }
  }
}
