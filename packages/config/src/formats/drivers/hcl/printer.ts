import { isRecord, refusal, toText } from "@ini/base";
import type { WrittenOf } from "../../driver.js";
import { isNumber, numberFrom } from "../../scalars.js";
import { IDENTIFIER, NUMBER } from "./reader.js";
import { encodeString } from "./strings.js";

type Body = Record<string, unknown>;

/** How data is written. */
export interface Style {
  hasNoBlocks?: boolean | undefined;
  writtenOf?: WrittenOf | undefined;
}

const WHOLE_IDENTIFIER = new RegExp(`^${IDENTIFIER.source}$`, "u");
const WHOLE_NUMBER = new RegExp(`^${NUMBER.source}$`, "i");

/** Whether a name needs no quotes. */
export function isIdentifier(name: string): boolean {
  return WHOLE_IDENTIFIER.test(name);
}

/** Whether a block can hold a value. */
export function isBody(value: unknown): value is Body {
  return isRecord(value) && Object.keys(value).every(isIdentifier);
}

/** Data as HCL: a map is a block if the style and all its names allow that, and otherwise an object. */
export function printHcl(body: Body, style: Style, indent = "", prefix = ""): string {
  const lines = Object.entries(body).map(([name, value]) => {
    const path = prefix + name;
    if (!isIdentifier(name)) throw refusal(path, "an HCL name at the top must be an identifier");
    if (style.hasNoBlocks || !isBody(value)) {
      return `${indent}${name} = ${printField(body, name, indent, path, style)}\n`;
    }
    const contents = printHcl(value, style, `${indent}  `, `${path}.`);
    return `${indent}${name} {\n${contents}${indent}}\n`;
  });
  return lines.join("");
}

/** A value as it stands after `=`, on a line with this indent. */
export function printValue(value: unknown, indent: string, path: string, style: Style = {}): string {
  if (typeof value === "string" || value instanceof Date) return encodeString(toText(value));
  if (typeof value === "number" && !Number.isFinite(value)) {
    throw refusal(path, "HCL has only finite numbers");
  }
  if (Array.isArray(value)) {
    const items = value.map((_, index) => printField(value, index, indent, `${path}.${index}`, style));
    return `[${items.join(", ")}]`;
  }
  if (!isRecord(value)) return String(value);
  const inner = `${indent}  `;
  const lines = Object.keys(value).map(
    (name) => `${inner}${encodeString(name)} = ${printField(value, name, inner, `${path}.${name}`, style)}\n`,
  );
  return `{\n${lines.join("")}${indent}}`;
}

function printField(
  holder: object,
  key: string | number,
  indent: string,
  path: string,
  style: Style,
): string {
  const value = (holder as Body)[key];
  const plain = printValue(value, indent, path, style);
  const written = isNumber(value) && style.writtenOf?.(holder, key);
  return written && WHOLE_NUMBER.test(written) && numberFrom(written) === value ? written : plain;
}
