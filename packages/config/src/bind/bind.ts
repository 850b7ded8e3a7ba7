import { checkOptions, isRecord, type OptionRules } from "@ini/parser/internal";
import { findSection, missingKey } from "../read/keys.js";
import type { Key } from "../store/paths.js";
import type { Stack } from "../store/stack.js";
import type { View } from "../store/view.js";
import { Binding } from "./binding.js";
import { declaredKeysOf, holdsSettings, locationOfSection } from "./fields.js";
import { ObjectBinder } from "./object.js";
import { bindSchema } from "./schema/bind.js";
import { type AnyTags, checkTags } from "./tags.js";
import { checkFillable, isSchema } from "./targets.js";
import type { BindOptions } from "./types.js";

const RULES: OptionRules<BindOptions<never>> = { strict: [true, false, "files"], tags: "object" };

/** The checked arguments of a binding. */
export interface BindRequest {
  key: Key;
  strict: boolean | "files";
  tags: AnyTags;
}

/** How the public methods differ. */
export interface BindMode {
  /** Whether a missing section is no error. */
  isOptional?: boolean;
  isDefinition?: boolean;
  /** For a definition, the view that it was last bound to. */
  earlier?: View | undefined;
}

/** Checks the arguments of a public method that binds. */
export function requestOf(view: View, call: string, key: Key, target: object, options: unknown): BindRequest {
  if (!isSchema(target)) checkFillable(target);
  const given = isRecord(options) ? options : {};
  checkOptions(call, options, RULES, view.warn);
  checkTags(given.tags, view.warn);
  const tags = (isRecord(given.tags) ? given.tags : {}) as AnyTags;
  return { key, strict: given.strict === "files" ? "files" : Boolean(given.strict), tags };
}

/** The present view, with the variables and secrets that a target declares. */
export function viewFor(stack: Stack, target: object, { key, tags }: BindRequest): View {
  const { view } = stack;
  return stack.viewDeclaring(declaredKeysOf(view, { target, tags }, sectionSegments(view, key)));
}

/** Binds once. What the target declares holds for this call alone. */
export function bindOnce(
  stack: Stack,
  call: string,
  key: Key,
  target: object,
  options: unknown,
  mode: BindMode = {},
): unknown {
  const request = requestOf(stack.view, call, key, target, options);
  return bind(viewFor(stack, target, request), target, request, mode);
}

/** Fills an object from a section and returns it, or returns a schema's output. */
export function bind(
  view: View,
  target: object,
  { key, strict, tags }: BindRequest,
  mode: BindMode,
): unknown {
  const { isDefinition = false, isOptional, earlier } = mode;
  const hasSettings = isDefinition && holdsSettings(target);
  const node = findSection(view, key);
  if (!node && isOptional) return isSchema(target) ? undefined : target;
  if (!node && !hasSettings) throw missingKey(view, key);

  const binding = new Binding(view);
  let result: unknown = target;
  if (node && isSchema(target)) result = bindSchema(binding, node, target, { strict, tags });
  else {
    const binder = new ObjectBinder(binding, { takesSchemas: isDefinition });
    binder.fill(
      target as Record<string, unknown>,
      locationOfSection(view, node, sectionSegments(view, key)),
      tags,
    );
    if (strict && node) binding.reportUnused(node, strict);
    binding.finish({ hasHeading: hasSettings });
    binder.commit();
  }
  if (isDefinition) binding.warnOfTypos(earlier);
  return result;
}

/** The steps of a section's key. The root has none. */
export function sectionSegments(view: View, key: Key): string[] {
  return key.length === 0 ? [] : view.paths.segments(key);
}
