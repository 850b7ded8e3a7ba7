import { checkOptions, isRecord, type OptionRules } from "@ini/base";
import { findSection, missingKey } from "../read/keys.js";
import type { Key } from "../store/paths.js";
import type { View } from "../store/view.js";
import { Binding } from "./binding.js";
import { ObjectBinder } from "./object.js";
import schemas from "./schema/seam.js";
import { type AnyTags, checkTags } from "./tags.js";
import { checkFillable } from "./targets.js";
import type { BindOptions, StandardSchema } from "./types.js";

const RULES: OptionRules<BindOptions<never>> = { strict: "boolean", tags: "object" };

/** Whether a target is a Standard Schema. */
export function isSchema(target: unknown): target is StandardSchema {
  return (typeof target === "function" || isRecord(target)) && "~standard" in target;
}

/** Fills an object from a section and returns it, or returns a schema's output. `call` is the public method's name. */
export function bind(view: View, call: string, key: Key, target: object, options: unknown): unknown {
  if (!isSchema(target)) checkFillable(target);
  checkOptions(call, options, RULES, view.warn);
  const given = isRecord(options) ? options : {};
  checkTags(given.tags, view.warn);
  const strict = Boolean(given.strict);
  const tags = (isRecord(given.tags) ? given.tags : {}) as AnyTags;

  const node = findSection(view, key);
  if (!node && call === "mapOnExists") return isSchema(target) ? undefined : target;
  if (!node) throw missingKey(view, key);
  if (isSchema(target)) return schemas().bindSchema(view, node, target, { strict, tags });
  const binding = new Binding(view);
  const binder = new ObjectBinder(binding);
  binder.fill(target as Record<string, unknown>, binding.at(node), tags);
  if (strict) binding.refuseUntaken(node);
  binding.finish();
  binder.commit();
  return target;
}
