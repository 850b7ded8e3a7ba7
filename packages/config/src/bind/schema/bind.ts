import { BindError, MASK, maskUrls, messageOf } from "@ini/base";
import { subjectOf } from "../../read/keys.js";
import { scrubber } from "../../read/redact.js";
import { attempt } from "../../read/secrecy.js";
import type { Found } from "../../store/found.js";
import { valuesIn } from "../../store/listing.js";
import type { View } from "../../store/view.js";
import { Binding, type Spot } from "../binding.js";
import { type AnyTags, tagOf } from "../tags.js";
import type { SchemaResult, StandardSchema } from "../types.js";
import { inputFor } from "./input.js";
import { shapeOf } from "./libraries/index.js";
import { run } from "./run.js";
import { anything, type Shape } from "./shape.js";
import { checkBlindOutput, checkSchemaTags } from "./warnings.js";

/** One binding of a section to a schema. */
interface Job {
  binding: Binding;
  top: Found;
  shape: Shape;
  tags: AnyTags;
  passedOver: Set<Found["value"]>;
}

/** A schema's output for a section. */
export function bindSchema(
  view: View,
  top: Found,
  schema: StandardSchema,
  { strict, tags }: { strict: boolean; tags: AnyTags },
): unknown {
  const shape = shapeOf(schema);
  const binding = new Binding(view);
  const job: Job = { binding, top, shape: shape ?? anything(), tags, passedOver: new Set() };
  checkSchemaTags(tags, job.shape, view.warn);
  const input = inputFor(job, { node: top }, job.shape);
  let result: SchemaResult<unknown> | undefined;
  try {
    result = run(schema, input);
  } catch (error) {
    throw thrownBy(job, error);
  }
  if (!result) throw new TypeError("the schema is asynchronous; binding needs a synchronous one");
  if (strict && shape) binding.refuseUntaken(top);
  if (strict && !shape)
    view.warn("strict needs a schema that offers JSON Schema; let the schema refuse unknown keys itself");
  const output = conclude(job, result);
  if (!shape) checkBlindOutput(binding.fork(), binding.at(top), input, output);
  return output;
}

/** Checks a whole configuration against a schema, which may be asynchronous. */
export async function check(view: View, schema: StandardSchema): Promise<void> {
  const job: Job = {
    binding: new Binding(view),
    top: view.root,
    shape: shapeOf(schema) ?? anything(),
    tags: {},
    passedOver: new Set(),
  };
  const input = inputFor(job, { node: job.top }, job.shape);
  let result: SchemaResult<unknown>;
  try {
    result = await schema["~standard"].validate(input);
  } catch (error) {
    throw thrownBy(job, error);
  }
  conclude(job, result);
}

/** Returns the schema's output, or throws its issues and ours, each with its file and line. */
function conclude(job: Job, result: SchemaResult<unknown>): unknown {
  const { binding, top } = job;
  const { reader, faults } = binding;
  const failed = new Set(faults.map(({ path }) => path));
  const scrub = result.issues && scrubber(reader, top);
  for (const issue of result.issues ?? []) {
    const names = Array.from(issue.path ?? [], (step) => String(typeof step === "object" ? step.key : step));
    const spot = spotOf(job, names);
    if (failed.has(spot.path)) continue;
    const complaint = `: ${scrub?.(issue.message)}`;
    if (spot.node) faults.push({ path: spot.path, message: subjectAt(spot) + complaint });
    else binding.lacks(spot, complaint);
  }
  binding.finish();
  return result.issues ? undefined : result.value;
}

/** Where the value at a path of the schema came from. */
function spotOf({ binding, top, tags: topTags, passedOver }: Job, names: string[]): Spot {
  // Finding the key must not note the faults of matching names a second time.
  const finder = binding.fork();
  let spot = finder.at(top);
  let tags = topTags;
  for (const [index, name] of names.entries()) {
    const isIndex = /^\d+$/.test(name);
    const tag = tagOf(tags, name);
    const inner = finder.field(spot, tag.key ?? name, index < names.length - 1 ? "map" : undefined);
    // The items of `a, b` have no nodes, and a lone section that stands for a list is its own item.
    if (inner.node || !spot.node || !isIndex) spot = inner;
    if (!isIndex) tags = (tag.tags ?? {}) as AnyTags;
  }
  const { node } = spot;
  return node && passedOver.has(node.value) ? { ...spot, node: finder.reader.lastFilled(node) } : spot;
}

function subjectAt({ path, node }: Spot): string {
  return path && node ? subjectOf(node) : "the configuration";
}

/** The error for what one of the schema's own functions threw. */
function thrownBy(job: Job, cause: unknown): BindError {
  const { binding, top } = job;
  const { reader } = binding;
  const spot = throwerOf(job, cause) ?? binding.at(top);
  const node = spot.node ?? top;
  const leaves = node.value ? [node] : valuesIn(node);
  const message = messageOf(cause);
  const holdsSecret = leaves.some((leaf) =>
    attempt(() => {
      const text = reader.resolver.text(leaf) ?? "";
      return reader.secrecy.holdsSecret(leaf) || maskUrls(text) !== text;
    }, true),
  );
  // A function's message may quote a part of a secret, as that of JSON.parse does, and its error may hold all of it.
  const reason = holdsSecret ? scrubber(reader, top)(message).replace(/['"].*['"]/s, MASK) : message;
  const error = new BindError([
    ...binding.faults,
    { path: spot.path, message: `${subjectAt(spot)}: ${reason}` },
  ]);
  if (!holdsSecret) error.cause = cause;
  return error;
}

/** The innermost field whose own schema throws the same error. */
function throwerOf({ binding, top, shape, tags }: Job, cause: unknown): Spot | undefined {
  let thrower: Spot | undefined;
  const onField = (spot: Spot, field: Shape, input: unknown): void => {
    for (const { judge } of thrower ? [] : field) {
      try {
        if (judge) run(judge, input);
      } catch (error) {
        if (messageOf(error) === messageOf(cause)) thrower = spot;
      }
    }
  };
  inputFor({ binding: binding.fork(), tags, onField }, { node: top }, shape);
  return thrower;
}
