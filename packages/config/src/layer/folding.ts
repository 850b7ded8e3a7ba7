import type { Folding } from "@ini/parser/internal";

/** What is left of a name when the differences that a program overlooks are taken out. */
export function folded(name: string, folding: Folding | undefined): string {
  if (folding === "dashes") return name.replaceAll("-", "_");
  if (folding === "caseAndBlanks") return name.toLowerCase().replace(/\s+/g, "");
  return folding === "case" ? name.toLowerCase() : name;
}
