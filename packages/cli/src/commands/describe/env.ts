import type { Described } from "@ini/config/internal";
import { WriteError } from "@ini/parser/internal";
import { keyOf } from "../../rows.js";
import { literalValue } from "../convert/environment.js";
import { dotenvLine, portableLine } from "../convert/lines.js";
import { SHELL_NAME } from "../convert/variables.js";
import { commentLines, defaultText, factsOf, isOptional, writtenDefault } from "./texts.js";

/** Prints a `.env.example`. Copying it to `.env` unedited changes no setting. */
export function toEnvExample(fields: Described[]): string {
  return fields.map((field) => `${blockOf(field).join("\n")}\n`).join("\n");
}

function blockOf(field: Described): string[] {
  const { variables, doc, isRequired, isInFile } = field;
  const name = variables.find((each) => SHELL_NAME.test(each));
  const comments = commentLines([doc, `${keyOf(field)}: ${factsOf(field, !name && "no variable sets it")}`]);
  if (!name) return comments;
  // Comment the line out if it would override a config file's value, switch a group on, or set an optional variable to empty.
  const line = assignment(name, defaultText(writtenDefault(field)));
  const isUncommented =
    line !== undefined && !isInFile && !field.groups.some(isOptional) && (isRequired || line !== `${name}=`);
  return [...comments, ...(isUncommented ? [line] : commentLines([line ?? `${name}=`]))];
}

function assignment(name: string, text: string): string | undefined {
  try {
    return portableLine(name, literalValue(text)) ?? dotenvLine(name, literalValue(text));
  } catch (error) {
    if (error instanceof WriteError) return undefined;
    throw error;
  }
}
