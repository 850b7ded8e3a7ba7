import type { Config, ConfigValue } from "@ini/config";
import { isRecord } from "@ini/parser/internal";
import { type Command, type Flags, READ_OPTIONS, UsageError } from "../arguments.js";
import { edit } from "../editing.js";
import { withoutInterpolation } from "../files/config.js";
import { dialectOf } from "../files/open.js";
import { warn } from "../output.js";
import { type KeyTarget, resolveKey } from "../paths/resolve.js";
import { findSetError, warnOfSideEffects } from "../set-checks.js";
import { coerceLike, coerceLikeSiblings, fromJson, isTyped } from "../value-types.js";

export const set: Command = {
  usage: "FILE KEY VALUE",
  summary: "edit a file in place, creating it if need be",
  example: "ini set php.ini memory_limit 512M",
  operands: [3, 3],
  options: [...READ_OPTIONS, "raw", "section", "add", "all", "json"],
  async run([name = "", key = "", text = ""], givenFlags) {
    if (key === "") throw new UsageError("KEY is empty");
    if (givenFlags.add && givenFlags.all) throw new UsageError("give --add or --all, not both");
    if (givenFlags.json) fromJson(text);
    const dialect = dialectOf(name, givenFlags);
    // npm's own `config set` writes a placeholder as it is typed.
    const raw = givenFlags.raw || (dialect === "npm" && !givenFlags["expand-shell"]);
    const flags = { ...givenFlags, raw, duplicates: givenFlags.all ? "array" : givenFlags.duplicates };
    return edit(name, flags, (config, file, spellings) => {
      const { target, current, siblings } = withoutInterpolation(config, flags, () => {
        const resolved = resolveKey(config, file, key, flags);
        return { target: resolved, ...readValueAndSiblings(config, resolved) };
      });
      const { names, pending } = target;
      const isAppend = Boolean(flags.add) || target.isAppend;
      const old = Array.isArray(current) ? current.at(-1) : current;
      const request = { file, key, names, text, current, isAppend, flags: { ...flags, dialect } };
      const problem = findSetError(request);
      if (problem) return problem;
      let value = flags.json ? fromJson(text) : coerceLike(old, text, file.format, key);
      if (!flags.json && old === undefined && pending.length === 0)
        value = coerceLikeSiblings(siblings ?? {}, names, value, text);
      warnOfSideEffects(request, value);
      if (target.warning) warn(`${file.name}: ${target.warning}`);
      spellings.record([...names, ...pending].map(String), value, text);
      const staysList = !flags.json && Array.isArray(current) && isTyped(file.format);
      if (isAppend) appendValue(config, target, current, value, flags);
      else setValue(config, target, staysList ? [value] : value, flags);
      return undefined;
    });
  },
};

/** Returns a key's current value, and the map or list that contains it. */
function readValueAndSiblings(
  config: Config,
  { key, names, pending }: KeyTarget,
): { current?: ConfigValue | undefined; siblings?: object | undefined } {
  if (pending.length > 0) return {};
  const valueAt = (path: KeyTarget["key"]): ConfigValue | undefined =>
    config.exists(path) ? config.get(path) : undefined;
  const parent = names.length > 1 ? valueAt(names.slice(0, -1)) : config.data();
  return {
    current: names.length > 0 ? valueAt(key) : config.data(),
    siblings: isRecord(parent) || Array.isArray(parent) ? parent : undefined,
  };
}

function setValue(config: Config, target: KeyTarget, value: ConfigValue, { section }: Flags): void {
  const { key, names, pending } = target;
  const whole = pending.reduceRight((inner, name) => (name === 0 ? [inner] : { [name]: inner }), value);
  if (section === undefined) config.set(key, whole);
  else config.set(names.at(-1) as string, whole, section);
}

function appendValue(
  config: Config,
  target: KeyTarget,
  current: ConfigValue | undefined,
  value: ConfigValue,
  flags: Flags,
): void {
  const { key, names } = target;
  if (flags.section !== undefined) config.set(`${names.at(-1)}[]`, [value], flags.section);
  else if (typeof key !== "string" && current === undefined) setValue(config, target, [value], flags);
  else if (names.join(".") === "") config.set([...names, [current].flat().length], value);
  else config.set(`${names.join(".")}[]`, [value]);
}
