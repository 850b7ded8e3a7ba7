import { BindError, MASK, maskUrls, messageOf } from "@ini/parser/internal";
import { subjectOf } from "../../read/keys.js";
import { scrubber } from "../../read/redact.js";
import { attempt } from "../../read/secrecy.js";
import type { Found } from "../../store/found.js";
import { valuesAt } from "../../store/listing.js";
import type { View } from "../../store/view.js";
import { Binding, type Spot } from "../binding.js";
import { fieldAt } from "../fields.js";
import type { AnyTags } from "../tags.js";
import type { SchemaResult, StandardSchema } from "../types.js";
import { containerOf } from "./choices.js";
import { inputFor } from "./input.js";
import { shapeOf } from "./libraries/index.js";
import { namesIn, run } from "./run.js";
import { addSections, isSection } from "./sections.js";
import { anything, docOf, type Shape, shapeAt } from "./shape.js";
import { checkBlindOutput, checkSchemaTags } from "./warnings.js";

/** One binding of a section to a schema. */
interface Job {
  binding: Binding;
  top: Spot;
  shape: Shape;
  tags: AnyTags;
  passedOver: Set<Found["value"]>;
}

/** A schema's output for a section. */
export function bindSchema(
  binding: Binding,
  top: Found,
  schema: StandardSchema,
  { strict, tags }: { strict: boolean | "files"; tags: AnyTags },
): unknown {
  const { view } = binding;
  const shape = shapeOf(schema);
  const job = jobOf(binding, binding.at(top), schema, tags);
  checkSchemaTags(tags, job.shape, view.warn);
  const input = inputFor(job, { node: top }, job.shape);
  const result = verdictOn(job, schema, input);
  if (strict && shape) binding.refuseUntaken(top, strict);
  if (strict && !shape)
    view.warn("strict needs a schema that offers JSON Schema; let the schema refuse unknown keys itself");
  const output = outputOf(job, result);
  binding.finish();
  if (!shape) checkBlindOutput(binding.fork(), job.top, input, output);
  return output;
}

/** A schema's output for one field, which may be missing. Its issues are noted as faults. */
export function readField(binding: Binding, spot: Spot, schema: StandardSchema): unknown {
  const job = jobOf(binding, spot, schema, {});
  return binding.documented(docOf(job.shape), () => {
    const input = spot.node && inputFor(job, { node: spot.node }, job.shape);
    const result = verdictOn(job, schema, input);
    if (spot.node || !result.issues) return outputOf(job, result);
    return isSection(job.shape)
      ? outputOf(job, verdictOn(job, schema, {}))
      : binding.lacks(spot, " is not set");
  });
}

/** Whether a schema wants a map or a list. */
export function containerFor(schema: StandardSchema): "map" | "list" | undefined {
  return containerOf(shapeOf(schema) ?? []);
}

/** Checks a whole configuration against a schema, which may be asynchronous. */
export async function check(view: View, schema: StandardSchema): Promise<void> {
  const binding = new Binding(view);
  const job = jobOf(binding, binding.at(view.root), schema, {});
  const input = inputFor(job, { node: view.root }, job.shape);
  let result: SchemaResult<unknown>;
  try {
    do result = await schema["~standard"].validate(input);
    while (addSections(input, job.shape, result));
  } catch (error) {
    throw thrownBy(job, error);
  }
  outputOf(job, result);
  binding.finish();
}

function jobOf(binding: Binding, top: Spot, schema: StandardSchema, tags: AnyTags): Job {
  return { binding, top, shape: shapeOf(schema) ?? anything(), tags, passedOver: new Set() };
}

function verdictOn(job: Job, schema: StandardSchema, input: unknown): SchemaResult<unknown> {
  let result: SchemaResult<unknown> | undefined;
  try {
    do result = run(schema, input);
    while (result && addSections(input, job.shape, result));
  } catch (error) {
    throw thrownBy(job, error);
  }
  if (!result) throw new TypeError("the schema is asynchronous; binding needs a synchronous one");
  return result;
}

/** Returns the schema's output, or notes its issues, each with its file and line. */
function outputOf(job: Job, result: SchemaResult<unknown>): unknown {
  if (!result.issues) return result.value;
  const { binding, top, tags, passedOver } = job;
  const { reader, faults } = binding;
  const failed = new Set(faults.map(({ path }) => path));
  const scrub = scrubber(reader, top.node ?? binding.view.root);
  for (const issue of result.issues) {
    const names = namesIn(issue);
    const { spot, tag } = fieldAt(binding, top, { target: undefined, tags }, names);
    if (failed.has(spot.path)) continue;
    const node = spot.node && passedOver.has(spot.node.value) ? reader.lastFilled(spot.node) : spot.node;
    const complaint = `: ${scrub(issue.message)}`;
    binding.documented(tag.doc ?? docOf(shapeAt(job.shape, names)), () => {
      if (node) faults.push({ path: spot.path, message: subjectAt({ ...spot, node }) + complaint });
      else binding.lacks(spot, complaint);
    });
  }
  return undefined;
}

function subjectAt({ path, node }: Spot): string {
  return path && node ? subjectOf(node) : "the configuration";
}

/** The error for what one of the schema's own functions threw. */
function thrownBy(job: Job, cause: unknown): BindError {
  const { binding, top } = job;
  const { reader } = binding;
  const spot = throwerOf(job, cause) ?? top;
  const whole = top.node ?? binding.view.root;
  const node = spot.node ?? whole;
  const message = messageOf(cause);
  const holdsSecret = valuesAt(node).some((leaf) =>
    attempt(() => {
      const text = reader.resolver.text(leaf) ?? "";
      return reader.secrecy.holdsSecret(leaf) || maskUrls(text) !== text;
    }, true),
  );
  // A function's message may quote a part of a secret, as that of JSON.parse does, and its error may hold all of it.
  const reason = holdsSecret ? scrubber(reader, whole)(message).replace(/['"].*['"]/s, MASK) : message;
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
  if (top.node) inputFor({ binding: binding.fork(), tags, onField }, { node: top.node }, shape);
  return thrower;
}
