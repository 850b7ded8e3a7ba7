import type { Config, ConfigValue } from "@ini/config";
import { isRecord } from "@ini/parser/internal";
import { type Command, type Flags, READING, UsageError } from "../arguments.js";
import { edit } from "../editing.js";
import { dialectOf } from "../files/open.js";
import { unfilled } from "../files/options.js";
import { caution } from "../output.js";
import { follow, type Place } from "../paths/follow.js";
import { problemOf, warnOfSurprises } from "../surprises.js";
import { fromJson, isTyped, typedAmong, typedLike } from "../typing.js";

/** `ini set`. */
export const set: Command = {
  usage: "FILE KEY VALUE",
  summary: "edit a file in place, creating it if need be",
  example: "ini set php.ini memory_limit 512M",
  operands: [3, 3],
  options: [...READING, "raw", "section", "add", "all", "json"],
  async run([name = "", key = "", text = ""], given) {
    if (key === "") throw new UsageError("KEY is empty");
    if (given.add && given.all) throw new UsageError("give --add or --all, not both");
    if (given.json) fromJson(text);
    const dialect = dialectOf(name, given);
    // npm's own `config set` writes a placeholder as it is typed.
    const raw = given.raw || (dialect === "npm" && !given["expand-shell"]);
    const flags = { ...given, raw, duplicates: given.all ? "array" : given.duplicates };
    return edit(name, flags, (config, file, spellings) => {
      const { place, held, neighbours } = unfilled(config, flags, () => {
        const found = follow(config, file, key, flags);
        return { place: found, ...surroundingsOf(config, found) };
      });
      const isAdding = Boolean(flags.add) || place.isAdding;
      const old = Array.isArray(held) ? held.at(-1) : held;
      const setting = { file, key, names: place.names, text, held, isAdding, flags: { ...flags, dialect } };
      const problem = problemOf(setting);
      if (problem) return problem;
      let value = flags.json ? fromJson(text) : typedLike(old, text, file.format, key);
      if (!flags.json && old === undefined && place.inside.length === 0)
        value = typedAmong(neighbours ?? {}, place.names, value, text);
      warnOfSurprises(setting, value);
      if (place.note) caution(`${file.name}: ${place.note}`);
      spellings.note([...place.names, ...place.inside].map(String), value, text);
      const staysList = !flags.json && Array.isArray(held) && isTyped(file.format);
      if (isAdding) add(config, place, held, value, flags);
      else put(config, place, staysList ? [value] : value, flags);
      return undefined;
    });
  },
};

/** What a key holds, and the map or list that it is in. */
function surroundingsOf(
  config: Config,
  { key, names, inside }: Place,
): { held?: ConfigValue | undefined; neighbours?: object | undefined } {
  if (inside.length > 0) return {};
  const valueAt = (path: Place["key"]): ConfigValue | undefined =>
    config.exists(path) ? config.get(path) : undefined;
  const holder = names.length > 1 ? valueAt(names.slice(0, -1)) : config.data();
  return {
    held: names.length > 0 ? valueAt(key) : config.data(),
    neighbours: isRecord(holder) || Array.isArray(holder) ? holder : undefined,
  };
}

function put(config: Config, { key, names, inside }: Place, value: ConfigValue, { section }: Flags): void {
  const whole = inside.reduceRight((inner, step) => (step === 0 ? [inner] : { [step]: inner }), value);
  if (section === undefined) config.set(key, whole);
  else config.set(names.at(-1) as string, whole, section);
}

function add(
  config: Config,
  place: Place,
  held: ConfigValue | undefined,
  value: ConfigValue,
  flags: Flags,
): void {
  const { key, names } = place;
  if (flags.section !== undefined) config.set(`${names.at(-1)}[]`, [value], flags.section);
  else if (typeof key !== "string" && held === undefined) put(config, place, [value], flags);
  else if (names.join(".") === "") config.set([...names, [held].flat().length], value);
  else config.set(`${names.join(".")}[]`, [value]);
}
