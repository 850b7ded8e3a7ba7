import { fromNpmSyntax, protect, protectForNpm, refusal, toNpmSyntax, unprotect } from "@ini/parser/internal";
import type { Traits } from "../formats/format.js";
import { followsNpm, marksOf } from "../read/resolver.js";
import type { Settings } from "../settings.js";
import type { Scalar } from "../store/entry.js";
import type { Found } from "../store/found.js";
import { readsReferences, readsVariables } from "../store/origin.js";

/** A scalar as a file must hold it to give it back: what its origin took as text, the file must too. */
export function protectedFor(file: Traits, found: Found, settings: Settings): Scalar {
  const { raw, origin } = found;
  if (typeof raw !== "string" || !origin) return raw as Scalar;
  const fileFills = readsVariables(file.expansion, settings);
  const originFills = readsVariables(origin.expansion, settings);
  const isToNpm = followsNpm(file, settings);
  const isFromNpm = followsNpm(origin.rules, settings);
  const isShell = settings.parseEnv === "shell";
  let text: string | undefined = raw;
  // A file that fills nothing would take an escape for text.
  if (originFills && !fileFills) text = unprotect(isFromNpm ? (fromNpmSyntax(raw) ?? raw) : raw, isShell);
  else if (fileFills && isToNpm && !originFills) text = protectForNpm(raw);
  else if (fileFills && originFills && isToNpm !== isFromNpm)
    text = isToNpm ? toNpmSyntax(raw) : fromNpmSyntax(raw);
  if (text === undefined) {
    const why =
      "npm and this library would read a $ in it differently; set parseEnv: false to write it as it is";
    throw refusal(found.path, why);
  }
  return protect(text, {
    variables: fileFills && !originFills && !isToNpm,
    isShell,
    references: readsReferences(file) && !readsReferences(origin) ? marksOf(settings) : undefined,
  });
}
