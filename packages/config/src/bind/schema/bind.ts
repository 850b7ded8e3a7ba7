import { scrubber } from "../../read/redact.js";
import type { View } from "../../read/view.js";
import type { Node } from "../../store/node.js";
import { Binding, type Spot } from "../binding.js";
import type { SchemaOptions, SchemaResult, StandardSchema } from "../types.js";
import { SchemaInput } from "./input.js";
import { inputSchemaOf } from "./json-schema.js";

/** A schema's output for a section. */
export function bindSchema(view: View, node: Node, schema: StandardSchema, options: SchemaOptions): unknown {
  const binding = new Binding(view);
  const result = validate(binding, node, schema);
  if (result instanceof Promise) {
    result.catch(() => {});
    throw new TypeError("the schema is asynchronous; binding needs a synchronous one");
  }
  if (options.strict) binding.refuseUntaken(node);
  return conclude(binding, node, result);
}

/** Checks a whole configuration against a schema, which may be asynchronous. */
export async function check(view: View, schema: StandardSchema): Promise<void> {
  const binding = new Binding(view);
  conclude(binding, view.tree.root, await validate(binding, view.tree.root, schema));
}

function validate(
  binding: Binding,
  node: Node,
  schema: StandardSchema,
): ReturnType<StandardSchema["~standard"]["validate"]> {
  return schema["~standard"].validate(new SchemaInput(binding, inputSchemaOf(schema)).build(node));
}

/** Returns the schema's output, or throws its issues and ours, each with its file and line. */
function conclude(binding: Binding, top: Node, result: SchemaResult<unknown>): unknown {
  const { reader, faults, view } = binding;
  const failed = new Set(faults.map(({ path }) => path));
  const scrub = result.issues && scrubber(reader, top);
  // Finding an issue's key must not note the faults of matching names a second time.
  const finder = new Binding(view);
  for (const issue of result.issues ?? []) {
    let spot: Spot = finder.at(top);
    for (const step of issue.path ?? []) {
      const name = String(typeof step === "object" ? step.key : step);
      const inner = finder.field(spot, name);
      // The items of `a, b` have no nodes, and a lone section that stands for a list is its own item.
      if (inner.node || !spot.node || !/^\d+$/.test(name)) spot = inner;
    }
    if (failed.has(spot.path)) continue;
    const complaint = `: ${scrub?.(issue.message)}`;
    if (!spot.node) binding.lacks(spot, complaint);
    else {
      const subject = spot.path ? reader.resolver.subject(spot.node) : "the configuration";
      faults.push({ path: spot.path, message: subject + complaint });
    }
  }
  binding.finish();
  return result.issues ? undefined : result.value;
}
