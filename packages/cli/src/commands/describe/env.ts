import type { Described } from "@ini/config/internal";
import { WriteError } from "@ini/parser/internal";
import { keyOf } from "../../program/values.js";
import { asText } from "../convert/environment.js";
import { lineOf, portableLine } from "../convert/lines.js";
import { SHELL_NAME } from "../convert/variables.js";
import { defaultText, typeText } from "./texts.js";

// The `dotenv` package ends a line at each of these.
const ANY_LINE_BREAK = /\r\n|[\r\n\u2028\u2029]/;

/** A `.env.example`. Copied to `.env` as it stands, it changes no value. */
export function toEnvExample(fields: Described[]): string {
  return fields.map((field) => `${blockOf(field).join("\n")}\n`).join("\n");
}

function blockOf(field: Described): string[] {
  const { variables, type, doc, isRequired, isSecret, isInFile } = field;
  const name = variables.find((each) => SHELL_NAME.test(each));
  const facts = [
    typeText(type),
    isRequired && !isInFile && "required",
    isSecret && "secret",
    isInFile && "a file sets it",
    !name && "no variable sets it",
  ];
  const comments = commented(
    [doc, `${keyOf(field)}: ${facts.filter(Boolean).join("; ")}`].filter(Boolean).join("\n"),
  );
  if (!name) return comments;
  // A default in a .env file would override what a file has, and an empty variable would clear its text.
  const line = assignment(name, defaultText(field.default));
  const isLive = line !== undefined && !isInFile && (isRequired || line !== `${name}=`);
  return [...comments, ...(isLive ? [line] : commented(line ?? `${name}=`))];
}

function assignment(name: string, text: string): string | undefined {
  try {
    return portableLine(name, asText(text)) ?? lineOf(name, asText(text));
  } catch (error) {
    if (error instanceof WriteError) return undefined;
    throw error;
  }
}

function commented(text: string): string[] {
  return text.split(ANY_LINE_BREAK).map((line) => `# ${line.replace(/\p{Cc}/gu, " ")}`.trimEnd());
}
