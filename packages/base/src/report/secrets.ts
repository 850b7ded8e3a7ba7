/** Key names whose values are secret: a pattern, or a list of patterns and words in any spelling. */
export type Secrets = RegExp | readonly (string | RegExp)[];

/** What stands in for a secret. */
export const MASK = "***";

const DEFAULT_SECRETS = ["password", "passwd", "secret", "token", "apikey", "privatekey"];
const LONGEST_QUOTE = 80;

/** A name without its case and word breaks, so that `app_name`, `APP-NAME` and `appName` are equal. */
export function looseName(name: string): string {
  return name.toLowerCase().replace(/[\s_.-]+/g, "");
}

/** Whether the value under this key path must stay out of messages. */
export function isSecret(key: string, secrets: Secrets = DEFAULT_SECRETS): boolean {
  const loose = looseName(key);
  return (secrets instanceof RegExp ? [secrets] : secrets).some((secret) =>
    typeof secret === "string" ? loose.includes(looseName(secret)) : key.search(secret) >= 0,
  );
}

/** The text with the password of each URL in it masked. */
export function maskUrls(text: string): string {
  if (!text.includes("@")) return text;
  // Passwords often hold an unescaped "@" or "/", so all up to the word's last "@" goes.
  return text.replace(/:\/\/\S+/g, (url) => {
    const user = /^:\/\/[^/:]*:(?!\d+\/)/.exec(url)?.[0];
    const at = url.lastIndexOf("@");
    return user && at >= user.length ? user + MASK + url.slice(at) : url;
  });
}

/** A line of a file, cut off after the first word that names a secret. */
export function maskLine(line: string, secrets?: Secrets): string {
  let previous = "";
  for (const { 0: word, index } of line.matchAll(/[\w.\u00c0-\uffff-]+/g)) {
    const end = index + word.length;
    if (isSecret(word, secrets) || isSecret(`${previous} ${word}`, secrets)) {
      return maskUrls(line.slice(0, end)) + (line.slice(end).trim() && ` ${MASK}`);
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
