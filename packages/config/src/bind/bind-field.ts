// Binds one field: reads it, and then applies its schema, or its default if it is not set.

import {
  ConversionError,
  convert,
  messageOf,
  quote,
  ResolveError,
  setOwn,
  splitList,
} from "@ini/parser/internal";
import { subjectOf } from "../read/keys.js";
import { type BindState, type Bound, type FieldIssue, missingIssue } from "./bound.js";
import { type Field, type FieldVariant, fieldsOf, isScalar, itemField } from "./field.js";
import { childMatch, type Match } from "./match.js";
import { readField } from "./read-field.js";
import { validate } from "./schema/validate.js";
import { copyOf } from "./targets.js";

export function bindField(state: BindState, field: Field, match: Match): Bound {
  const bound = readField(state, field, match);
  const variant = bound.container?.variant ?? field.variants[0];
  const isContainer = bound.container !== undefined || variant?.template !== undefined;
  if (!isContainer || bound.isSet || field.isAlwaysBound) bound.value = bound.input;
  // A group that is not set does not miss its fields.
  else bound.issues = [];

  if (bound.value !== undefined && variant?.template && !variant.isInPlace) {
    bound.value = fill(copyOf(variant.template), variant, bound.value as object);
  }
  if (bound.value === undefined && bound.issues.length === 0) bindUnset(state, bound);
  else if (field.validator && bound.value !== undefined) validate(state, bound, field.validator);

  if (match.ties)
    bound.issues = [...match.ties.map((tie) => tieIssue(match, subjectOf(tie))), ...bound.issues];
  if (field.doc) for (const issue of bound.issues) issue.doc ??= field.doc;
  return bound;
}

/** Writes a group's values into its object, and those of the objects inside it into those. Nothing is written if one is frozen. */
export function fill(target: object, variant: FieldVariant, values: object): object {
  const writes = writesFor(target, variant, values);
  const frozen = writes.find(
    ([object], index) => object !== writes[index - 1]?.[0] && Object.isFrozen(object),
  );
  if (frozen) throw new TypeError(`cannot fill ${quote(frozen[1])} of a frozen object; pass a copy`);
  for (const [object, name, value] of writes) setOwn(object, name, value);
  return target;
}

function writesFor(
  target: object,
  variant: FieldVariant,
  values: object,
  writes: [Record<string, unknown>, string, unknown][] = [],
): typeof writes {
  const object = target as Record<string, unknown>;
  for (const name of Object.keys(values)) {
    const value = Reflect.get(values, name);
    const inner = typeof value === "object" ? fieldsOf(variant).get(name)?.variants[0] : undefined;
    if (inner?.isInPlace) writesFor(object[name] as object, inner, value, writes);
    else writes.push([object, name, value]);
  }
  return writes;
}

function bindUnset(state: BindState, bound: Bound): void {
  const { field, match } = bound;
  try {
    const { text, value } = field.default ?? {};
    bound.value = text === undefined ? copyOf(value) : convertDefault(state, field, match.path, text);
  } catch (error) {
    if (!(error instanceof ConversionError || error instanceof ResolveError)) throw error;
    bound.issues = [{ path: match.path, message: messageOf(error) }];
    return;
  }
  if (bound.value !== undefined) return;
  if (field.warnIfUnset) state.view.warn(`the field ${quote(match.path)} ${field.warnIfUnset}`);
  const [variant] = field.variants;
  if (field.validator) validate(state, bound, field.validator);
  else if (field.required) bound.issues = [missingIssue(bound, ` ${field.required}`)];
  else if (!field.isSetting && variant?.item?.().isAlwaysBound) {
    // The target's list stays as it is, so its one item must not lack a required key.
    const parent = { match, maps: [], variant };
    bound.issues = bindField(state, itemField(variant, 0), childMatch(state.view, parent, "0", [])).issues;
  }
}

/** Interpolates and converts the text of a `default` tag. */
function convertDefault({ reader }: BindState, field: Field, path: string, written: string): unknown {
  const name = `the default of ${quote(path)}`;
  const { text, dependencies } = reader.resolver.expandVariables(written, () => name);
  const isSecret = reader.secrecy.isTainted(dependencies) || reader.secrecy.isSecretName(path);
  const convertTo = (variant: FieldVariant | undefined, item: string): unknown => {
    const subject = (): string => `${name} is ${quote(item, isSecret)}`;
    const value = convert(item, variant && isScalar(variant) ? variant.type : "string", subject);
    return variant?.refine
      ? variant.refine(value as never, { subject, isSecret: () => isSecret, folder: () => undefined })
      : value;
  };
  const [variant] = field.variants;
  if (variant?.type === "list")
    return splitList(text).map((item) => convertTo(variant.item?.().variants[0], item));
  const staysText = !variant?.refine && (variant?.type === "string" || variant?.type === "any");
  return text === "" && !staysText ? undefined : convertTo(variant, text);
}

function tieIssue({ path, nodes, segments }: Match, subject: string): FieldIssue {
  const field = quote(segments[0]?.at(-1) ?? path);
  return { path, message: `${subject} and ${quote(nodes[0]?.name ?? "")} both match the field ${field}` };
}
