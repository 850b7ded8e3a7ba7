import { convert } from "@ini/base";
import type { TypeRules } from "./rules.js";

// An integer as C writes it, and perhaps a unit. No type holds one that is longer.
const INTEGER = /^([+-]?)(0x[\da-f]{1,99}|0[0-7]{0,99}|[1-9]\d{0,99})([kmg]?)$/i;
const OCTAL_MARK = /^0(?=\d)/;
const UNITS = ["", "k", "m", "g"];

/** The types of `git config --type`. Text that git refuses is left to our own rules. */
export const git: TypeRules = {
  convert(text, type, _setting, subject) {
    if (type === "bool" && text === "") return false;
    const integer = integerIn(text);
    if (integer === undefined || type === "duration" || type === "date") return convert(text, type, subject);
    return type === "bool" ? integer !== 0n : convert(String(integer), type, subject);
  },

  items: (text) => [text],
};

function integerIn(text: string): bigint | undefined {
  const match = INTEGER.exec(text);
  if (!match) return undefined;
  const [, sign, digits = "", unit = ""] = match;
  const factor = 1024n ** BigInt(UNITS.indexOf(unit.toLowerCase()));
  const magnitude = BigInt(digits.replace(OCTAL_MARK, "0o")) * factor;
  return sign === "-" ? -magnitude : magnitude;
}
