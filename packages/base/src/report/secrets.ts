/** Key names whose values are secret: a pattern, or a list of patterns and words in any spelling. */
export type Secrets = RegExp | readonly (string | RegExp)[];

/** What stands in for a secret. */
export const MASK = "***";

const DEFAULT_SECRETS = ["password", "passwd", "secret", "token", "apikey", "privatekey"];
const LONGEST_QUOTE = 80;
const WORD_BREAKS = /[\s_.-]+/g;
const WORD = /[\w.\u00c0-\uffff-]+/g;
const URL_AFTER_SCHEME = /:\/\/\S+/g;
// `://user:`, but not the `://host:` before a port and a path.
const URL_USER = /^:\/\/[^/:]*:(?!\d+\/)/;

/** A name without its case and word breaks, so that `app_name`, `APP-NAME` and `appName` are equal. */
export function looseName(name: string): string {
  return name.toLowerCase().replace(WORD_BREAKS, "");
}

/** Whether the value under this key path must stay out of messages. */
export function isSecret(key: string, secrets: Secrets = DEFAULT_SECRETS): boolean {
  const loose = looseName(key);
  const list = secrets instanceof RegExp ? [secrets] : secrets;
  return list.some((secret) =>
    typeof secret === "string" ? loose.includes(looseName(secret)) : key.search(secret) >= 0,
  );
}

/** The text with the password of each URL in it masked. */
export function maskUrls(text: string): string {
  if (!text.includes("@")) return text;
  // Passwords often hold an unescaped "@" or "/", so all up to the word's last "@" goes.
  return text.replace(URL_AFTER_SCHEME, (url) => {
    const user = URL_USER.exec(url)?.[0];
    const at = url.lastIndexOf("@");
    return user && at >= user.length ? user + MASK + url.slice(at) : url;
  });
}

/** A line of a file, cut off after the first word that names a secret. */
export function maskLine(line: string, secrets?: Secrets): string {
  let previous = "";
  for (const match of line.matchAll(WORD)) {
    const word = match[0];
    const end = match.index + word.length;
    if (isSecret(word, secrets) || isSecret(`${previous} ${word}`, secrets)) {
      const shown = maskUrls(line.slice(0, end));
      return line.slice(end).trim() === "" ? shown : `${shown} ${MASK}`;
    }
    previous = word;
  }
  return maskUrls(line);
}

/** A value as a message may show it: quoted and short, or masked. */
export function quote(text: string, secret = false): string {
  if (secret) return MASK;
  const safe = maskUrls(text);
  return JSON.stringify(safe.length > LONGEST_QUOTE ? `${safe.slice(0, LONGEST_QUOTE)}…` : safe);
}
