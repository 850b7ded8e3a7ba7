import type { AST } from "toml-eslint-parser";
import { isNumber } from "../../scalars.js";
import { printValue, readsAs } from "./printer.js";

const RADIXES: Record<string, number> = { "0x": 16, "0o": 8, "0b": 2 };
const TIME_OF_DAY = /^(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.(?!000)\d{3})?$/;

/** Prints a value in the style of `model`: with the same quotes or radix, or as a float. */
export function printLike(
  text: string,
  model: AST.TOMLContentNode | undefined,
  value: unknown,
  path: readonly (string | number)[],
): string {
  const written = model ? text.slice(...model.range) : "";
  const plain = printValue(value, path, { padding: written.startsWith("[ ") ? " " : "" });
  if (model?.type !== "TOMLValue") return plain;
  if (model.kind === "local-time" && typeof value === "string" && TIME_OF_DAY.test(value)) return value;
  if (model.kind === "float" && typeof value === "number" && /^-?\d+$/.test(plain)) return `${plain}.0`;
  let candidates: string[] = [];
  if (model.kind === "string" && typeof value === "string") candidates = inQuotesOf(written, value, plain);
  if (model.kind === "integer" && isNumber(value)) candidates = inRadixOf(written, value);
  return candidates.find((candidate) => readsAs(candidate, value)) ?? plain;
}

function inQuotesOf(written: string, value: string, plain: string): string[] {
  // A carriage return survives only as an escape, which `plain` has.
  if (value.includes("\r")) return [];
  const [opener, quotes] = /^('''|"""|'|")\n?/.exec(written) as unknown as [string, string];
  const start = quotes.length > 1 && value.startsWith("\n") ? `${quotes}\n` : opener;
  if (quotes.startsWith("'")) return [start + value + quotes];
  if (quotes === '"') return [];
  const escaped = plain.slice(1, -1).replace(/\\./g, (pair) => (pair === "\\n" ? "\n" : pair));
  return [start + value + quotes, start + escaped + quotes];
}

function inRadixOf(written: string, value: number | bigint): string[] {
  const prefix = written.slice(0, 2);
  const radix = RADIXES[prefix];
  if (!radix) return [];
  const digits = value.toString(radix);
  return [prefix + (/[A-F]/.test(written) ? digits.toUpperCase() : digits)];
}
