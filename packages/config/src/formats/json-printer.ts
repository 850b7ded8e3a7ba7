import { isRecord } from "@ini/base";

/** Indented JSON. `JSON.stringify` cannot write a bigint, or the infinities of JSON5. */
export function printJson(data: unknown, printNumber: (value: number) => string): string {
  const print = (value: unknown, indent: string): string => {
    if (typeof value === "bigint") return String(value);
    if (typeof value === "number") return printNumber(value);
    if (!Array.isArray(value) && !isRecord(value)) return JSON.stringify(value);
    const inner = `${indent}  `;
    const [open, close] = Array.isArray(value) ? "[]" : "{}";
    const lines = Object.entries(value).map(
      ([name, item]) => `${inner}${open === "{" ? `${JSON.stringify(name)}: ` : ""}${print(item, inner)}`,
    );
    return lines.length === 0 ? `${open}${close}` : `${open}\n${lines.join(",\n")}\n${indent}${close}`;
  };
  return `${print(data, "")}\n`;
}
