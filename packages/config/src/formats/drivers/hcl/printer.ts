import { cannotWrite, toText } from "@ini/parser/internal";
import type { WrittenOf } from "../../driver.js";
import { numberFrom } from "../../scalars.js";
import { isPlainMap, isVerbatim, withSpellings } from "../../verbatim.js";
import { type HclBody, type HclOptions, IDENTIFIER, NUMBER } from "./reader.js";
import { encodeString } from "./strings.js";

const WHOLE_IDENTIFIER = new RegExp(`^${IDENTIFIER.source}$`, "u");
const WHOLE_NUMBER = new RegExp(`^${NUMBER.source}$`, "i");

/** Whether a name needs no quotes. */
export function isIdentifier(name: string): boolean {
  return WHOLE_IDENTIFIER.test(name);
}

/** Whether a value can be written as a block's body: a map whose keys are all identifiers. */
export function isBody(value: unknown): value is HclBody {
  return isPlainMap(value) && Object.keys(value).every(isIdentifier);
}

/** Whether HCL reads a text as this number. */
export function readsAs(text: string, value: unknown): boolean {
  return WHOLE_NUMBER.test(text) && numberFrom(text) === value;
}

export function printHcl(data: HclBody, { hasNoBlocks }: HclOptions, writtenOf?: WrittenOf): string {
  return printBody(withSpellings(data, writtenOf, readsAs), { hasNoBlocks });
}

/** Prints a body. A map becomes a block if the style and all its keys allow that, and otherwise an object. */
export function printBody(body: HclBody, style: { hasNoBlocks: boolean }, indent = "", prefix = ""): string {
  const lines = Object.entries(body).map(([name, value]) => {
    const path = prefix + name;
    if (!isIdentifier(name)) throw cannotWrite(path, "an HCL name at the top must be an identifier");
    if (style.hasNoBlocks || !isBody(value)) {
      return `${indent}${name} = ${printValue(value, indent, path)}\n`;
    }
    const contents = printBody(value, style, `${indent}  `, `${path}.`);
    return `${indent}${name} {\n${contents}${indent}}\n`;
  });
  return lines.join("");
}

/** Prints the value after an `=`, for a line with this indent. */
export function printValue(value: unknown, indent: string, path: string): string {
  if (isVerbatim(value)) return value.text;
  if (typeof value === "string" || value instanceof Date) return encodeString(toText(value));
  if (typeof value === "number" && !Number.isFinite(value)) {
    throw cannotWrite(path, "HCL has only finite numbers");
  }
  if (Array.isArray(value)) {
    const items = value.map((item, index) => printValue(item, indent, `${path}.${index}`));
    return `[${items.join(", ")}]`;
  }
  if (!isPlainMap(value)) return String(value);
  const inner = `${indent}  `;
  const lines = Object.keys(value).map(
    (name) => `${inner}${encodeString(name)} = ${printValue(value[name], inner, `${path}.${name}`)}\n`,
  );
  return `{\n${lines.join("")}${indent}}`;
}
