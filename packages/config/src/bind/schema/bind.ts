import { BindError, MASK, maskUrls, messageOf } from "@ini/parser/internal";
import { subjectOf } from "../../read/keys.js";
import { scrubber } from "../../read/redact.js";
import { readOr } from "../../read/secrecy.js";
import type { Entry } from "../../store/entry.js";
import { valuesAt } from "../../store/listing.js";
import type { Node } from "../../store/node.js";
import type { View } from "../../store/view.js";
import { Binding, type FieldLocation } from "../binding.js";
import { fieldAt } from "../fields.js";
import type { AnyTags } from "../tags.js";
import type { SchemaResult, StandardSchema } from "../types.js";
import { inputFor } from "./input.js";
import { shapeOf } from "./libraries/index.js";
import { namesIn, run } from "./run.js";
import { addSections, isSection } from "./sections.js";
import { anything, docOf, type Shape, shapeAt } from "./shape.js";
import { containerOf } from "./variants.js";
import { checkSchemaTags, checkUntypedOutput } from "./warnings.js";

/** One binding of a section to a schema. */
interface Job {
  binding: Binding;
  top: FieldLocation;
  shape: Shape;
  tags: AnyTags;
  passedOver: Set<Entry | undefined>;
}

/** A schema's output for a section. */
export function bindSchema(
  binding: Binding,
  top: Node,
  schema: StandardSchema,
  { strict, tags }: { strict: boolean | "files"; tags: AnyTags },
): unknown {
  const { view } = binding;
  const shape = shapeOf(schema);
  const job = jobOf(binding, binding.at(top), schema, tags);
  checkSchemaTags(tags, job.shape, view.warn);
  const input = inputFor(job, { node: top }, job.shape);
  const result = validate(job, schema, input);
  if (strict && shape) binding.reportUnused(top, strict);
  if (strict && !shape)
    view.warn("strict needs a schema that offers JSON Schema; let the schema refuse unknown keys itself");
  const output = outputOf(job, result);
  binding.finish();
  if (!shape) checkUntypedOutput(binding.fork(), job.top, input, output);
  return output;
}

/** A schema's output for one field, which may be missing. Its issues are noted as faults. */
export function readField(binding: Binding, location: FieldLocation, schema: StandardSchema): unknown {
  const job = jobOf(binding, location, schema, {});
  return binding.documented(docOf(job.shape), () => {
    const input = location.node && inputFor(job, { node: location.node }, job.shape);
    const result = validate(job, schema, input);
    if (location.node || !result.issues) return outputOf(job, result);
    return isSection(job.shape)
      ? outputOf(job, validate(job, schema, {}))
      : binding.reportMissing(location, " is not set");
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

function jobOf(binding: Binding, top: FieldLocation, schema: StandardSchema, tags: AnyTags): Job {
  return { binding, top, shape: shapeOf(schema) ?? anything(), tags, passedOver: new Set() };
}

function validate(job: Job, schema: StandardSchema, input: unknown): SchemaResult<unknown> {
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
  const { reader, issues } = binding;
  const failed = new Set(issues.map(({ path }) => path));
  const scrub = scrubber(reader, top.node ?? binding.view.root);
  for (const issue of result.issues) {
    const names = namesIn(issue);
    const { location, tag } = fieldAt(binding, top, { target: undefined, tags }, names);
    if (failed.has(location.path)) continue;
    const node =
      location.node && passedOver.has(location.node.entry)
        ? reader.lastNonEmpty(location.node)
        : location.node;
    const reason = `: ${scrub(issue.message)}`;
    binding.documented(tag.doc ?? docOf(shapeAt(job.shape, names)), () => {
      if (node) issues.push({ path: location.path, message: subjectAt({ ...location, node }) + reason });
      else binding.reportMissing(location, reason);
    });
  }
  return undefined;
}

function subjectAt({ path, node }: FieldLocation): string {
  return path && node ? subjectOf(node) : "the configuration";
}

/** The error for what one of the schema's own functions threw. */
function thrownBy(job: Job, cause: unknown): BindError {
  const { binding, top } = job;
  const { reader } = binding;
  const location = throwerOf(job, cause) ?? top;
  const whole = top.node ?? binding.view.root;
  const node = location.node ?? whole;
  const message = messageOf(cause);
  const holdsSecret = valuesAt(node).some((leaf) =>
    readOr(() => {
      const text = reader.resolver.text(leaf) ?? "";
      return reader.secrecy.holdsSecret(leaf) || maskUrls(text) !== text;
    }, true),
  );
  // A function's message may quote a part of a secret, as that of JSON.parse does, and its error may hold all of it.
  const reason = holdsSecret ? scrubber(reader, whole)(message).replace(/['"].*['"]/s, MASK) : message;
  const error = new BindError([
    ...binding.issues,
    { path: location.path, message: `${subjectAt(location)}: ${reason}` },
  ]);
  if (!holdsSecret) error.cause = cause;
  return error;
}

/** The innermost field whose own schema throws the same error. */
function throwerOf({ binding, top, shape, tags }: Job, cause: unknown): FieldLocation | undefined {
  let thrower: FieldLocation | undefined;
  const onField = (location: FieldLocation, field: Shape, input: unknown): void => {
    for (const { validator } of thrower ? [] : field) {
      try {
        if (validator) run(validator, input);
      } catch (error) {
        if (messageOf(error) === messageOf(cause)) thrower = location;
      }
    }
  };
  if (top.node) inputFor({ binding: binding.fork(), tags, onField }, { node: top.node }, shape);
  return thrower;
}
