// Lists what a definition declares, setting by setting. `ini describe` prints this.

import { addTo, getOwn, isRecord } from "@ini/parser/internal";
import { bindSection, sectionSegments } from "../bind/bind.js";
import { childOf } from "../bind/bound.js";
import type { Field } from "../bind/field.js";
import { fieldsOf } from "../bind/field.js";
import { isOrdinaryObject } from "../bind/targets.js";
import { variableFor } from "../bind/variable-names.js";
import type { Explanation } from "../read/explain.js";
import { explainNode } from "../read/explain.js";
import type { Secrecy } from "../read/secrecy.js";
import { valuesIn } from "../store/listing.js";
import { history } from "../store/node.js";
import { isTransient } from "../store/origin.js";
import type { View } from "../store/view.js";
import type { BindContext } from "./inspector.js";

/** One setting as it is declared. */
export interface Described {
  /** The key of its definition. */
  section: string[];
  /** Its path in `current`. */
  names: string[];
  /** Its path in files. */
  segments: string[];
  /** The variables that set it, the strongest first. */
  variables: string[];
  field: Field;
  /** The groups around it, the outermost first. */
  groups: Field[];
  isRequired: boolean;
  /** As it is written. That of a secret is left out. */
  default: unknown;
  isSecret: boolean;
  doc: string | undefined;
  /** Whether a loaded file has a value for it. */
  isInFile: boolean;
  /** What the layers have for it, before any conversion. */
  explainUnbound(redact: boolean): Explanation | undefined;
}

/** A field, with what it has from the groups around it. */
type DescribedField = Pick<Described, "names" | "segments" | "field" | "groups" | "default" | "isSecret"> & {
  isOptional: boolean;
};

/** The settings of a definition, in the order declared. */
export function describe({ view, request }: BindContext): Described[] {
  const section = sectionSegments(view, request.key);
  const { top, state } = bindSection(view, request);
  const { secrecy } = state.reader;
  const root = {
    names: [],
    segments: section,
    field: request.field,
    groups: [],
    default: undefined,
    isSecret: false,
    isOptional: false,
  };
  const leaves = leavesOf(view, root);
  const byVariable = new Map<string | undefined, Set<DescribedField>>();
  for (const leaf of leaves) addTo(byVariable, variableFor(view, leaf.segments), leaf);

  return leaves.map(({ isOptional, ...leaf }) => {
    const { names, segments, field } = leaf;
    const isAmbiguous = (byVariable.get(variableFor(view, segments))?.size ?? 0) > 1;
    const path = view.paths.join(segments);
    const isSecret = leaf.isSecret || [path, ...field.env].some((name) => secrecy.isSecretName(name));
    const [node] = names.reduce((bound, name) => childOf(view, bound, name), top).match.nodes;
    const values = node?.hasValue ? [node, ...history(node)] : node ? valuesIn(node) : [];
    return {
      ...leaf,
      section,
      variables: [
        ...new Set([...field.env, variableFor(view, segments, isAmbiguous ? "__" : "_") ?? []].flat()),
      ],
      isRequired: !isOptional && leaf.default === undefined,
      default: isSecret || holdsSecret(secrecy, path, leaf.default) ? undefined : leaf.default,
      isSecret,
      doc: field.doc,
      isInFile: values.some(({ entry }) => entry && !isTransient(entry.origin)),
      explainUnbound: (redact) => node && explainNode(view, node, { redact }),
    };
  });
}

function leavesOf(view: View, given: DescribedField): DescribedField[] {
  const { field, groups } = given;
  const { variants, required, isInSchema, isSetting, isAlwaysBound } = field;
  const isOptionalByItself = (isInSchema && !isSetting) || isAlwaysBound ? false : !required;
  const own = field.default
    ? field.default.written
    : variants.find(({ defaultOf }) => defaultOf)?.defaultOf?.();
  const at = {
    ...given,
    isOptional:
      given.isOptional || isOptionalByItself || variants.some((each) => each.isOptional || each.catches),
    default: given.default === undefined ? own : given.default,
  };
  const [group, other] = variants.filter(({ type }) => type !== "null");
  // A schema may contain itself.
  const isRepeated =
    group?.id !== undefined && groups.some((each) => each.variants.some(({ id }) => id === group.id));
  if (fieldsOf(group).size === 0 || other || isRepeated || field.env.length > 0) return [at];
  return [...fieldsOf(group)].flatMap(([name, child]) =>
    leavesOf(view, {
      names: [...at.names, name],
      segments: [...at.segments, ...view.paths.split(child.key ?? name)],
      field: child,
      groups: [...groups, field],
      isSecret: at.isSecret || child.secret,
      isOptional: at.isOptional || at.default !== undefined,
      default: isRecord(at.default) ? getOwn(at.default, name) : undefined,
    }),
  );
}

function holdsSecret(secrecy: Secrecy, path: string, value: unknown): boolean {
  if (!Array.isArray(value) && !isOrdinaryObject(value))
    return secrecy.maskInside(String(value)) !== String(value);
  return Object.entries(value as object).some(
    ([name, inner]) =>
      secrecy.isSecretName(`${path}.${name}`) || holdsSecret(secrecy, `${path}.${name}`, inner),
  );
}
