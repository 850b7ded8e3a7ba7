import type { Described } from "@ini/config/internal";
import { keyOf } from "../../program/values.js";
import { defaultText, typeText } from "./texts.js";

// What Markdown, or GitHub's kind of it, acts on inside a line.
const MARKUP = /[\\`*_[\]|~$]/g;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };
const FITS_CODE = /^[^\s`|\\<>&\p{Cc}]+$/u;

/** A table with a row for each setting. */
export function toMarkdown(fields: Described[]): string {
  const rows = fields.map((field) => [
    code(keyOf(field)),
    field.variables.map(code).join(", "),
    escaped(typeText(field.type)) + (field.isSecret ? ", secret" : ""),
    field.isRequired ? "required" : code(defaultText(field.default)),
    escaped(field.doc ?? ""),
  ]);
  const heading = ["setting", "variable", "type", "default", "description"];
  return [heading, heading.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

function code(text: string): string {
  return FITS_CODE.test(text) ? `\`${text}\`` : escaped(text);
}

function escaped(text: string): string {
  return text
    .replace(/[&<>]/g, (character) => ENTITIES[character] as string)
    .replace(MARKUP, "\\$&")
    .replace(/\r\n|[\r\n\u2028\u2029]/g, "<br>")
    .replace(/\p{Cc}/gu, " ");
}
