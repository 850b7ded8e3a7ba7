// Binds a section to a target: compile the target into fields, bind each, and report what is wrong.

import { checkOptions, isRecord, type OptionRules, once } from "@ini/parser/internal";
import { findKey, findSection, missingKey } from "../read/keys.js";
import { Reader } from "../read/reader.js";
import type { Key } from "../store/paths.js";
import type { Stack } from "../store/stack.js";
import type { View } from "../store/view.js";
import { bindField, fill } from "./bind-field.js";
import type { BindState, Bound } from "./bound.js";
import { compileTarget } from "./compile.js";
import { declaredKeys } from "./declared-keys.js";
import { type Field, type FieldVariant, isContainer } from "./field.js";
import { asMapMatch, type Match } from "./match.js";
import { checkUntypedOutput, Report, warnOfSources } from "./report.js";
import { shapeOf } from "./schema/libraries/index.js";
import { validateAsync } from "./schema/validate.js";
import { holdsSettings } from "./setting.js";
import { type AnyTags, checkTags } from "./tags.js";
import { checkFillable, isSchema } from "./targets.js";
import type { BindOptions, DefineOptions, StandardSchema } from "./types.js";

const BIND_RULES: OptionRules<BindOptions<never>> = { strict: [true, false, "files"], tags: "object" };
const DEFINE_RULES: OptionRules<BindOptions<never> & DefineOptions> = {
  ...BIND_RULES,
  allowMissing: "boolean",
  empty: ["keep", "unset"],
};

/** The checked and compiled arguments of a call that binds. */
export interface BindRequest {
  key: Key;
  field: Field;
  strict: boolean | "files";
  allowMissing: boolean;
  isDefinition: boolean;
  /** Whether the target is an object of settings, whose section may be missing. */
  hasSettings: boolean;
}

/** The result of a binding. */
export interface Binding {
  view: View;
  top: Bound;
  /** Throws for the missing fields that `allowMissing` has let pass. `isUnset` gets the path of each, relative to the section. */
  checkMissing?(isUnset: (path: string) => boolean): void;
}

/** Checks and compiles the arguments of the public method `call`. */
export function requestOf(
  view: View,
  call: string,
  key: Key,
  target: object,
  options: unknown,
  isDefinition = false,
): BindRequest {
  if (!isSchema(target)) checkFillable(target);
  const given = isRecord(options) ? options : {};
  checkOptions(call, options, isDefinition ? DEFINE_RULES : BIND_RULES, view.warn);
  checkTags(given.tags, view.warn);
  const empty = isDefinition && (given.empty === "keep" || given.empty === "unset") ? given.empty : undefined;
  const context = {
    path: view.paths.show(key),
    takesSchemas: isDefinition,
    empty,
    tagName: view.options.tagName,
    warn: view.warn,
  } as const;
  return {
    key,
    field: compileTarget(target, (isRecord(given.tags) ? given.tags : {}) as AnyTags, context),
    strict: given.strict === "files" ? "files" : Boolean(given.strict),
    allowMissing: isDefinition && given.allowMissing === true,
    isDefinition,
    hasSettings: isDefinition && holdsSettings(target),
  };
}

/** The present view, with the variables and secrets that a request declares. */
export function viewFor(stack: Stack, { field, key }: BindRequest): View {
  return stack.viewDeclaring(declaredKeys(stack.view, field, sectionSegments(stack.view, key)));
}

/** Binds once, as `mapStruct` does. What the target declares holds for this call alone. */
export function bindOnce(
  stack: Stack,
  call: string,
  key: Key,
  target: object,
  options: unknown,
  { isOptional = false } = {},
): unknown {
  const request = requestOf(stack.view, call, key, target, options);
  const view = viewFor(stack, request);
  if (isOptional && !findSection(view, key)) return isSchema(target) ? undefined : target;
  return resultOf(bind(view, request), target);
}

/** Binds a section, and throws one error for all that is wrong. `earlier` is the view that a definition was last bound to. */
export function bind(view: View, request: BindRequest, earlier?: View): Binding {
  const { key, field, strict, allowMissing, isDefinition, hasSettings } = request;
  const section = findSection(view, key);
  if (!section && !hasSettings && !allowMissing) throw missingKey(view, key);
  const { state, top } = bindSection(view, request);
  const report = once(() => new Report(view, top));
  const hasShape = !field.validator || shapeOf(field.validator) !== undefined;
  if (strict && !hasShape)
    view.warn("strict needs a schema that offers JSON Schema; let the schema refuse unknown keys itself");
  const issues = [
    ...top.issues,
    ...(strict && section && hasShape ? report().unknownKeys(section, strict) : []),
  ];
  const errors = allowMissing ? issues.filter(({ missing }) => !missing) : issues;
  if (errors.length > 0) throw report().errorFor(errors, hasSettings);

  if (!hasShape) checkUntypedOutput(state, top.match, top.input, top.value);
  if (view.variables || isDefinition || !view.hasOneLayer) warnOfSources(view, top);
  if (isDefinition) report().warnOfTypos(earlier);
  const checkMissing = (isUnset: (path: string) => boolean): void => {
    const start = top.match.path ? top.match.path.length + view.paths.separator.length : 0;
    const missing = issues.filter(({ path }) => isUnset(path.slice(start)));
    if (missing.length > 0) throw report().errorFor(missing, hasSettings);
  };
  return { view, top, checkMissing };
}

/** Binds a section, and leaves the issues in the record. */
export function bindSection(
  view: View,
  { key, field, allowMissing }: Pick<BindRequest, "key" | "field" | "allowMissing">,
): { state: BindState; top: Bound } {
  const segments = sectionSegments(view, key);
  const node = key.length === 0 ? view.root : findKey(view, key);
  // A group finds its variables by itself. Only a schema of unknown shape needs them collected into a map.
  const nodes = [
    node ?? (field.variants.some(isContainer) ? undefined : findSection(view, key)) ?? [],
  ].flat();
  const isTopLevel = node?.depth === 0;
  const match: Match = {
    path: node?.path ?? view.paths.join(segments),
    segments: [isTopLevel ? [] : segments],
    nodes,
  };
  const state: BindState = {
    view,
    reader: new Reader(view),
    top: asMapMatch(view, match),
    allowMissing,
    bindField,
  };
  return { state, top: bindField(state, field, match) };
}

/** The schema's output, or else the target, filled with the values. */
export function resultOf({ top: { field, value } }: Binding, target: object): unknown {
  return field.validator ? value : fill(target, field.variants[0] as FieldVariant, (value ?? {}) as object);
}

/** Checks a whole configuration against a schema, which may be asynchronous. */
export async function check(view: View, schema: StandardSchema): Promise<void> {
  const { field } = requestOf(view, "validate", "", schema, undefined);
  const { state, top } = bindSection(view, {
    key: "",
    field: { ...field, validator: undefined },
    allowMissing: false,
  });
  await validateAsync(state, top, schema);
  if (top.issues.length > 0) throw new Report(view, top).errorFor(top.issues, false);
}

/** The segments of a section's key. The root has none. */
export function sectionSegments(view: View, key: Key): string[] {
  return key.length === 0 ? [] : view.paths.segments(key);
}
