import { ConversionError, splitType } from "@ini/parser/internal";
import type { Found } from "../store/found.js";
import type { Binding, Spot } from "./binding.js";
import { readField as readSchemaField } from "./schema/bind.js";
import { choiceFor, type Setting } from "./setting.js";
import { readField } from "./tags.js";
import { copyOf, isSchema } from "./targets.js";

/** A setting's value. If it is missing or wrong, that is noted as a fault. */
export function readSetting(binding: Binding, given: Spot, declared: Setting): unknown {
  const { type, options, fallback } = declared;
  const faultsBefore = binding.faults.length;
  const node = binding.guard(given, () => given.node && filledOf(binding, given.node, type));
  if (given.node?.value) binding.take(given.node);
  if (binding.faults.length > faultsBefore) return undefined;
  if (!node && (fallback !== undefined || options.optional)) return copyOf(fallback);

  const spot = { ...given, node };
  if (isSchema(type)) return readSchemaField(binding, spot, type);
  if (!node) return binding.lacks(spot, " is not set");
  return binding.guard(spot, () => {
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
export function filledOf({ reader }: Binding, node: Found, kind: unknown): Found | undefined {
  // Where a format has types, `""` is written on purpose, and over a lower layer's text it is there to clear that.
  const isOfTypedData = node.origin?.kind === "data" && !node.origin.isText;
  if (
    isOfTypedData &&
    node.raw === "" &&
    typeof node.value?.previous?.entry.raw === "string" &&
    kind === "string"
  )
    return node;
  const type = kind === "bool" ? "bool" : undefined;
  const filled = reader.lastFilled(node, type);
  if (!filled.value || filled.isList || reader.readsEmptyAs(filled, type)) return filled;
  return filled.raw === null || reader.resolver.text(filled)?.trim() === "" ? undefined : filled;
}

/** Text is parsed, and what a file has as data already is taken as it is. */
function jsonOf(binding: Binding, node: Found): unknown {
  const { reader } = binding;
  binding.take(node);
  const value = reader.plain(node);
  if (typeof value !== "string") return value;
  try {
    return JSON.parse(value);
  } catch {
    throw new ConversionError(`${reader.describe([value, node])}, not JSON`);
  }
}
