// Builds a view by applying loads and edits in their order.

import { withEdit } from "./applying.js";
import { checkTopLayer } from "./checks.js";
import type { EditOperation } from "./edit-log.js";
import type { Environment, Layer, Load, Variable } from "./layer.js";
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
 * Without a `loadEnv`, they come from `fallback` and follow the last load, so that only later edits override them.
 */
export function withDeclaredVariables(
  view: View,
  operations: readonly Operation[],
  fallback: Environment,
): readonly Operation[] {
  if (!view.declarations.hasVariables) return operations;
  const layers = operations.map((operation) => ("layer" in operation ? operation.layer : undefined));
  const declared = declaredVariables(
    view,
    layers.flatMap((layer) => layer?.environment ?? []),
    fallback,
  );
  const index = layers.findLastIndex((layer) => layer?.environment);
  if (index < 0)
    return operations.toSpliced(layers.findLastIndex(Boolean) + 1, 0, { layer: { variables: declared } });
  const load = operations[index] as Load & { original?: Load };
  const layer: Layer = { ...load.layer, variables: [...(load.layer.variables ?? []), ...declared] };
  return operations.with(index, { layer, original: load.original ?? load });
}

/**
 * Adds loads to a view without replaying all that it has. That is not possible, and the result is `undefined`, if the
 * declared variables have changed, or if they would have to move to a new `loadEnv` or past an edit.
 */
export function extend(
  view: View,
  loads: readonly Load[],
  fallback: Environment,
  endsWithLoad: boolean,
): View | undefined {
  if (!view.declarations.hasVariables) return replay(view, loads);
  if (loads.some(({ layer }) => layer.environment)) return undefined;
  const variables = declaredVariables(view, view.environments, fallback);
  if (view.environments.length > 0)
    return areSame(view.declaredVariables, variables) ? replay(view, loads) : undefined;
  return endsWithLoad
    ? replay(view.withoutDeclaredVariables, [...loads, { layer: { variables } }])
    : undefined;
}

function declaredVariables(
  view: View,
  environments: readonly Environment[],
  fallback: Environment,
): Variable[] {
  return view.declarations.variablesIn(environments.length > 0 ? environments.toReversed() : [fallback]);
}

function areSame(before: readonly Variable[], after: readonly Variable[]): boolean {
  const describe = (variables: readonly Variable[]): string =>
    JSON.stringify(variables.map(({ entry }) => [entry.name, entry.raw, entry.origin.name]));
  return describe(before) === describe(after);
}
