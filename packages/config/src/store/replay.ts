// Builds a view by applying loads and edits in their order.

import { withEdit } from "./applying.js";
import { checkTopLayer } from "./checks.js";
import type { EditOperation } from "./edit-log.js";
import type { Layer, Load } from "./layer.js";
import type { View } from "./view.js";

/** A load or an edit. A load that only stands in for another, with a changed layer, names that as `original`. */
export type Operation = (Load & { original?: Load }) | EditOperation;

/** Applies operations to a view. With `skipChecks`, a load gives no warning or error. */
export function replay(view: View, operations: readonly Operation[], { skipChecks = false } = {}): View {
  return operations.reduce((below, operation) => {
    if ("edit" in operation) return withEdit(below, operation.edit);
    const next = below.with(operation.layer, { load: operation.original ?? operation });
    if (!skipChecks) checkTopLayer(next, operation.layer);
    return next;
  }, view);
}

/**
 * Adds the variables that settings name in `env` to some operations. They join the layer of the last `loadEnv`.
 * Without a `loadEnv`, they follow the last load, so that only later edits override them.
 */
export function withDeclaredVariables(
  { declarations }: View,
  operations: readonly Operation[],
): readonly Operation[] {
  if (!declarations.hasVariables) return operations;
  const layers = operations.map((operation) => ("layer" in operation ? operation.layer : undefined));
  const declared = declarations.variablesIn(layers.flatMap((layer) => layer?.environment ?? []));
  const index = layers.findLastIndex((layer) => layer?.environment);
  if (index < 0)
    return operations.toSpliced(layers.findLastIndex(Boolean) + 1, 0, { layer: { variables: declared } });
  const load = operations[index] as Load & { original?: Load };
  const layer: Layer = { ...load.layer, variables: [...(load.layer.variables ?? []), ...declared] };
  return operations.with(index, { layer, original: load.original ?? load });
}

/**
 * Adds loads to a view without replaying all that it has. That is not possible, and the result is `undefined`, if the
 * declared variables would have to move to a new `loadEnv`, or past an edit.
 */
export function extend(view: View, loads: readonly Load[], endsWithLoad: boolean): View | undefined {
  if (!view.declarations.hasVariables) return replay(view, loads);
  if (loads.some(({ layer }) => layer.environment)) return undefined;
  if (view.environments.length > 0) return replay(view, loads);
  return endsWithLoad ? replay(view.withoutDeclaredVariables, withDeclaredVariables(view, loads)) : undefined;
}
