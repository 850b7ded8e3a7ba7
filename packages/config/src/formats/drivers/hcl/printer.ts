import { isRecord, refusal, toText } from "@ini/base";
import { IDENTIFIER } from "./reader.js";
import { encodeString } from "./strings.js";

const WHOLE_IDENTIFIER = new RegExp(`^${IDENTIFIER.source}$`, "u");

/** Data as HCL: a map is a block if all its names allow that, and otherwise an object. */
export function printHcl(body: Record<string, unknown>, indent = "", prefix = ""): string {
  const lines = Object.entries(body).map(([name, value]) => {
    if (!WHOLE_IDENTIFIER.test(name)) {
      throw refusal(prefix + name, "an HCL name at the top must be an identifier");
    }
    const path = prefix + name;
    const isBlock = isRecord(value) && Object.keys(value).every((inner) => WHOLE_IDENTIFIER.test(inner));
    if (!isBlock) return `${indent}${name} = ${printValue(value, indent, path)}\n`;
    const contents = printHcl(value, `${indent}  `, `${path}.`);
    return `${indent}${name} {\n${contents}${indent}}\n`;
  });
  return lines.join("");
}

function printValue(value: unknown, indent: string, path: string): string {
  if (typeof value === "string" || value instanceof Date) return encodeString(toText(value));
  if (typeof value === "number" && !Number.isFinite(value)) {
    throw refusal(path, "HCL has only finite numbers");
  }
  if (Array.isArray(value)) {
    const items = value.map((item, index) => printValue(item, indent, `${path}.${index}`));
    return `[${items.join(", ")}]`;
  }
  if (!isRecord(value)) return String(value);
  const inner = `${indent}  `;
  const lines = Object.entries(value).map(
    ([name, item]) => `${inner}${encodeString(name)} = ${printValue(item, inner, `${path}.${name}`)}\n`,
  );
  return `{\n${lines.join("")}${indent}}`;
}
