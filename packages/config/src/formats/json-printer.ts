import { isRecord } from "@ini/base";

/** Indented JSON. `JSON.stringify` cannot write a bigint, or the infinities of JSON5. */
export function printJson(data: unknown, printNumber: (value: number) => string): string {
  const print = (value: unknown, indent: string): string => {
    if (typeof value === "bigint") return String(value);
    if (typeof value === "number") return printNumber(value);
    if (!Array.isArray(value) && !isRecord(value)) return JSON.stringify(value);
    const inner = `${indent}  `;
    const isList = Array.isArray(value);
    const lines = Object.entries(value).map(([name, item]) => {
      const label = isList ? "" : `${JSON.stringify(name)}: `;
      return inner + label + print(item, inner);
    });
    const contents = lines.length === 0 ? "" : `\n${lines.join(",\n")}\n${indent}`;
    return isList ? `[${contents}]` : `{${contents}}`;
  };
  return `${print(data, "")}\n`;
}
