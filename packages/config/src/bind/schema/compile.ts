// Compiles the shape of a schema, with its tags, into fields.

import { didYouMean, once, quote } from "@ini/parser/internal";
import { ANY_FIELD, asItem, type Field, type FieldVariant } from "../field.js";
import { type AnyTags, envOf, taggedVariant, tagOf } from "../tags.js";
import type { StandardSchema, Tag } from "../types.js";
import { shapeOf } from "./libraries/index.js";
import { anything, type LazyShape, type Shape, type Variant } from "./shape.js";

interface SchemaContext {
  path: string;
  empty: Field["empty"] | undefined;
  warn(message: string): void;
}

/** Gives a field the variants of its schema, and the schema as its validator. */
export function compileSchema(schema: StandardSchema, field: Field, tag: Tag, context: SchemaContext): Field {
  const shape = shapeOf(schema) ?? anything();
  checkSchemaTags((tag.tags ?? {}) as AnyTags, shape, context.warn);
  const variants = compileShape(shape, tag, schema, context);
  return { ...field, variants, doc: field.doc ?? docOf(shape), validator: schema, isInSchema: true };
}

function compileField(lazy: LazyShape, tag: Tag, context: SchemaContext, schema = lazy.schema): Field {
  const shape = lazy();
  const { key, secret, doc = docOf(shape), tags } = tag;
  const variants = compileShape(shape, tag, schema, context);
  return {
    ...ANY_FIELD,
    variants,
    key,
    env: envOf(tag, context.path),
    secret: Boolean(secret),
    doc,
    empty: context.empty ?? "keep",
    schema,
    tags,
  };
}

function compileShape(
  shape: Shape,
  tag: Tag,
  schema: StandardSchema | undefined,
  context: SchemaContext,
): FieldVariant[] {
  const tagged = taggedVariant(tag);
  if (!tagged)
    return shape.flatMap((variant) => compileVariant(variant, (tag.tags ?? {}) as AnyTags, schema, context));
  // The tag says how the text is read. The schema only says whether there is a list of such values, or may be none.
  const types = new Set(shape.map(({ type }) => type).filter((type) => type !== "null"));
  const isList = tag.type?.endsWith("[]") || (types.size === 1 && types.has("list"));
  const item = { ...ANY_FIELD, variants: [tagged] };
  const { defaultOf, isOptional } = shape[0] ?? {};
  const variant: FieldVariant = isList ? { type: "list", item: () => item } : tagged;
  return [
    { ...variant, defaultOf, isOptional },
    ...(shape.some(({ type }) => type === "null") ? [{ type: "null" as const }] : []),
  ];
}

function compileVariant(
  variant: Variant,
  tags: AnyTags,
  schema: StandardSchema | undefined,
  context: SchemaContext,
): FieldVariant[] {
  const { fields, others, item, places, after, ...rest } = variant;
  const lazyField = (shape: LazyShape, tag: Tag = {}) => once(() => compileField(shape, tag, context));
  if (variant.type === "list") {
    const itemTag = { tags } as Tag;
    return [
      {
        ...rest,
        id: item,
        item: item && once(() => asItem(compileField(item, itemTag, context))),
        places: places?.map((each) => lazyField(each, itemTag)),
      },
    ];
  }
  if (variant.type === "any" && !after && Object.keys(tags).length > 0) {
    // Nothing is known of such a schema but what its tags say.
    return [...compileVariant({ type: "map", others: [{ shape: anything }] }, tags, schema, context), rest];
  }
  if (variant.type !== "map")
    return [{ ...rest, after: after?.flatMap((each) => compileVariant(each, tags, schema, context)) }];
  const compileFields = (): Map<string, Field> => {
    const compiled = new Map<string, Field>();
    for (const name of new Set([...(fields?.keys() ?? []), ...Object.keys(tags)])) {
      const tag = tagOf(tags, name);
      const shape = fields?.get(name) ?? others?.find(({ matches }) => matches?.(name) ?? true)?.shape;
      if (shape && tag.key !== "-")
        compiled.set(
          name,
          compileField(shape, tag, { ...context, path: name }, shape.schema ?? partOf(schema, name)),
        );
    }
    return compiled;
  };
  const otherFields = others?.map(({ matches, shape }) => ({ matches, field: lazyField(shape) }));
  return [{ ...rest, id: fields ?? others, fields: once(compileFields), others: otherFields }];
}

/** ArkType is read through JSON Schema, but can give the schema of a field. */
function partOf(
  schema: (StandardSchema & { get?(name: string): StandardSchema }) | undefined,
  name: string,
): StandardSchema | undefined {
  try {
    return schema?.["~standard"].vendor === "arktype" ? schema.get?.(name) : undefined;
  } catch {
    return undefined;
  }
}

function docOf(shape: Shape): string | undefined {
  return shape.find(({ doc }) => doc)?.doc;
}

/** Warns of each tag that can have no effect on a schema. */
function checkSchemaTags(
  tags: AnyTags,
  shape: Shape,
  warn: (message: string) => void,
  seen: unknown[] = [],
): void {
  if (seen.includes(tags)) return;
  const itemsOf = ({ places = [], item }: Variant): Shape =>
    [...places, item].flatMap((each) => each?.() ?? []);
  const variants = shape.flatMap((variant) => (variant.type === "list" ? itemsOf(variant) : [variant]));
  const isOpen = variants.some(({ type, after, others }) => (type === "any" && !after) || others?.length);
  for (const name of Object.keys(tags)) {
    const tag = tagOf(tags, name);
    const inner = variants.flatMap(({ fields }) => fields?.get(name)?.() ?? []);
    if (tag.default !== undefined || tag.required !== undefined) {
      warn(
        `the tags "default" and "required" of ${quote(name)} do not apply to a schema; say that in the schema`,
      );
    }
    if (inner.length > 0) checkSchemaTags((tag.tags ?? {}) as AnyTags, inner, warn, [...seen, tags]);
    else if (!isOpen) {
      const hint = didYouMean(
        name,
        variants.flatMap(({ fields }) => [...(fields?.keys() ?? [])]),
      );
      warn(
        `there is a tag for ${quote(name)}, but the schema has no such field${hint || "; remove the tag"}`,
      );
    }
  }
}
