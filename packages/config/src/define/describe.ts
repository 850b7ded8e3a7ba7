// What a definition declares, field by field, without binding it. `ini describe` prints this.

import { getOwn, isRecord, splitType } from "@ini/parser/internal";
import { sectionSegments } from "../bind/bind.js";
import { Binding, typeOf } from "../bind/binding.js";
import { envOf, fieldAt, locationOfSection, opened, tagFor } from "../bind/fields.js";
import { variableFor } from "../bind/hints.js";
import { shapeOf } from "../bind/schema/libraries/index.js";
import { anything, constants, docOf, type Shape } from "../bind/schema/shape.js";
import { isSetting, type SettingType } from "../bind/setting.js";
import { type AnyTags, tagOf } from "../bind/tags.js";
import { isOrdinaryObject, isSchema } from "../bind/targets.js";
import type { Tag } from "../bind/types.js";
import { type Explanation, explainNode } from "../read/explain.js";
import { findSection } from "../read/keys.js";
import type { Secrecy } from "../read/secrecy.js";
import { history } from "../store/node.js";
import { isTransient } from "../store/origin.js";
import type { BindContext } from "./explain.js";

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
  /** A type's name, or else what its schema takes. */
  type: string | Shape;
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

/** What a field has from its declaration, and from the sections around it. */
interface Position {
  names: string[];
  segments: string[];
  tag: Tag;
  isOptional: boolean;
  default?: unknown;
}

type DescribedLeaf = Position & { type: Described["type"] };

/** The settings of a definition, in the order declared. */
export function describe(context: BindContext): Described[] {
  const { view, target, request } = context;
  const section = sectionSegments(view, request.key);
  const binding = new Binding(view);
  const { secrecy } = binding.reader;
  const top = locationOfSection(view, findSection(view, request.key), section);
  const leaves = leavesOf(context, target, {
    names: [],
    segments: section,
    tag: { tags: request.tags } as Tag,
    isOptional: false,
  });
  const spelled = leaves.map((leaf) => variableFor(view, leaf.segments));
  return leaves.map(({ names, segments, tag, type, isOptional, default: fallback }, index) => {
    const isAmbiguous = spelled.some((name, other) => other !== index && name === spelled[index]);
    const variable = isAmbiguous ? variableFor(view, segments, "__") : spelled[index];
    const variables = [...new Set([...envOf(tag), ...(variable ? [variable] : [])])];
    const path = view.paths.join(segments);
    const isSecret = tag.secret === true || [path, ...envOf(tag)].some((name) => secrecy.isSecretName(name));
    const { node } = fieldAt(binding, top, { target, tags: request.tags }, names).location;
    const values = node?.hasValue ? [node, ...history(node)] : [];
    return {
      section,
      names,
      segments,
      variables,
      type,
      isRequired: !isOptional && fallback === undefined,
      default: isSecret || holdsSecret(secrecy, path, fallback) ? undefined : fallback,
      isSecret,
      doc: tag.doc ?? (typeof type === "string" ? undefined : docOf(type)),
      isInFile: values.some(({ entry }) => entry && !isTransient(entry.origin)),
      explainUnbound: (redact) => node && explainNode(view, node, { redact }),
    };
  });
}

function leavesOf(context: BindContext, target: unknown, at: Position): DescribedLeaf[] {
  if (isSetting(target)) {
    const { optional, default: fallback } = target.options;
    return leavesOfType(context, target.type, {
      ...at,
      isOptional: at.isOptional || Boolean(optional),
      default: fallback,
    });
  }
  if (isSchema(target)) return leavesOfType(context, target, at);
  const { tag } = at;
  const { fields, tags } = opened(context.view, { target, tags: (tag.tags ?? {}) as AnyTags });
  const names = [...new Set([...Object.keys(fields), ...Object.keys(tags)])];
  if (isOrdinaryObject(target) && names.length > 0 && !tag.type && !tag.parse) {
    return names.flatMap((name) => {
      const field = getOwn(fields, name);
      const inner = below(context, at, name, tagFor(tags, name, field));
      const isMethod = typeof field === "function" && !isSchema(field) && !getOwn(tags, name);
      return inner && !isMethod ? leavesOf(context, field, inner) : [];
    });
  }
  const fallback = tag.default ?? (tag.required ? undefined : target);
  return [{ ...at, type: typeNameOf(target, tag), isOptional: !tag.required, default: fallback }];
}

function leavesOfType(context: BindContext, type: SettingType, at: Position): DescribedLeaf[] {
  if (typeof type === "string") return [{ ...at, type }];
  return leavesOfShape(context, isSchema(type) ? (shapeOf(type) ?? anything()) : constants(type), at, []);
}

/** `seen` has the fields of the sections above, because a schema may hold itself. */
function leavesOfShape(
  context: BindContext,
  shape: Shape,
  given: Position,
  seen: unknown[],
): DescribedLeaf[] {
  const isOptional = given.isOptional || shape.some((choice) => choice.isOptional || choice.catches);
  const fallback =
    given.default === undefined ? shape.find(({ defaultOf }) => defaultOf)?.defaultOf?.() : given.default;
  const at = { ...given, isOptional, default: fallback };
  const { tag } = at;
  const [{ fields } = { fields: undefined }, other] = shape.filter(({ type }) => type !== "null");
  if (!fields?.size || other || seen.includes(fields) || tag.env || tag.type || tag.parse) {
    return [{ ...at, type: tag.type ?? shape }];
  }
  return [...fields].flatMap(([name, field]) => {
    const inner = below(context, at, name, tagOf((tag.tags ?? {}) as AnyTags, name));
    return inner ? leavesOfShape(context, field(), inner, [...seen, fields]) : [];
  });
}

function below({ view }: BindContext, at: Position, name: string, tag: Tag): Position | undefined {
  if (tag.key === "-") return undefined;
  return {
    names: [...at.names, name],
    segments: [...at.segments, ...view.paths.split(tag.key ?? name)],
    tag: { ...tag, secret: tag.secret || at.tag.secret },
    isOptional: at.isOptional || at.default !== undefined,
    default: isRecord(at.default) ? getOwn(at.default, name) : undefined,
  };
}

/** The type that a plain default asks for. */
function typeNameOf(value: unknown, tag: Tag): string {
  const isList = Array.isArray(value);
  const tagged = tag.type ? splitType(tag.type) : undefined;
  const item = tagged
    ? tagged.item
    : tag.parse
      ? "string"
      : typeOf(isList ? (value[0] ?? "") : (value ?? ""));
  if (!item) return "json";
  return isList || tagged?.isList ? `${item}[]` : item;
}

function holdsSecret(secrecy: Secrecy, path: string, value: unknown): boolean {
  if (Array.isArray(value) || isOrdinaryObject(value)) {
    return Object.entries(value as object).some(
      ([name, inner]) =>
        secrecy.isSecretName(`${path}.${name}`) || holdsSecret(secrecy, `${path}.${name}`, inner),
    );
  }
  return secrecy.maskInside(String(value)) !== String(value);
}
