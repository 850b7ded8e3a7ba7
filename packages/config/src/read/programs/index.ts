import type { FieldTypes } from "@ini/base";
import type { Dialect } from "@ini/parser/internal";
import type { Node } from "../../store/node.js";
import { git } from "./git.js";
import type { Setting, TypeRules } from "./rules.js";
import { systemd } from "./systemd.js";

/** A program that has its own rules for types. */
export type Program = NonNullable<Dialect["types"]>;

const RULES: Record<Program, TypeRules> = { git, systemd };

/** Converts a node's text, or a piece of it, as a program does. */
export function convertAs<Type extends keyof FieldTypes>(
  program: Program,
  [text, node]: [string, Node],
  type: Type,
  subject: () => string,
): FieldTypes[Type] {
  return RULES[program].convert(text.trim(), type, settingOf(node), subject) as FieldTypes[Type];
}

/** The items that a program finds in a node's text. */
export function itemsAs(program: Program, [text, node]: [string, Node], subject: () => string): string[] {
  return RULES[program].items(text, settingOf(node), subject);
}

function settingOf(node: Node): Setting {
  const { name } = node.parent?.items?.[Number(node.name)] ? node.parent : node;
  return { section: node.value?.holder.name ?? "", key: name };
}
