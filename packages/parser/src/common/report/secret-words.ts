/** Key names whose values are secret: a pattern, or a list of patterns and words in any spelling. */
export type Secrets = RegExp | readonly (string | RegExp)[];

/** What stands in for a secret. */
export const MASK = "***";

// These see a key path as lower-case words, with a dot between its levels: `db.apiKey` is `db.api key`.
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
