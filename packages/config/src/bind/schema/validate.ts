// Runs a field's schema on its input, and traces each of the schema's issues back to a file and a line.

import { getOwn, isRecord, MASK, maskUrls, messageOf, setOwn } from "@ini/parser/internal";
import { subjectOf } from "../../read/keys.js";
import { scrubber } from "../../read/redact.js";
import { readOr } from "../../read/secrecy.js";
import { valuesAt } from "../../store/listing.js";
import type { Node } from "../../store/node.js";
import {
  allBounds,
  type BindState,
  type Bound,
  childOf,
  type FieldIssue,
  missingIssue,
  nodesBelow,
} from "../bound.js";
import { type Field, fieldsOf } from "../field.js";
import type { SchemaResult, StandardSchema } from "../types.js";
import { namesIn, run } from "./run.js";

// A schema that requires itself would ask for sections without end.
const DEEPEST = 16;
const RECEIVED_TEXT = /(?<=\b(?:received|was) ").*(?=")/is;

/** Sets a record's `value` to its schema's output, or adds the schema's issues to it. */
export function validate(state: BindState, bound: Bound, schema: StandardSchema): void {
  const isUnset = bound.value === undefined;
  let result = attempt(state, bound, schema, bound.value);
  if (isUnset && !("value" in result)) {
    if (!bound.field.required) return;
    if (!isSection(bound.field)) {
      bound.issues = [missingIssue(bound, " is not set")];
      return;
    }
    result = attempt(state, bound, schema, bound.input ?? {});
  }
  finish(state, bound, result);
}

/** Like `validate`, for a schema that may be asynchronous. */
export async function validateAsync(state: BindState, bound: Bound, schema: StandardSchema): Promise<void> {
  let result: SchemaResult<unknown>;
  try {
    do result = await schema["~standard"].validate(bound.input);
    while (addSections(state, bound, bound.input, result));
    finish(state, bound, result.issues ? result : { value: result.value });
  } catch (thrown) {
    finish(state, bound, { thrown });
  }
}

type Outcome =
  { value: unknown } | { issues: NonNullable<SchemaResult<unknown>["issues"]> } | { thrown: unknown };

function attempt(state: BindState, bound: Bound, schema: StandardSchema, input: unknown): Outcome {
  let result: SchemaResult<unknown> | undefined;
  try {
    do result = run(schema, input);
    while (result && addSections(state, bound, input, result));
  } catch (thrown) {
    return { thrown };
  }
  if (!result) throw new TypeError("the schema is asynchronous; binding needs a synchronous one");
  return result.issues ? { issues: result.issues } : { value: result.value };
}

function finish(state: BindState, bound: Bound, outcome: Outcome): void {
  if ("value" in outcome) {
    bound.value = outcome.value;
    return;
  }
  const issues =
    "thrown" in outcome
      ? [thrownIssue(state, bound, outcome.thrown)]
      : tracedIssues(state, bound, outcome.issues);
  bound.issues = [...bound.issues, ...issues];
  bound.value = state.allowMissing ? fieldByField(state, bound) : undefined;
}

/**
 * A section that a schema needs and no layer has is bound as an empty one. Its fields then take their defaults, or are
 * each reported as missing. This adds such sections to the input, and says whether there were any.
 */
function addSections(
  { view }: BindState,
  top: Bound,
  input: unknown,
  { issues = [] }: SchemaResult<unknown>,
): boolean {
  let hasAdded = false;
  for (const names of issues.map(namesIn)) {
    const name = names.at(-1);
    const map = names
      .slice(0, -1)
      .reduce((at, each) => at && getOwn(at as Record<string, unknown>, each), input);
    if (name === undefined || !isRecord(map) || Object.hasOwn(map, name) || names.length > DEEPEST) continue;
    const section = names.reduce((bound, each) => childOf(view, bound, each), top);
    if (!isSection(section.field) || section.issues.length > 0) continue;
    setOwn(map, name, section.input ?? {});
    hasAdded = true;
  }
  return hasAdded;
}

/** Whether a field is one object with named fields. */
function isSection({ variants: [variant, other] }: Field): boolean {
  return !other && fieldsOf(variant).size > 0;
}

function tracedIssues(
  { view, reader }: BindState,
  top: Bound,
  issues: NonNullable<SchemaResult<unknown>["issues"]>,
): FieldIssue[] {
  const failed = new Set(top.issues.map(({ path }) => path));
  const scrub = scrubber(reader, nodesBelow(top));
  return (issues.length > 0 ? issues : [{ message: "its schema refused it without a reason" }]).flatMap(
    (issue) => {
      const trail = [top];
      for (const name of namesIn(issue)) trail.unshift(childOf(view, trail[0] as Bound, name));
      const bound = trail[0] as Bound;
      if (failed.has(bound.match.path)) return [];
      // The schema may have changed a secret before it quotes it, as a `toLowerCase` does.
      const isSecret =
        bound.node?.hasValue && readOr(() => reader.secrecy.holdsSecret(bound.node as Node), true);
      const reason = `: ${scrub(isSecret ? issue.message.replace(RECEIVED_TEXT, MASK) : issue.message)}`;
      const doc = trail.find(({ field }) => field.doc)?.field.doc;
      const isMissing = !bound.node && !bound.isSet && bound !== top;
      return {
        ...(isMissing
          ? missingIssue(bound, reason)
          : { path: bound.match.path, message: subjectAt(bound) + reason }),
        ...(doc && { doc }),
      };
    },
  );
}

/** The issue for an error that one of the schema's own functions threw. It is laid to the innermost field that throws the same. */
function thrownIssue({ reader }: BindState, top: Bound, cause: unknown): FieldIssue {
  const message = messageOf(cause);
  const throwsSame = ({ field, input }: Bound): boolean =>
    field.variants.some(({ validator }) => {
      try {
        return validator !== undefined && run(validator, input) === null;
      } catch (error) {
        return messageOf(error) === message;
      }
    });
  const bound = allBounds(top).find(throwsSame) ?? top;
  if (bound.input === undefined) return missingIssue(bound, " is not set");
  const holdsSecret = nodesBelow(bound)
    .flatMap(valuesAt)
    .some((leaf) =>
      readOr(() => {
        const text = reader.resolver.text(leaf) ?? "";
        return reader.secrecy.holdsSecret(leaf) || maskUrls(text) !== text;
      }, true),
    );
  const issue = { path: bound.match.path, message: `${subjectAt(bound)}: ${message}`, cause };
  if (!holdsSecret) return issue;
  // The function's message may quote a part of a secret, as that of JSON.parse does, and its error may hold all of it.
  const reason = scrubber(reader, nodesBelow(top))(message).replace(/['"].*['"]/s, MASK);
  return { path: issue.path, message: `${subjectAt(bound)}: ${reason}` };
}

function subjectAt({ match: { path }, node }: Bound): string {
  if (!path) return "the configuration";
  return node ? subjectOf(node, path) : JSON.stringify(path);
}

/** For `allowMissing`: the output of an object whose schema has failed, with each field validated by itself. */
function fieldByField(state: BindState, bound: Bound): unknown {
  const fields = fieldsOf(
    bound.container?.variant ?? (isSection(bound.field) ? bound.field.variants[0] : undefined),
  );
  if (fields.size === 0) return Array.isArray(bound.input) ? bound.input : undefined;
  const output: Record<string, unknown> = {};
  for (const [name, { schema, variants }] of fields) {
    const child = childOf(state.view, bound, name);
    const outcome = schema ? attempt(state, child, schema, child.value) : { thrown: undefined };
    const isValid = "value" in outcome && (outcome.value !== undefined || !variants[0]?.defaultOf);
    const fallback = (): unknown =>
      (child.value === undefined ? variants[0]?.defaultOf?.() : undefined) ??
      fieldByField(state, child) ??
      child.value;
    const value = isValid ? outcome.value : fallback();
    if (value !== undefined) setOwn(output, name, value);
  }
  return output;
}
