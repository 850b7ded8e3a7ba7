// Stars, a question mark, a class such as `[a-z]`, or choices such as `{a,b}`.
const WILDCARD = /(\*+|\?|\[[^\]]+\]|\{[^{}]*,[^{}]*\})/;
// A word that is in no pair of brackets.
const PLAIN_WORD = /[\w-]+(?![^{}]*\}|[^[\]]*\])/;
const SPECIAL = /[\\^$.*+?()[\]{}|]/g;

/** Whether a name has wildcards. */
export function isGlob(name: string): boolean {
  return WILDCARD.test(name);
}

/** The source of a regular expression for what a glob matches. No wildcard matches a slash. */
export function globPattern(glob: string): string {
  const parts = glob.split(WILDCARD);
  return parts
    .map((part, index) => (index % 2 === 0 ? part.replace(SPECIAL, "\\$&") : wildcardPattern(part)))
    .join("");
}

/** Whether the last names of a path, which has forward slashes, match a glob. */
export function endsLike(path: string, glob: string): boolean {
  // Compiling a pattern costs boot time, and any one word that the glob spells out rules out nearly every path.
  const word = PLAIN_WORD.exec(glob)?.[0];
  if (word && !path.includes(word)) return false;
  return new RegExp(`(?:^|/)${globPattern(glob)}$`).test(path);
}

function wildcardPattern(wildcard: string): string {
  if (wildcard.startsWith("{")) return `(?:${wildcard.slice(1, -1).split(",").map(globPattern).join("|")})`;
  if (wildcard.startsWith("[")) return wildcard.replaceAll("\\", "\\\\").replace("[!", "[^");
  return wildcard === "?" ? "[^/]" : "[^/]*";
}
