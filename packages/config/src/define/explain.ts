import { MASK } from "@ini/parser/internal";
import { type BindRequest, sectionSegments } from "../bind/bind.js";
import { Binding, typeOf } from "../bind/binding.js";
import { fieldAt, locationOfSection } from "../bind/fields.js";
import { isSetting } from "../bind/setting.js";
import { nonEmptyNode } from "../bind/setting-reader.js";
import { isAnySchema, isOrdinaryObject } from "../bind/targets.js";
import { type Explanation, explainNode, type Provenance } from "../read/explain.js";
import { findSection } from "../read/keys.js";
import type { ConfigValue } from "../store/data.js";
import type { View } from "../store/view.js";

/** All that a bound value was made from. */
export interface BindContext {
  view: View;
  target: object;
  request: BindRequest;
}

/** Where the value of a field came from: its source first, and then what that overrode. */
export function provenanceOf(
  { view, target: whole, request }: BindContext,
  names: string[],
  value: unknown,
  redact: boolean,
): Provenance[] {
  const binding = new Binding(view);
  const top = locationOfSection(view, findSection(view, request.key), sectionSegments(view, request.key));
  const { location, tag, target } = fieldAt(
    binding,
    top,
    { target: whole, tags: request.tags },
    names,
    typeof value === "object" ? "map" : undefined,
  );
  const isEmptyText = value === "" && !isSetting(target);
  const node =
    location.node && (isEmptyText ? location.node : nonEmptyNode(binding, location.node, typeOf(value)));
  const found: Explanation | undefined = node && explainNode(view, node, { redact });

  const isValue = !isOrdinaryObject(target) && !isAnySchema(target);
  const declared = isSetting(target)
    ? target.options.default
    : (tag.default ?? (isValue ? target : undefined));
  const { secrecy } = binding.reader;
  const isHidden =
    redact && (tag.secret || secrecy.isSecretName(location.path) || (node && secrecy.isHidden(node)));
  const shown = (raw: unknown): unknown =>
    redact && typeof raw === "string" ? secrecy.maskInside(raw) : raw;
  const byDefault = (raw: unknown): Provenance => ({
    raw: (isHidden ? MASK : shown(raw)) as ConfigValue,
    source: "default",
  });
  if (!found) return [byDefault(isValue && typeof declared === "string" ? declared : value)];
  const { value: _value, overridden, ...own } = found;
  return [
    own,
    ...overridden,
    ...(declared === undefined || (redact && typeof declared === "object") ? [] : [byDefault(declared)]),
  ];
}
