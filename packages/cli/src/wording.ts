// The library's messages name its options as their cure. A user of the command needs the flag.
const FLAGS: [option: RegExp, flag: string][] = [
  [/set \w+: "shell"/, "pass --expand-shell"],
  [/set parseEnv: false/, "pass --raw"],
  [/set bareKeys: true/, "pass --bare-keys"],
  [/set ignoreCase: true/, "pass --ignore-case"],
  [/set delimiter: (".+?")/, "pass --delimiter $1"],
  [/set duplicates: "(\w+)"/, "pass --duplicates $1"],
  [/set (encoding|mode) /, "pass --$1 "],
  [/give the format "ini"/, "pass --format ini"],
  [/name its format, as in loadFilesByFormat\("(\w+)", path\)/, "pass --format $1"],
  [/; (raise maxBytes|use writeToFile).*/, ""],
];

/** A library's message, with the command's flags in place of the options that it names. */
export function withFlags(message: string): string {
  return FLAGS.reduce((text, [option, flag]) => text.replace(new RegExp(option, "g"), flag), message);
}
