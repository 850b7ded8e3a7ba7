import { convert } from "@ini/parser/internal";
import { NESTED, type Program } from "./program.js";

// An integer as C writes it, and perhaps a unit. No type holds one that is longer.
const INTEGER = /^([+-]?)(0x[\da-f]{1,99}|0[0-7]{0,99}|[1-9]\d{0,99})([kmg]?)$/i;
const OCTAL_MARK = /^0(?=\d)/;
const UNITS = ["", "k", "m", "g"];

/** git. */
export const git: Program = {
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

  // The types of `git config --type`. Text that git refuses is left to our own rules.
  convert(text, type, _name, subject) {
    if (type === "bool" && text === "") return false;
    const integer = integerIn(text);
    if (integer === undefined || type === "duration" || type === "date") return convert(text, type, subject);
    return type === "bool" ? integer !== 0n : convert(String(integer), type, subject);
  },

  // git takes every value of these from all of its files.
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
