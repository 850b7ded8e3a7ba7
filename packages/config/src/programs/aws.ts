// The files of the AWS command and SDKs, in which indented `name = value` lines below a key are keys inside it.

import { cannotWrite, hasText, LINE_BREAK, toText } from "@ini/parser/internal";
import type { PathUpdate } from "../store/layer.js";
import type { Node } from "../store/node.js";
import { SET } from "../store/origin.js";
import type { ProgramRules } from "./program.js";
import { python } from "./python.js";

export const aws: ProgramRules = {
  ...python,
  files: ".aws/config .aws/credentials",
  nesting: "none",
  sectionDepth: 1,
  unwritable: [
    {
      value: /^(?=\n).*\n[^=\n]+(?:\n|$)/s,
      message: 'AWS wants "name = value" on each line of a value that starts with a line break',
    },
    {
      value: /^\n.*[\v\f\x85\u2028\u2029]/s,
      message: "AWS ends a nested value at any kind of line separator",
    },
  ],
  keysInside(value) {
    if (!value.startsWith("\n")) return undefined;
    return value.split(LINE_BREAK).flatMap((line, index) => {
      const { name, text } = splitLine(line);
      return name === undefined ? [] : { name, text, index };
    });
  },
  routes: { redirect },
};

/** Turns an edit of `section.key.inner` into an edit of one line in the value of `section.key`. */
function redirect(root: Node, { names, entry }: PathUpdate): PathUpdate | undefined {
  if (entry && !hasText(entry.raw)) return undefined;
  const { paths } = root;
  const segments = paths.segmentsOfNames(names);
  const section = root.along(segments).findLast((node) => node.section);
  if (segments.length - (section?.depth ?? 1) !== 2) return undefined;
  if (section && !section.section?.origin.rules?.keysInside) return undefined;
  // If the section does not exist yet, `profile a.b.region` most likely means the profile `a.b`.
  if (!section && segments[0]?.includes(" ") && segments[1] !== "s3") return undefined;
  const outer = segments.slice(0, -1);
  const key = root.at(outer);
  const oldText = key?.hasValue ? key.raw : "";
  if (typeof oldText !== "string" || !/^(\n|$)/.test(oldText)) return undefined;
  const text = hasText(entry?.raw) ? toText(entry.raw) : undefined;
  if (text !== undefined && (text !== text.trim() || /[\r\n]/.test(text))) {
    throw cannotWrite(paths.join(segments), "a value inside another is one line, with no blanks at its ends");
  }

  const name = segments.at(-1) as string;
  const lines = oldText.split("\n");
  const index = lines.findLastIndex((line) => splitLine(line).name === name);
  const old = lines[index];
  if (text === undefined) lines.splice(index, index < 0 ? 0 : 1);
  else if (old === undefined) lines.push(`${name} = ${text}`);
  else lines[index] = old.slice(0, old.length - splitLine(old).text.length) + text;
  const raw = lines.join("\n");
  return {
    names: outer,
    entry: raw === "" ? undefined : { name: "", merge: "join", origin: SET, line: 0, raw },
  };
}

/** Splits a `name = value` line. Any other line has no name. */
function splitLine(line: string): { name: string | undefined; text: string } {
  const at = line.indexOf("=");
  return { name: at > 0 ? line.slice(0, at).trim() : undefined, text: line.slice(at + 1).trimStart() };
}
