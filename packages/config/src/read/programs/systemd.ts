import { convert, getOwn } from "@ini/base";
import type { TypeRules } from "./rules.js";
import { wordsOf } from "./systemd-words.js";

// A month is a twelfth of a year, which has 365.25 days.
const MONTH = 2_629_800;
const YEAR = 12 * MONTH;
const SECONDS = { M: MONTH, month: MONTH, months: MONTH, y: YEAR, year: YEAR, years: YEAR };
const TERM = /([\d.]+)(?:\s*([a-zµμ]+))?/gi;
const MODE_KEY = /^UMask$|(Directory|Socket)Mode$/;
const OCTAL = /^[0-7]+$/;

/** The types of systemd.syntax(7) and systemd.time(7). Its booleans are the same as ours. */
export const systemd: TypeRules = {
  convert(text, type, { key }, subject) {
    if (type === "duration") {
      return text === "infinity" ? Infinity : convert(inOurUnits(text, bareUnitOf(key)), type, subject);
    }
    const isMode = MODE_KEY.test(key) && OCTAL.test(text) && type !== "bool";
    return convert(isMode ? `0o${text}` : text, type, subject);
  },

  items: (text, setting, subject) => wordsOf(text, setting, subject) ?? [text],
};

function bareUnitOf(key: string): string {
  if (key.endsWith("NSec")) return "ns";
  return key.endsWith("LimitRTTIME") ? "us" : "s";
}

/** A time span with a unit on every number, and with its months and years in seconds. */
function inOurUnits(text: string, bareUnit: string): string {
  return text.replace(TERM, (_term, count: string, unit: string = bareUnit) => {
    const seconds = getOwn(SECONDS, unit);
    return seconds ? `${Number(count) * seconds}s` : count + unit;
  });
}
