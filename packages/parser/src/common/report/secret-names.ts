import { isInstanceOf } from "../realms.js";
import { defaultSecrets, looseName, type Secrets } from "./secret-words.js";

const SHELL_FOLDERS = ["PWD", "OLDPWD"];
const LEVEL_BREAK = /[.:/]/;
const WORD = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g;

// A name that ends in one of these tells something about a secret, as `token_ttl` does, and does not hold it.
const ABOUT_A_SECRET =
  /\b(?:ttl|expir[a-z]{1,5}(?: in)?|lifetime|timeout|interval|age|ms|seconds|minutes|hours|days|len|length|size|count|limit|rounds|cost|enabled|required|type|policy|algorithm|file|path|dir|endpoint|issuer|audience|scopes?|leeway|duration|validity|name|prefix|provider|strategy|format|attempts|helper|hasher|authentication)$/;

// Phrases in which a secret's word has another meaning.
const OTHER_MEANINGS = [
  /\b(?:max|min|num|total|input|output|prompt|completion|context|budget)(?: [a-z]{1,12})? ?tokens\b/g,
  /\bmax ?token$|\btokens? (?:per|bucket)\b|\btoken[ .]ur[il]$/g,
  /\b(?:by|com|encom|sur|over|under|tres|ask|(?:low|high|band|multi|first|second|two|render) ?)pass\b/g,
  /\bproxy pass$|\bpass (?:through|thru|env|rate)\b/g,
  /\b(?:public|pub|publishable|site|host|gpg|primary|foreign|unique|sort|partition|shard|hash|range|index|row) keys?$/g,
  /\b(?:cache|routing|object|lookup|group|id|idempotency|message|hot|shortcut|prefix|my|some|other) keys?$/g,
  /\b(?:use|require|enable|disable|allow|skip|no) (?:auth|credentials)$/g,
  /\b(?:cors|with|supports?)[ .]credentials$/g,
  /\b(?:tolerations|expressions|items|tags|labels|headers|ref|topology|with|restore|bindings) keys?$/g,
];

/** Whether the value under this key path, or in the variable of this name, must stay out of messages. */
export function isSecret(key: string, secrets: Secrets = defaultSecrets): boolean {
  const levels = tellingLevels(key);
  // `[stripe] key` has the words of `STRIPE_KEY`. But the words of `example.com.pass` make no "compass".
  const spellings = [".", " "].map((between) => withoutOtherMeanings(levels.join(between)));
  const list = isInstanceOf(secrets, RegExp) ? [secrets] : secrets;
  return list.some((secret) => {
    if (typeof secret === "string") return looseName(key).includes(looseName(secret));
    return defaultSecrets.includes(secret)
      ? spellings.some((words) => secret.test(words))
      : key.search(secret) >= 0;
  });
}

/** The words of each level of a path, less those of a secret that it only tells about. */
function tellingLevels(key: string): string[] {
  if (SHELL_FOLDERS.includes(key)) return [];
  const levels = key
    .split(LEVEL_BREAK)
    .map((level) => level.match(WORD)?.join(" ").toLowerCase())
    .filter((level) => level !== undefined);
  if (ABOUT_A_SECRET.test(levels.at(-1) ?? "")) {
    levels.pop();
    // `token.ttl` is about one token, but any key of `[tokens]` is one.
    if (!levels.at(-1)?.endsWith("s")) levels.pop();
    levels.push("");
  }
  return levels;
}

function withoutOtherMeanings(words: string): string {
  return OTHER_MEANINGS.reduce((rest, phrase) => rest.replace(phrase, "-"), words);
}
