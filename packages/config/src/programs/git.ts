import { convert } from "@ini/parser/internal";
import { NESTED, type ProgramRules } from "./program.js";

// A C-style integer with an optional unit. The digits are limited, since no type holds a longer one.
const INTEGER = /^([+-]?)(0x[\da-f]{1,99}|0[0-7]{0,99}|[1-9]\d{0,99})([kmg]?)$/i;
const OCTAL_MARK = /^0(?=\d)/;
const UNITS = ["", "k", "m", "g"];

export const git: ProgramRules = {
  ...NESTED,
  files: `*.gitconfig gitconfig *.gitconfig.local .gitconfig[._-]* gitconfig[._-]* *.gitmodules gitmodules
      *.git/config git/config *.git/modules/{*,*/*,*/*/*,*/*/*/*,*/*/*/*/*,*/*/*/*/*/*}/config config.worktree
      .config/git/config[._-]* .config/git/*.inc .lfsconfig`,
  dialect: "git",
  nesting: "subsection",
  keyNormalization: "case",
  sectionNormalization: "case",
  includeKeys: /^include(if\..*)?\.path$/s,
  lockSuffix: ".lock",
  emptyIsFalse: true,

  // Converts as `git config --type` does. Text that git rejects falls back to the default conversion.
  convert(text, type, _name, subject) {
    if (type === "bool" && text === "") return false;
    const integer = integerIn(text);
    if (integer === undefined || type === "duration" || type === "date") return convert(text, type, subject);
    return type === "bool" ? integer !== 0n : convert(String(integer), type, subject);
  },

  // git collects the values of these keys from all of its files.
  addsAcrossFiles: /^(?:fetch|push|pushurl|insteadof|pushinsteadof)$/,
  split: (text) => [text],
};

function integerIn(text: string): bigint | undefined {
  const match = INTEGER.exec(text);
  if (!match) return undefined;
  const [, sign, digits = "", unit = ""] = match;
  const factor = 1024n ** BigInt(UNITS.indexOf(unit.toLowerCase()));
  const magnitude = BigInt(digits.replace(OCTAL_MARK, "0o")) * factor;
  return sign === "-" ? -magnitude : magnitude;
}
