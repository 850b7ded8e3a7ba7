import type { Described } from "@ini/config/internal";
import { keyOf } from "../../rows.js";
import { defaultText, typeText } from "./texts.js";

// The characters that are inline markup in GitHub Flavored Markdown.
const MARKUP = /[\\`*_[\]|~$]/g;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };
const FITS_CODE = /^[^\s`|\\<>&\p{Cc}]+$/u;

/** Prints a Markdown table with a row for each setting. */
export function toMarkdown(fields: Described[]): string {
  const rows = fields.map((field) => [
    inlineCode(keyOf(field)),
    field.variables.map(inlineCode).join(", "),
    escapeMarkdown(typeText(field.field)) + (field.isSecret ? ", secret" : ""),
    field.isRequired ? "required" : inlineCode(defaultText(field.default)),
    escapeMarkdown(field.doc ?? ""),
  ]);
  const heading = ["setting", "variable", "type", "default", "description"];
  return [heading, heading.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

function inlineCode(text: string): string {
  return FITS_CODE.test(text) ? `\`${text}\`` : escapeMarkdown(text);
}

function escapeMarkdown(text: string): string {
  return text
    .replace(/[&<>]/g, (character) => ENTITIES[character] as string)
    .replace(MARKUP, "\\$&")
    .replace(/\r\n|[\r\n\u2028\u2029]/g, "<br>")
    .replace(/\p{Cc}/gu, " ");
}
