import type { Config, Key } from "@ini/config";
import { isRecord } from "@ini/parser/internal";

/** Removes the items that have this text from a list, from repeats, or from text that spells a list. */
export function removeItems(
  config: Config,
  key: Key,
  unwanted: string,
  dialect: string | undefined,
): boolean {
  const held = config.get(key);
  const itemAt = (index: number): Key => (typeof key === "string" ? `${key}.${index}` : [...key, index]);
  const places = Array.isArray(held)
    ? held.flatMap((item, index) => (isRecord(item) ? [] : [itemAt(index)]))
    : [key];
  const texts = places.map((place) => config.string(place));
  const splits =
    !texts.includes(unwanted) &&
    (dialect === "systemd" ||
      !Array.isArray(held) ||
      (dialect === "raw" && config.strings(key).includes(unwanted)));
  const rests = texts.map((text) => {
    if (text === unwanted) return undefined;
    return splits ? withoutItem(text, unwanted, dialect) : text;
  });
  if (rests.every((rest, index) => rest === texts[index])) return false;

  if (rests.length === [held].flat().length && rests.every((rest) => rest === undefined)) {
    removeAll(config, key, dialect);
    return true;
  }
  for (const [index, rest] of [...rests.entries()].reverse()) {
    if (rest === undefined) config.delete(places[index] as Key);
    else if (rest !== texts[index]) config.set(places[index] as Key, rest);
  }
  return true;
}

function removeAll(config: Config, key: Key, dialect: string | undefined): void {
  // A drop-in's empty line resets what other files have set, and must stay.
  const isReset = dialect === "systemd" && config.explain(key)?.overridden[0]?.raw === "";
  if (isReset) config.set(key, "");
  else config.delete(key);
}

/** A text less one of its items, or `undefined` if that was all. Some programs put only blanks between items. */
function withoutItem(text: string, unwanted: string, dialect: string | undefined): string | undefined {
  const marks = dialect === undefined || dialect === "default" ? ["\n", ","] : ["\n", ",", ";", " "];
  const separator = dialect === "systemd" ? " " : marks.find((mark) => text.includes(mark));
  if (separator === undefined || (separator === " " && /["']/.test(text))) return text;
  const rest = text.split(separator).filter((item) => item.trim().replace(/,$/, "") !== unwanted);
  if (rest.every((item) => item.trim() === "")) return undefined;
  return separator === "\n" ? rest.join(separator) : rest.join(separator).trimStart();
}
