import {
  cannotWrite,
  escapeForNpm,
  escapePlaceholders,
  fromNpmSyntax,
  toNpmSyntax,
  unescapePlaceholders,
} from "@ini/parser/internal";
import type { FormatTraits } from "../formats/format.js";
import type { ResolvedOptions } from "../options.js";
import { followsNpm, marksOf } from "../read/resolver.js";
import type { Scalar } from "../store/entry.js";
import type { Node } from "../store/node.js";
import { readsReferences, readsVariables } from "../store/origin.js";

/** A scalar as a file must hold it to give it back: what its origin took as text, the file must too. */
export function escapedFor(file: FormatTraits, node: Node, options: ResolvedOptions): Scalar {
  const { raw, origin } = node;
  if (typeof raw !== "string" || !origin) return raw as Scalar;
  const fileFills = readsVariables(file.interpolation, options);
  const originFills = readsVariables(origin.interpolation, options);
  const isToNpm = followsNpm(file, options);
  const isFromNpm = followsNpm(origin.rules, options);
  const isShell = options.parseEnv === "shell";
  let text: string | undefined = raw;
  // A file that fills nothing would take an escape for text.
  if (originFills && !fileFills)
    text = unescapePlaceholders(isFromNpm ? (fromNpmSyntax(raw) ?? raw) : raw, isShell);
  else if (fileFills && isToNpm && !originFills) text = escapeForNpm(raw);
  else if (fileFills && originFills && isToNpm !== isFromNpm)
    text = isToNpm ? toNpmSyntax(raw) : fromNpmSyntax(raw);
  if (text === undefined) {
    const why =
      "npm and this library would read a $ in it differently; set parseEnv: false to write it as it is";
    throw cannotWrite(node.path, why);
  }
  return escapePlaceholders(text, {
    variables: fileFills && !originFills && !isToNpm,
    isShell,
    references: readsReferences(file) && !readsReferences(origin) ? marksOf(options) : undefined,
  });
}
