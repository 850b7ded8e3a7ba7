import { ConversionError, splitType } from "@ini/parser/internal";
import type { Node } from "../store/node.js";
import type { Binding, FieldLocation } from "./binding.js";
import { readField as readSchemaField } from "./schema/bind.js";
import { choiceFor, type Setting } from "./setting.js";
import { readField } from "./tags.js";
import { copyOf, isSchema } from "./targets.js";

/** A setting's value. If it is missing or wrong, that is noted as a fault. */
export function readSetting(binding: Binding, given: FieldLocation, declared: Setting): unknown {
  const { type, options, fallback } = declared;
  const issuesBefore = binding.issues.length;
  const node = binding.guard(given, () => given.node && nonEmptyNode(binding, given.node, type));
  if (given.node?.hasValue) binding.markUsed(given.node);
  if (binding.issues.length > issuesBefore) return undefined;
  if (!node && (fallback !== undefined || options.optional)) return copyOf(fallback);

  const location = { ...given, node };
  if (isSchema(type)) return readSchemaField(binding, location, type);
  if (!node) return binding.reportMissing(location, " is not set");
  return binding.guard(location, () => {
    const { reader } = binding;
    if (type === "json") return jsonOf(binding, node);
    if (typeof type === "string") {
      const { item, isList } = splitType(type);
      return readField(binding, node, { type: item, isList }, {});
    }
    const text = reader.scalar(node, "string") ?? "";
    return choiceFor(type, text, () => reader.describe([text, node]));
  });
}

/** What a field holds in the last layer in which it is neither empty nor null, if there is one. */
export function nonEmptyNode({ reader }: Binding, node: Node, kind: unknown): Node | undefined {
  // Where a format has types, `""` is written on purpose, and over a lower layer's text it is there to clear that.
  const isOfTypedData = node.origin?.kind === "data" && !node.origin.isText;
  if (isOfTypedData && node.raw === "" && typeof node.overridden?.raw === "string" && kind === "string")
    return node;
  const type = kind === "bool" ? "bool" : undefined;
  const filled = reader.lastNonEmpty(node, type);
  if (!filled.hasValue || filled.isList || reader.readsEmptyAs(filled, type)) return filled;
  return filled.raw === null || reader.resolver.text(filled)?.trim() === "" ? undefined : filled;
}

/** Text is parsed, and what a file has as data already is taken as it is. */
function jsonOf(binding: Binding, node: Node): unknown {
  const { reader } = binding;
  binding.markUsed(node);
  const value = reader.read(node);
  if (typeof value !== "string") return value;
  try {
    return JSON.parse(value);
  } catch {
    throw new ConversionError(`${reader.describe([value, node])}, not JSON`);
  }
}
