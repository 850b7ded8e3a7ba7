import type { Key } from "../layer/paths.js";
import type { View } from "../read/view.js";
import { Binding } from "./binding.js";
import { ObjectBinder } from "./object.js";
import { bindSchema } from "./schema/bind.js";
import type { BindOptions, StandardSchema } from "./types.js";

/** Whether a target is a Standard Schema. */
export function isSchema(target: object): target is StandardSchema {
  return "~standard" in target;
}

/** Fills an object from a section and returns it, or returns a schema's output for the section. */
export function bind(view: View, key: Key, target: object, options: BindOptions<never> = {}): unknown {
  const isObject = typeof target === "object" && target !== null && !Array.isArray(target);
  const isCallableSchema = typeof target === "function" && isSchema(target);
  if (!isObject && !isCallableSchema) {
    throw new TypeError("the target must be an object, an instance of a class or a Standard Schema");
  }
  const node = view.findSection(key);
  if (!node) throw view.missing(key);
  if (isSchema(target)) return bindSchema(view, node, target, options);
  const binding = new Binding(view);
  const binder = new ObjectBinder(binding);
  binder.fill(target as Record<string, unknown>, binding.at(node), options.tags);
  if (options.strict) binding.refuseUntaken(node);
  binding.finish();
  binder.commit();
  return target;
}
