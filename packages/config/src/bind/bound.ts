// The record of a binding: a tree with one node for each field, which messages, `explain` and masking all read.

import type { BindIssue } from "@ini/parser/internal";
import { quote } from "@ini/parser/internal";
import type { Reader } from "../read/reader.js";
import { locationOf } from "../store/entry.js";
import type { Node } from "../store/node.js";
import type { View } from "../store/view.js";
import { childField, type Field } from "./field.js";
import { childMatch, type MapMatch, type Match } from "./match.js";

export interface Bound {
  field: Field;
  match: Match;
  /** The node that its value came from. */
  node: Node | undefined;
  /** The converted value, before its schema or its default has had a say. */
  input: unknown;
  /** The final value, or `undefined` if it has none. */
  value: unknown;
  /** Whether a source has set it. A blank variable alone does not. */
  isSet: boolean;
  /** Its own issues, and those of its children. */
  issues: readonly FieldIssue[];
  children?: Map<string, Bound>;
  /** For a group, a map or a list: where its children were looked for. */
  container?: MapMatch;
  /** Whether no field declares it, so that it is only passed on for a schema to keep, drop or refuse. */
  isUndeclared?: boolean;
}

export interface FieldIssue extends BindIssue {
  /** Set if the issue is that this field has no value. */
  missing?: Bound | undefined;
  cause?: unknown;
}

/** What holds for one field while it is bound. */
export interface BindState {
  view: View;
  reader: Reader;
  /** The top of the definition. */
  top: MapMatch;
  /** Whether a required field may be without a value. */
  allowMissing: boolean;
  /** Whether its schema has a fallback, so that a failed conversion is no issue. */
  isCaught?: boolean;
  /** Whether a `preprocess` above it has to see its text. */
  staysText?: boolean;
  /** Binds a child. It is passed here so that `containers.ts` need not import its own caller. */
  bindField(state: BindState, field: Field, match: Match): Bound;
}

const NO_ISSUES: readonly FieldIssue[] = [];

export function unsetBound(field: Field, match: Match): Bound {
  return {
    field,
    match,
    node: undefined,
    input: undefined,
    value: undefined,
    isSet: false,
    issues: NO_ISSUES,
  };
}

/** The record of a child. One that was never looked for, because its parent is not set, is made up. */
export function childOf(view: View, bound: Bound, name: string): Bound {
  const child = bound.children?.get(name);
  if (child) return child;
  const field = childField(bound.field, name);
  // What a schema has made out of one value has no keys of its own.
  if (bound.node?.hasValue && !bound.children)
    return { ...bound, field, input: undefined, issues: NO_ISSUES };
  const parent = bound.container ?? {
    match: bound.match,
    maps: bound.node ? [bound.node] : [],
    variant: undefined,
  };
  const nodes = parent.maps.flatMap((map) => map.at(view.paths.split(name)) ?? []);
  return { ...unsetBound(field, childMatch(view, parent, field.key ?? name, nodes)), node: nodes[0] };
}

/** A record and all those below it, the innermost first. */
export function allBounds(bound: Bound, all: Bound[] = []): Bound[] {
  for (const child of bound.children?.values() ?? []) allBounds(child, all);
  all.push(bound);
  return all;
}

/** The nodes that the values below a record came from. */
export function nodesBelow(bound: Bound): Node[] {
  return allBounds(bound).flatMap(({ node, children }) => (node && !children ? node : []));
}

/** The issue for a field that has no value. An empty value that was skipped gives it a location. */
export function missingIssue(bound: Bound, reason: string): FieldIssue {
  const { path, nodes } = bound.match;
  const blank = bound.field.empty === "keep" && nodes[0]?.hasValue ? nodes[0].entry : undefined;
  return { path, message: `${blank ? `${locationOf(blank)}: ` : ""}${quote(path)}${reason}`, missing: bound };
}
