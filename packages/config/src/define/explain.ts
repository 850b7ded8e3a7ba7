// Says where a setting's value came from, and masks a bound value, both by the record of its binding.

import { hasText, isInstanceOf, MASK, once, toText } from "@ini/parser/internal";
import type { Binding } from "../bind/bind.js";
import { type Bound, childOf, nodesBelow } from "../bind/bound.js";
import { isOrdinaryObject } from "../bind/targets.js";
import { explainNode, type Provenance } from "../read/explain.js";
import { Reader } from "../read/reader.js";
import { scrubber } from "../read/redact.js";
import { readOr } from "../read/secrecy.js";
import type { ConfigValue } from "../store/data.js";

/** The record of the field at a path. A name may have dots of its own. */
function boundAt({ view, top }: Binding, names: readonly string[]): Bound {
  let bound = top;
  for (let start = 0; start < names.length; ) {
    const isChild = (end: number): boolean => bound.children?.has(names.slice(start, end).join(".")) ?? false;
    const end = names.map((_, index) => index + 1).find((each) => each > start && isChild(each)) ?? start + 1;
    bound = childOf(view, bound, names.slice(start, end).join("."));
    start = end;
  }
  return bound;
}

/** The path of a part of `current`. It differs from the field's key if a tag renames it, or if a schema has made the part. */
function pathInResult({ view, top }: Binding, names: readonly string[]): string {
  return view.paths.join(top.match.path ? [top.match.path, ...names] : names);
}

/** The source of a field's value, and then all that it overrode, down to the default. */
export function provenanceOf(
  binding: Binding,
  names: string[],
  value: unknown,
  redact: boolean,
): Provenance[] {
  const { view } = binding;
  const { field, match, children, node: own, isSet, input } = boundAt(binding, names);
  let node = own;
  // A group that is not set has no source, and one that only variables set has no node of its own.
  if (children) node = isSet ? (own ?? view.variablesBelow(match.segments[0] ?? [])) : undefined;
  const explanation =
    node && (input !== undefined || !field.default) ? explainNode(view, node, { redact }) : undefined;

  const { secrecy } = new Reader(view);
  const hasSecretName = redact && secrecy.isSecretName(pathInResult(binding, names));
  const isHidden =
    hasSecretName ||
    (redact && (field.secret || secrecy.isSecretName(match.path) || (node && secrecy.isHidden(node))));
  const byDefault = (raw: unknown): Provenance => {
    const shown = redact && typeof raw === "string" ? secrecy.maskInside(raw) : raw;
    return { raw: (isHidden ? MASK : shown) as ConfigValue, source: "default" };
  };
  const written = field.default?.written;
  if (!explanation) return [byDefault(typeof written === "string" ? written : value)];
  const { value: _value, overridden, ...source } = explanation;
  const showsDefault = written !== undefined && !(redact && typeof written === "object");
  const isRenamed = hasSecretName && !children && !secrecy.isSecretName(match.path);
  const history = [source, ...overridden].map((each) => (isRenamed ? { ...each, raw: MASK } : each));
  return [...history, ...(showsDefault ? [byDefault(written)] : [])];
}

/**
 * Returns a function that masks the secrets in a bound value, or in the part of it at a path. A value is a secret by its
 * declaration, its name or its source. Only what a schema's own code has made is also searched for the text of secrets.
 */
export function masker(binding: Binding): (value: unknown, names?: readonly string[]) => unknown {
  const { view, top } = binding;
  const reader = new Reader(view);
  const { secrecy } = reader;
  const scrub = once(() => scrubber(reader, nodesBelow(top)));
  const seen = new Set<unknown>();
  const mask = (value: unknown, names: readonly string[] = [], bound = boundAt(binding, names)): unknown => {
    const { field, match, node, input, children } = bound;
    if (value === undefined || value === null) return value;
    if (Array.isArray(value) || isOrdinaryObject(value)) {
      if (seen.has(value)) return "[Circular]";
      seen.add(value);
      const isSecret =
        field.secret ||
        (!children && node?.hasValue && !node.isList && readOr(() => secrecy.holdsSecret(node), true));
      const entries = Object.entries(value).map(([name, inner]) => [
        children?.has(name) ? secrecy.maskInside(name) : scrub()(name),
        isSecret ? MASK : mask(inner, [...names, name], childOf(view, bound, name)),
      ]);
      seen.delete(value);
      return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
    }
    const hasSecretName = [match.path, pathInResult(binding, names)].some((path) =>
      secrecy.isSecretName(path),
    );
    if (field.secret || hasSecretName || (node && secrecy.isHidden(node))) return MASK;
    const isUnchanged =
      Object.is(value, input) ||
      (!field.isInSchema && Object.is(value, bound.value ?? field.default?.written));
    const search = (text: string): string => (isUnchanged ? text : scrub()(text));
    if (typeof value === "string" || isInstanceOf(value, URL))
      return search(secrecy.maskInside(String(value)));
    if (typeof value === "boolean" || typeof value === "function") return value;
    if (hasText(value)) return search(toText(value)) === toText(value) ? value : MASK;
    // What a buffer or a `Map` holds cannot be checked.
    return Object.prototype.toString.call(value);
  };
  return mask;
}
