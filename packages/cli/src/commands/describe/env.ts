import type { Described } from "@ini/config/internal";
import { WriteError } from "@ini/parser/internal";
import { keyOf } from "../../rows.js";
import { literalValue } from "../convert/environment.js";
import { dotenvLine, portableLine } from "../convert/lines.js";
import { SHELL_NAME } from "../convert/variables.js";
import { defaultText, typeText } from "./texts.js";

// The `dotenv` package ends a line at each of these.
const ANY_LINE_BREAK = /\r\n|[\r\n\u2028\u2029]/;

/** Prints a `.env.example`. Copying it to `.env` unedited changes no setting. */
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
  const comments = toCommentLines(
    [doc, `${keyOf(field)}: ${facts.filter(Boolean).join("; ")}`].filter(Boolean).join("\n"),
  );
  if (!name) return comments;
  // Comment the line out if it would override a config file's value, or set an optional variable to empty.
  const line = assignment(name, defaultText(field.default));
  const isUncommented = line !== undefined && !isInFile && (isRequired || line !== `${name}=`);
  return [...comments, ...(isUncommented ? [line] : toCommentLines(line ?? `${name}=`))];
}

function assignment(name: string, text: string): string | undefined {
  try {
    return portableLine(name, literalValue(text)) ?? dotenvLine(name, literalValue(text));
  } catch (error) {
    if (error instanceof WriteError) return undefined;
    throw error;
  }
}

function toCommentLines(text: string): string[] {
  return text.split(ANY_LINE_BREAK).map((line) => `# ${line.replace(/\p{Cc}/gu, " ")}`.trimEnd());
}
