// Compiles a target, with its tags, into a tree of fields. This is the only walk of a target.

import { didYouMean, getOwn, isRecord, messageOf, once, quote } from "@ini/parser/internal";
import { asItem, childField, type Field, type FieldVariant, takesAnything, variantsOf } from "./field.js";
import { compileSchema } from "./schema/compile.js";
import { typeOf } from "./schema/shape.js";
import {
  holdsSettings,
  isCollection,
  isSetting,
  type Setting,
  type SettingType,
  setting,
} from "./setting.js";
import { choiceVariant, isOfType, namedVariant, withRange } from "./setting-values.js";
import { type AnyTags, checkTags, classTags, envOf, NO_TAG, taggedVariant, tagOf } from "./tags.js";
import { isAnySchema, isSchema } from "./targets.js";
import type { Tag } from "./types.js";

export interface CompileContext {
  /** The path of the field, for messages. */
  path: string;
  /** Whether a schema may stand in the place of a field, as it may for `define`. */
  takesSchemas: boolean;
  /** The option `empty` of `define`. */
  empty: Field["empty"] | undefined;
  tagName: string;
  warn(message: string): void;
  /** Whether the field is inside the item of a `mapOf` or a `listOf`. */
  isInItem?: boolean;
}

const TYPE_CLASSES: unknown[] = [String, Number, Boolean, BigInt, Date, Array];
const NO_NAMES: readonly string[] = [];

/** Compiles what `define` or `mapStruct` was given: an object, or one schema for everything. */
export function compileTarget(target: object, tags: AnyTags, context: CompileContext): Field {
  const field = declaredField({ tags } as Tag, context, "keep");
  if (isSchema(target))
    return { ...compileSchema(target, field, { tags } as Tag, context), isAlwaysBound: true };
  return { ...field, variants: [compileGroup(target, tags, context, true)], isAlwaysBound: true };
}

/** A field with only what every kind of declaration has in common. */
function declaredField(tag: Tag, context: CompileContext, empty: Field["empty"]): Field {
  const { key, secret, doc, tags } = tag;
  return {
    variants: [],
    key,
    env: envOf(tag, context.path),
    secret: Boolean(secret),
    doc,
    empty: context.empty ?? empty,
    tags,
  };
}

function compileGroup(
  template: object,
  given: AnyTags,
  context: CompileContext,
  isInPlace: boolean,
): FieldVariant {
  const inherited = classTags(template, context.tagName);
  checkTags(inherited, context.warn);
  const tags = { ...inherited, ...given };
  const fields = new Map<string, Field>();
  const names = [
    ...Object.keys(template),
    ...Object.keys(tags).filter((name) => !Object.hasOwn(template, name)),
  ];
  for (const name of names) {
    const tag = tagOf(tags, name);
    const initial: unknown =
      name === "__proto__" ? getOwn(template as never, name) : Reflect.get(template, name);
    const type = tag === NO_TAG && typeof initial !== "object" ? typeOf(initial) : undefined;
    // The fast path, for a string, a number or a boolean without a tag.
    if (type) {
      const { empty = "keep" } = context;
      fields.set(name, {
        variants: [{ type }],
        env: NO_NAMES,
        secret: false,
        empty,
        default: { written: initial },
      });
      continue;
    }
    const inner = { ...context, path: context.path ? `${context.path}.${name}` : name };
    if (tag.key === "-") continue;
    if (isSetting(initial)) fields.set(name, compileSetting(initial, tag, inner));
    else if (isCollection(initial) || (context.takesSchemas && isSchema(initial))) {
      fields.set(name, compileSetting(setting(initial as object), tag, inner));
    } else {
      checkPlainField(template, tags, name, context);
      if (typeof initial !== "function" || getOwn(tags, name))
        fields.set(name, compilePlain(initial, tag, inner));
    }
  }
  // An empty object has no `fields`, and takes every key.
  return {
    type: "map",
    fields: names.length > 0 ? () => fields : undefined,
    drops: true,
    template,
    isInPlace,
  };
}

// Plain defaults

/** A plain value is both its field's type and its default. An array's first item gives the type of all. */
function compilePlain(initial: unknown, tag: Tag, context: CompileContext): Field {
  const field = declaredField(tag, context, "keep");
  const tagged = taggedVariant(tag);
  const tags = (tag.tags ?? {}) as AnyTags;
  if (tag.required) field.required = "is required";
  if (isRecord(initial) && !tagged) {
    return { ...field, variants: [compileGroup(initial, tags, context, true)], isAlwaysBound: !tag.required };
  }
  if (Array.isArray(initial) || tag.type?.endsWith("[]")) {
    const sample: unknown = Array.isArray(initial) ? initial[0] : undefined;
    const variant = isRecord(sample) && !tagged ? compileGroup(sample, tags, context, false) : tagged;
    field.variants = [listVariant(variant ?? { type: typeOf(sample) ?? "string" })];
  } else field.variants = [tagged ?? { type: typeOf(initial) ?? "any" }];

  if (typeof tag.default === "string") field.default = { written: tag.default, text: tag.default };
  else if (tag.default !== undefined) field.default = { written: tag.default, value: tag.default };
  else if (!tag.required) field.default = { written: initial };
  if (typeof initial === "string" && initial && tag.type && tag.type !== "string") {
    field.warnIfUnset = 'keeps its text, unconverted; put a default such as "5s" into its tag';
  }
  return field;
}

/** A list whose items are all of one variant. */
function listVariant(variant: FieldVariant): FieldVariant {
  const item: Field = {
    variants: [variant],
    env: NO_NAMES,
    secret: false,
    empty: "keep",
    required: "is not set",
  };
  if (variant.type === "string" && !variant.refine) item.default = { written: "", value: "" };
  item.isAlwaysBound = variant.template !== undefined;
  return { type: "list", item: () => item };
}

function checkPlainField(template: object, tags: AnyTags, name: string, { warn }: CompileContext): void {
  const initial: unknown = getOwn(template as never, name);
  const sample: unknown = Array.isArray(initial) ? initial[0] : initial;
  const tag = tagOf(tags, name);
  if (Array.isArray(initial) && holdsSettings(sample)) {
    throw new TypeError(
      `the items of ${quote(name)} hold settings; write setting(listOf({ ... })), or give the list one schema`,
    );
  }
  if (isAnySchema(sample)) {
    throw new TypeError(
      `the field ${quote(name)} is a schema; pass one schema for the whole, such as z.object({ ... }), or give the field the tag "-"`,
    );
  }
  if (TYPE_CLASSES.includes(initial) && !tag.type && !tag.parse) {
    warn(`the field ${quote(name)} holds a class; give it a value of its type, such as "" or 0`);
  }
  if (tag.tags && !isRecord(sample)) {
    warn(`${quote(name)} holds no object, so its tags do nothing; give it an object, or an array of one`);
  }
  // A tag may add a field that a class only declares, so only a similar name shows a typo.
  const hint =
    name in template
      ? ""
      : didYouMean(
          name,
          Object.keys(template).filter((each) => !getOwn(tags, each)),
        );
  if (hint) warn(`there is a tag for ${quote(name)}, but the object has no such field${hint}`);
}

// Settings

function compileSetting({ type, options, fallback }: Setting, tag: Tag, context: CompileContext): Field {
  const fail = (problem: string): never => {
    throw new TypeError(`the setting ${quote(context.path)}: ${problem}`);
  };
  const { env = tag.env, secret = tag.secret, doc = tag.doc, separator } = options;
  let field = declaredField(
    { ...tag, env, secret, doc: typeof doc === "string" ? doc : undefined },
    context,
    "unset",
  );
  field.empty = options.empty ?? field.empty;
  field.isSetting = true;
  field.required = options.optional ? undefined : "is not set";
  field.formerly = options.formerly === undefined ? undefined : [options.formerly].flat();
  if (field.formerly?.some((path) => typeof path !== "string" || path === ""))
    fail("formerly is a key path, or a list of them");
  if (context.isInItem && (field.env.length > 0 || field.formerly))
    fail("env and formerly cannot name one item among many");

  if (isSchema(type)) field = compileSchema(type, field, tag, context);
  else field.variants = [compileType(type, tag, { ...context, empty: options.empty ?? context.empty })];
  if (options.min !== undefined || options.max !== undefined) {
    field.variants = field.variants.map((variant) => withRange(variant, options, fail));
  }
  if (separator !== undefined) {
    if (!field.variants.some(takesSeparator)) fail("separator is only for lists");
    if (typeof separator !== "string" || separator === "") fail('separator is text, such as ";"');
    field.variants = field.variants.map((variant) => ({ ...variant, separator }));
  }
  if (fallback !== undefined) {
    field.default = { written: options.default, value: checkedDefault(fallback, field, fail) };
  }
  field.isAlwaysBound = !field.default && !options.optional && field.variants[0]?.template !== undefined;
  return field;
}

function takesSeparator({ type, takesPairs }: FieldVariant): boolean {
  return type === "list" || takesPairs === true;
}

function compileType(type: SettingType, tag: Tag, context: CompileContext): FieldVariant {
  if (typeof type === "string") {
    const isList = type.endsWith("[]") || tag.type?.endsWith("[]");
    const variant = taggedVariant(tag) ?? namedVariant(type.replace(/\[\]$/, ""));
    return isList ? listVariant(variant) : variant;
  }
  if (Array.isArray(type)) return choiceVariant(type);
  const tags = (tag.tags ?? {}) as AnyTags;
  if (!isCollection(type)) return compileGroup(type, tags, { ...context, takesSchemas: true }, false);
  const declared = isSetting(type.item) ? type.item : setting(type.item);
  const item = compileSetting(declared, { tags } as Tag, { ...context, isInItem: true });
  if (type.kind === "list") return { type: "list", item: once(() => asItem(item)) };
  const takesPairs = variantsOf(item, "map").length + variantsOf(item, "list").length === 0;
  return { type: "map", others: [{ field: () => item }], takesPairs };
}

/** Checks a default as a value from a file would be, and makes a path absolute. */
function checkedDefault(value: unknown, field: Field, fail: (problem: string) => never): unknown {
  if (typeof value === "function") fail("its default is a function; give the value itself");
  const [variant] = field.variants;
  if (value === null || value === undefined || !variant || field.validator || takesAnything(variant))
    return value;
  const isContainer = variant.type === "list" ? Array.isArray(value) : isRecord(value);
  if (variant.type === "list" || variant.type === "map" ? !isContainer : !isOfType(value, variant)) {
    fail(`its default is not of its type, ${variant.name ?? variant.type}`);
  }
  const item = variant.item?.();
  if (item) return (value as unknown[]).map((each) => checkedDefault(each, item, fail));
  if (variant.type === "map") {
    const checked = ([name, each]: [string, unknown]) => [
      name,
      checkedDefault(each, childField(field, name), fail),
    ];
    return Object.fromEntries(Object.entries(value as object).map(checked));
  }
  if (!variant.refine || (variant.type === "string" && !variant.name) || value === "") return value;
  try {
    const subject = once(() => `its default is ${quote(String(value), field.secret)}`);
    return variant.refine(value as never, { subject, isSecret: () => field.secret, folder: () => undefined });
  } catch (error) {
    return fail(messageOf(error));
  }
}
