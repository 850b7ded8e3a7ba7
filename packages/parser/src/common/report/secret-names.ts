import { isInstanceOf } from "../realms.js";

/** Key names whose values are secret: a pattern, or a list of patterns and words in any spelling. */
export type Secrets = RegExp | readonly (string | RegExp)[];

/** What stands in for a secret. */
export const MASK = "***";

// These patterns match a key path as lower-case words with dots between segments: `db.apiKey` is `db.api key`.
/** The names that are secret unless the `secrets` option says otherwise. Spread it to add your own. */
export const defaultSecrets: readonly RegExp[] = Object.freeze([
  // These count anywhere in a path, so they cover all the keys of a section.
  /pass[ .]?(?:word(?!less)|wd|phrase|code|key)|(?:pass|pwd|psk)s?\b|\b(?:root|bind|db|admin|user)?pw\b/,
  /secret(?!ar)|token(?!i[sz])|credential|\bcreds?\b|mnemonic|\bwebhooks\.|jaas[ .]config|dockerconfigjson/,
  /(?:api|app|access|account|auth|priv|private|shared|master|crypt|cryption|signing|licen[cs]e|hmac|jwt)[ .]?keys?\b/,
  /(?:client|session|ssh|ssl|tls|aes|cipher|deploy|subscription)[ .]?key(?: data| pem)?$/,
  // These count only at the end of a path, so `[auth]` can hold ordinary settings.
  /[a-z] keys?(?: live| test| prod)?$|(?:\b|master|basic|proxy|http|redis)auth(?:s|orization| header| string)?$/,
  /(?:\b|hash)salts?$|dsns?$|web ?hooks?(?:[ .]?ur[il]s?)?$|\b(?:pepper|bearer|jwt|hmac|pat|t?otp(?: seed)?|cookie|sas|snmp community|auth basic)$/,
]);

const WORD_BREAKS = /[\s_.-]+/g;

/** A name without its case and word breaks, so that `app_name`, `APP-NAME` and `appName` are equal. */
export function looseName(name: string): string {
  return name.toLowerCase().replace(WORD_BREAKS, "");
}

const SHELL_FOLDERS = ["PWD", "OLDPWD"];
const SEGMENT_BREAK = /[.:/]/;
const WORD = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g;

// A name that ends in one of these words, such as `token_ttl`, describes a secret and does not contain one.
const ABOUT_A_SECRET =
  /\b(?:ttl|expir[a-z]{1,5}(?: in)?|lifetime|timeout|interval|age|ms|seconds|minutes|hours|days|len|length|size|count|limit|rounds|cost|enabled|required|type|policy|algorithm|file|path|dir|endpoint|issuer|audience|scopes?|leeway|duration|validity|name|prefix|provider|strategy|format|attempts|helper|hasher|authentication)$/;

// Phrases that contain a secret word but name no secret, such as `max_tokens` or `public_key`.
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
  const segments = segmentWords(key);
  // With spaces, `stripe.key` matches as `STRIPE_KEY` does. With dots, `example.com.pass` is not read as "compass".
  const spellings = [".", " "].map((between) => withoutOtherMeanings(segments.join(between)));
  const list = isInstanceOf(secrets, RegExp) ? [secrets] : secrets;
  return list.some((secret) => {
    if (typeof secret === "string") return looseName(key).includes(looseName(secret));
    return defaultSecrets.includes(secret)
      ? spellings.some((words) => secret.test(words))
      : key.search(secret) >= 0;
  });
}

/** The lower-case words of each path segment. Segments that only describe a secret are dropped. */
function segmentWords(key: string): string[] {
  if (SHELL_FOLDERS.includes(key)) return [];
  const segments = key
    .split(SEGMENT_BREAK)
    .map((segment) => segment.match(WORD)?.join(" ").toLowerCase())
    .filter((segment) => segment !== undefined);
  if (ABOUT_A_SECRET.test(segments.at(-1) ?? "")) {
    segments.pop();
    // `token.ttl` describes a token, but every key under the plural `[tokens]` is a token.
    if (!segments.at(-1)?.endsWith("s")) segments.pop();
    segments.push("");
  }
  return segments;
}

function withoutOtherMeanings(words: string): string {
  return OTHER_MEANINGS.reduce((rest, phrase) => rest.replace(phrase, "-"), words);
}
