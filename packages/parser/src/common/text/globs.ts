// Stars, a question mark, a class such as `[a-z]`, or choices such as `{a,b}`.
const WILDCARD = /(\*+|\?|\[[^\]]+\]|\{[^{}]*,[^{}]*\})/;
// A word that is in no pair of brackets.
const PLAIN_WORD = /[\w-]+(?![^{}]*\}|[^[\]]*\])/;
const SPECIAL = /[\\^$.*+?()[\]{}|]/g;

/** Whether a name has wildcards. */
export function isGlob(name: string): boolean {
  return WILDCARD.test(name);
}

/** Escapes text so that a regular expression matches it literally. */
export function escapeRegExp(text: string): string {
  return text.replace(SPECIAL, "\\$&");
}

/** The source of a regular expression for what a glob matches. No wildcard matches a slash. */
export function globPattern(glob: string): string {
  const parts = glob.split(WILDCARD);
  return parts.map((part, index) => (index % 2 === 0 ? escapeRegExp(part) : wildcardPattern(part))).join("");
}

/** Whether a path (lower case, forward slashes) ends with a match of one of the space-separated globs, in any case. */
export function endsWithGlob(path: string, globs: string): boolean {
  // Compiling a pattern slows startup, so globs are first filtered by the path's last character and by one literal word.
  const last = path.at(-1)?.replace(/[^a-z\d]/, "") ?? "";
  const candidates = globs.match(new RegExp(`(?<!\\S)\\S*[${last}*}](?!\\S)`, "gi")) ?? [];
  return candidates.some((written) => {
    const glob = written.toLowerCase();
    const word = PLAIN_WORD.exec(glob)?.[0];
    return (!word || path.includes(word)) && new RegExp(`(?:^|/)${globPattern(glob)}$`).test(path);
  });
}

function wildcardPattern(wildcard: string): string {
  if (wildcard.startsWith("{")) return `(?:${wildcard.slice(1, -1).split(",").map(globPattern).join("|")})`;
  if (wildcard.startsWith("[")) return wildcard.replaceAll("\\", "\\\\").replace("[!", "[^");
  return wildcard === "?" ? "[^/]" : "[^/]*";
}
