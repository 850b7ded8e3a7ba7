import type { Config, Key } from "@ini/config";
import { isRecord } from "@ini/parser/internal";

/** Removes `unwanted` from a list, a repeated key or a string such as `a, b`. Returns whether it was found. */
export function removeItems(
  config: Config,
  key: Key,
  unwanted: string,
  dialect: string | undefined,
): boolean {
  const current = config.get(key);
  const itemAt = (index: number): Key => (typeof key === "string" ? `${key}.${index}` : [...key, index]);
  const itemKeys = Array.isArray(current)
    ? current.flatMap((item, index) => (isRecord(item) ? [] : [itemAt(index)]))
    : [key];
  const texts = itemKeys.map((itemKey) => config.string(itemKey));
  const shouldSplit =
    !texts.includes(unwanted) &&
    (dialect === "systemd" ||
      !Array.isArray(current) ||
      (dialect === "raw" && config.strings(key).includes(unwanted)));
  const remainders = texts.map((text) => {
    if (text === unwanted) return undefined;
    return shouldSplit ? withoutItem(text, unwanted, dialect) : text;
  });
  if (remainders.every((remainder, index) => remainder === texts[index])) return false;

  const isEveryItemChecked = remainders.length === [current].flat().length;
  if (isEveryItemChecked && remainders.every((remainder) => remainder === undefined)) {
    removeAll(config, key, dialect);
    return true;
  }
  for (const [index, remainder] of [...remainders.entries()].reverse()) {
    if (remainder === undefined) config.delete(itemKeys[index] as Key);
    else if (remainder !== texts[index]) config.set(itemKeys[index] as Key, remainder);
  }
  return true;
}

function removeAll(config: Config, key: Key, dialect: string | undefined): void {
  // In a systemd drop-in, an empty assignment (`ExecStart=`) resets what other files set, so it must stay.
  const isReset = dialect === "systemd" && config.explain(key)?.overridden[0]?.raw === "";
  if (isReset) config.set(key, "");
  else config.delete(key);
}

/** Removes an item from a delimited string, or returns `undefined` if none is left. Some dialects split at spaces. */
function withoutItem(text: string, unwanted: string, dialect: string | undefined): string | undefined {
  const separators = dialect === undefined || dialect === "default" ? ["\n", ","] : ["\n", ",", ";", " "];
  const separator = dialect === "systemd" ? " " : separators.find((candidate) => text.includes(candidate));
  if (separator === undefined || (separator === " " && /["']/.test(text))) return text;
  const remainder = text.split(separator).filter((item) => item.trim().replace(/,$/, "") !== unwanted);
  if (remainder.every((item) => item.trim() === "")) return undefined;
  return separator === "\n" ? remainder.join(separator) : remainder.join(separator).trimStart();
}
