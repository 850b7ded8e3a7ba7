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

/** Escapes a scalar so that it reads back the same. A `${NAME}` that was plain text in its source must stay plain text. */
export function escapedFor(file: FormatTraits, node: Node, options: ResolvedOptions): Scalar {
  const { raw, origin } = node;
  if (typeof raw !== "string" || !origin) return raw as Scalar;
  const fileExpands = readsVariables(file.interpolation, options);
  const originExpands = readsVariables(origin.interpolation, options);
  const isToNpm = followsNpm(file, options);
  const isFromNpm = followsNpm(origin.rules, options);
  const isShell = options.parseEnv === "shell";
  let text: string | undefined = raw;
  // A file that is not interpolated would read an escape as literal text.
  if (originExpands && !fileExpands)
    text = unescapePlaceholders(isFromNpm ? (fromNpmSyntax(raw) ?? raw) : raw, isShell);
  else if (fileExpands && isToNpm && !originExpands) text = escapeForNpm(raw);
  else if (fileExpands && originExpands && isToNpm !== isFromNpm)
    text = isToNpm ? toNpmSyntax(raw) : fromNpmSyntax(raw);
  if (text === undefined) {
    const why =
      "npm and this library would read a $ in it differently; set parseEnv: false to write it as it is";
    throw cannotWrite(node.path, why);
  }
  return escapePlaceholders(text, {
    variables: fileExpands && !originExpands && !isToNpm,
    isShell,
    references: readsReferences(file) && !readsReferences(origin) ? marksOf(options) : undefined,
  });
}
