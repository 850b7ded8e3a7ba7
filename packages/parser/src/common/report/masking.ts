// Finds secrets inside text. To stay linear on hostile input, each pattern either starts at a fixed prefix and
// consumes all that it scans, or repeats a bounded number of times.

import { isInstanceOf } from "../realms.js";
import { matchAt } from "../text/lines.js";
import { isSecret, MASK, type Secrets } from "./secret-names.js";

// Also matches `https:/host`, because a URL that was normalized as a file path has lost a slash.
const URL_AFTER_SCHEME = /(?::\/\/|(?<=https?|\/[a-z]{2,12}):\/)\S+?(?=:\/\/|\s|$)/g;
const USER_BEFORE_PASSWORD = /^(:\/\/?)([^/:]*):/;
// In a web URL, this is a host with its port, and an `@` in the path is common.
const PORT_AND_PATH = /^:\/\/?[^/:]*:\d+\//;
const USER_WITHOUT_PASSWORD = /^(:\/\/?)[^/:?#"]+@/;
const SCHEME_WITH_ACCOUNTS = /(?:ssh|s?ftp|rsync|postgres|postgresql|mysql|mariadb)$/;
const LONGEST_SCHEME = 10;
const LONGEST_USER = 19;
// Dummy passwords that are used when the user name is a token, as in `TOKEN:x-oauth-basic@host`.
const FILLER_PASSWORD = /^(?:x|x-oauth-basic|api_token)?$/i;
const QUERY_PAIR = /([?&#;])([\w.%[\]-]+)=([^&#;"]*)/g;
const SECRET_IN_QUERIES = /^(?:key|code|sig|(?:.*-)?signature)$/i;
const SECRET_PATH =
  /(hooks\.slack\.com\/\w+\/|\/api\/webhooks\/|\.office\.com\/webhook\w{0,2}\/|api\.telegram\.org\/bot)[^"]+/;

// In each of these, the first group is kept and the rest is the secret.
const PATTERNS = [
  /()-----BEGIN (?!CERTIFICATE|(?:\w{1,9} )?PUBLIC KEY).*?(?:-----END [\w ]{1,40}-----|$)/gs,
  /()\b(?:gh[oprsu]_|github_pat_|glpat-|xox[abeprs]-|[rs]k_(?:live|test)_|sk-|npm_(?=[^\W_]{36})|AKIA|AIza|eyJ)[\w.-]{16,}/g,
  /(\b(?:[Bb]earer|Basic(?= [\w+/]{0,200}[A-Z\d][\w+/]{2})) )[\w.~+/=-]{8,}/g,
  // The message of `JSON.parse` quotes the text around the error, which may be part of a secret.
  /(Unexpected token )'.{1,80}(?= is not valid JSON)/gs,
  // A login without a scheme, as in Go's `user:password@tcp(host)` and Oracle's `thin:user/password@host`.
  /((?<![^\s"'=])(?!jdbc:|mailto:|sips?:|npm:)[\w.-]{1,64}:|:thin:\w{1,64}\/)(?!\/)\S{1,256}(?=@(?!sha256:)[\w/(])/g,
  /((?<!\S)(?:-u ?|--(?:proxy-)?user[ =])["']?[\w.@-]{1,64}:)(?!\d+\s)\S+/g,
  /(\bredis-cli\b.{0,200}? -a )(?:"[^"]*"?|'[^']*'?|\S+)/g,
  // A password after `-p`, but not a port, a folder, or an option such as `-pthread`.
  /((?<!\S)(?<!\b(?:mkdir|cp) )-p(?: (?![-/]|[\d.:]+(?!\S))|(?!thread|ort\b|rint|edantic|ipe\b|rune\b)))(?:"[^"]*"?|'[^']*'?|\S+)/g,
];

const MAX_OBJECTS_SEARCHED = 200;
const NAME = /[\w.-]+/g;
const SEPARATOR = /(\\*["'])?[ \t]*(=>?|:)[ \t]*/y;
const SPACE_AFTER_FLAG = /[ \t]+(?=[^\s-])|["'], ?(?=["'][^-])/y;
const HEADER_NAME = /^(?:x-|(?:proxy-)?authorization$)/i;
const AFTER_A_WORD = /\w $/;
// Where a value ends, by how it starts. Nested data and escaped quotes are masked to the end of the text.
const VALUE_ENDS = {
  '"': /(?<!\\)"(?!["\w])|$/g,
  "'": /(?<!\\)'(?!['\w])|$/g,
  nested: /$/g,
  flag: /\s|$/g,
  ":": /[\r\n]|$/g,
  "=": /(?:[;&,] ?| )(?:[\w.-]{1,40}=[^=\s]|--?[a-z])|; ?[\w ]{1,40}=[^=]|;?(?:[\r\n]|$)/g,
};

/** The text with the passwords and tokens of each URL in it masked. */
export function maskUrls(text: string, secrets?: Secrets): string {
  return text.replace(URL_AFTER_SCHEME, (url: string, at: number) => {
    const scheme = text.slice(Math.max(0, at - LONGEST_SCHEME), at);
    return maskLogin(url, scheme)
      .replace(SECRET_PATH, `$1${MASK}`)
      .replace(QUERY_PAIR, (pair: string, mark: string, name: string, value: string) => {
        const isHidden = SECRET_IN_QUERIES.test(name) || isSecret(name, secrets);
        return isHidden && !value.startsWith(MASK) ? `${mark}${name}=${MASK}` : pair;
      });
  });
}

/** The text with each secret in it masked: in URLs, connection strings, command lines, headers, JSON and PEM. */
export function maskText(text: string, secrets?: Secrets): string {
  const shown = PATTERNS.reduce((rest, each) => rest.replace(each, `$1${MASK}`), maskUrls(text, secrets));
  return maskNamedValues(shown, secrets);
}

/** Whether an argument is a flag, such as `--password`, that takes a secret as the next one. */
export function isSecretFlag(argument: string, secrets?: Secrets): boolean {
  return /^--?[\w.-]+$/.test(argument) && isSecret(argument, secrets);
}

/** Returns an error's `cause` unchanged or, if anything in it shows a secret, a masked copy. */
export function maskCause(cause: unknown, seen: Set<unknown> = new Set()): unknown {
  if (typeof cause === "string") return maskText(cause);
  if (!showsSecret(cause, new Set())) return cause;
  if (!isInstanceOf(cause, Error)) return maskText(String(Object(cause).message ?? MASK));
  const inner = seen.add(cause).has(cause.cause) ? undefined : maskCause(cause.cause, seen);
  const copy = new Error(maskText(cause.message), inner === undefined ? {} : { cause: inner });
  return Object.assign(copy, { name: cause.name }, "code" in cause && { code: cause.code });
}

/** Searches deeply, since an HTTP client's error holds its request. A value too large to search counts as secret. */
function showsSecret(value: unknown, seen: Set<unknown>): boolean {
  if (typeof value === "string") return maskText(value) !== value;
  if (typeof value !== "object" || value === null || seen.has(value) || ArrayBuffer.isView(value))
    return false;
  if (seen.add(value).size > MAX_OBJECTS_SEARCHED) return true;
  const hidden = isInstanceOf(value, Error) ? [value.message, value.cause, Reflect.get(value, "errors")] : [];
  if (isInstanceOf(value, URL)) hidden.push(value.href);
  // `Headers` is recognized by its tag, because using the global would make Node load its fetch implementation.
  const isMapLike = isInstanceOf(value, Map) || Reflect.get(value, Symbol.toStringTag) === "Headers";
  if (isMapLike) hidden.push(Object.fromEntries(value as Map<string, unknown>));
  return (
    hidden.some((field) => showsSecret(field, seen)) ||
    Object.entries(value).some(
      ([name, field]) => (typeof field === "string" && isSecret(name)) || showsSecret(field, seen),
    )
  );
}

function maskLogin(url: string, scheme: string): string {
  // Passwords often contain an unescaped "@" or "/", so everything up to the last "@" is masked.
  const at = url.lastIndexOf("@");
  const [start, slashes, user = ""] = USER_BEFORE_PASSWORD.exec(url) ?? [];
  const isPort = /(?:https?|wss?)$/i.test(scheme) && PORT_AND_PATH.test(url);
  if (start && at >= start.length && !isPort) {
    const isToken = user.length > LONGEST_USER || FILLER_PASSWORD.test(url.slice(start.length, at));
    return (isToken ? slashes : start) + MASK + url.slice(at);
  }
  return SCHEME_WITH_ACCOUNTS.test(scheme) ? url : url.replace(USER_WITHOUT_PASSWORD, `$1${MASK}@`);
}

/** Masks what follows a secret's name: `Password=x`, `"token": "x"` or `--password x`. */
function maskNamedValues(text: string, secrets: Secrets | undefined): string {
  let shown = "";
  let copied = 0;
  for (const { 0: name, index } of text.matchAll(NAME)) {
    const value = index < copied ? undefined : valueAfter(text, name, index);
    // In a connection string, PWD is not the shell's folder.
    if (!value || !(name === "PWD" || isSecret(name, secrets))) continue;
    shown += text.slice(copied, value.start) + MASK;
    value.ending.lastIndex = value.start;
    copied = value.ending.exec(text)?.index ?? text.length;
  }
  return shown + text.slice(copied);
}

/** Where the value of the name at an offset starts, and what ends it. `undefined` if the name has none. */
function valueAfter(text: string, name: string, at: number): { start: number; ending: RegExp } | undefined {
  const end = at + name.length;
  const separator = matchAt(SEPARATOR, text, end);
  const gap = separator ?? (name.startsWith("-") ? matchAt(SPACE_AFTER_FLAG, text, end) : null);
  if (!gap) return undefined;
  const start = end + gap[0].length;
  const isColon = separator?.[2] === ":";
  if (isColon && !separator[1] && !HEADER_NAME.test(name)) {
    // `auth:8080` is an address or a key path, and `invalid token: expired` is a sentence.
    if (gap[0] === ":" || AFTER_A_WORD.test(text.slice(Math.max(0, at - 2), at))) return undefined;
  }
  const first = text[start];
  if (first === undefined) return undefined;
  if (first === '"' || first === "'") return { start: start + 1, ending: VALUE_ENDS[first] };
  if ("{[\\|>\r\n".includes(first)) return { start, ending: VALUE_ENDS.nested };
  if (!separator) return { start, ending: VALUE_ENDS.flag };
  return { start, ending: VALUE_ENDS[isColon ? ":" : "="] };
}
