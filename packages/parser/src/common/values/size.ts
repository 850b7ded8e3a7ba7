import type { Refuse } from "./numbers.js";

// Digits, which underscores may group, a fraction, and a unit: `K`, `Ki`, `KiB`, `kB` or `B`, in any case.
const SIZE = /^\+?(?=\.?\d)(\d+(?:_\d+)*)?(?:\.(\d+))?[ \t]*(?:([kmgt])(i?b?)|b)?$/i;
const PREFIXES = "kmgt";
// BigInt() is more than linear, and no size is this long.
const LONGEST_SIZE = 100;

/** Reads a size such as `512M` or `1.5 GB` as bytes. What a fraction leaves of a byte is dropped. */
export function toSize(text: string, refuse: Refuse): number {
  if (text.length > LONGEST_SIZE) refuse("too long for a size");
  if (/^-[\d.]/.test(text)) refuse("not a size, which cannot be negative");
  const match = SIZE.exec(text.toLowerCase());
  if (!match) return refuse("not a size; use bytes, or a unit such as K, MiB or GB");
  const [, whole = "", fraction = "", prefix, suffix] = match;
  if (!prefix && fraction) refuse("not a whole number of bytes; add a unit such as K, MiB or GB");
  const unit = prefix ? (suffix === "b" ? 1000n : 1024n) ** BigInt(PREFIXES.indexOf(prefix) + 1) : 1n;
  const bytes = (BigInt(whole.replaceAll("_", "") + fraction) * unit) / 10n ** BigInt(fraction.length);
  if (bytes > Number.MAX_SAFE_INTEGER)
    refuse(`too large for a size, which is at most ${Number.MAX_SAFE_INTEGER} bytes`, { overflows: true });
  return Number(bytes);
}
