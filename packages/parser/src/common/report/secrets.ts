// The entry point for everything that keeps secrets out of messages and output.

import { maskText, maskUrls } from "./masking.js";
import { MASK } from "./secret-names.js";

export { excerptAt, maskLine } from "./excerpts.js";
export { isSecretFlag, maskCause, maskText, maskUrls } from "./masking.js";
export { defaultSecrets, isSecret, looseName, MASK, type Secrets } from "./secret-names.js";

const LONGEST_QUOTE = 80;

/** A value as a message may show it: quoted and short, or masked. */
export function quote(text: string, secret = false): string {
  if (secret) return MASK;
  const safe = maskText(text);
  return JSON.stringify(safe.length > LONGEST_QUOTE ? `${safe.slice(0, LONGEST_QUOTE)}…` : safe);
}

/** Masks the credentials in a source's name. This runs on every load, so a plain path skips the patterns. */
export function maskSource(name: string): string {
  return name.includes("://") ? maskUrls(name) : name;
}

/** Entries with the secrets in their names masked. Names that become equal are numbered, so that none is lost. */
export function maskNames<Value>(entries: [string, Value][]): [string, Value][] {
  const counts = new Map<string, number>();
  return entries.map(([name, value]) => {
    const shown = maskText(name);
    const count = (counts.get(shown) ?? 0) + 1;
    counts.set(shown, count);
    return [count > 1 ? `${shown} (${count})` : shown, value];
  });
}
