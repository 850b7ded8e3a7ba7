import {
  ConversionError,
  checkOptions,
  getOwn,
  isRecord,
  kindOf,
  maskUrls,
  messageOf,
  type OptionRules,
  quote,
  splitType,
} from "@ini/parser/internal";
import type { FieldVariant, ValueSource } from "./field.js";
import type { Tag } from "./types.js";

/** Tags by field name, for a target of any type. */
export type AnyTags = Record<string, string | Tag | undefined>;

const TAG_RULES: OptionRules<Tag> = {
  key: "string",
  type: "string",
  default: "any",
  required: "boolean",
  parse: "function",
  tags: "object",
  env: "any",
  secret: "boolean",
  doc: "string",
};
export const NO_TAG: Tag = {};

/** A field's tag in its long form, without the malformed parts that `checkTags` has warned of. */
export function tagOf(tags: AnyTags, name: string): Tag {
  const written = getOwn(tags, name);
  if (typeof written === "string") return { key: written };
  if (!isRecord(written)) return NO_TAG;
  const tag: Tag = { ...written };
  for (const part of ["key", "type", "parse", "doc"] as const)
    if (typeof tag[part] !== TAG_RULES[part]) delete tag[part];
  if (!isRecord(tag.tags)) delete tag.tags;
  return tag;
}

/** The static tags of an instance's class, over those of the classes that it extends. */
export function classTags(instance: object, tagName: string): AnyTags {
  const prototype: object | null = Object.getPrototypeOf(instance);
  if (!prototype || prototype === Object.prototype) return {};
  let tags: AnyTags = {};
  for (let type = prototype.constructor; type; type = Object.getPrototypeOf(type)) {
    tags = { ...(Reflect.get(type, tagName) as AnyTags), ...tags };
  }
  return tags;
}

/** Warns of each tag that is misspelled or of a wrong type, and throws for a `type` that does not exist. */
export function checkTags(tags: unknown, warn: (message: string) => void, seen = new Set<unknown>()): void {
  if (Array.isArray(tags)) warn('tags are an object, not an array; write { field: "key" }');
  // The tags of a tree contain themselves.
  if (!isRecord(tags) || seen.has(tags)) return;
  seen.add(tags);
  for (const [name, tag] of Object.entries(tags)) {
    const subject = `the tag of ${quote(name)}`;
    if (typeof tag === "string" && tag !== name && /^(?:duration|size|u?int\d+)$/.test(tag)) {
      warn(`${subject} names a key; write { type: "${tag}" } for the type, or { key: "${tag}" }`);
    }
    if (typeof tag === "string" || tag === undefined || tag === null) continue;
    if (!isRecord(tag)) {
      warn(`${subject} is ${kindOf(tag)}; write a key, or an object such as { parse: ... }`);
      continue;
    }
    checkOptions(subject, tag, TAG_RULES, warn);
    if (typeof tag.type === "string" && tag.type) splitType(tag.type);
    if (tag.tags && (tag.type || tag.parse)) {
      warn(`${subject} reads one value by its type or parse, so its tags do nothing; remove them`);
    }
    checkTags(tag.tags, warn, seen);
  }
}

/** The variant that the tags `type` and `parse` give a value, or each item of a list. */
export function taggedVariant({ type, parse }: Tag): FieldVariant | undefined {
  if (!parse) return type ? { type: splitType(type).item } : undefined;
  const refine = (text: string, { subject, isSecret }: ValueSource): unknown => {
    try {
      return parse(text);
    } catch (error) {
      // The function's own message may repeat the value.
      throw new ConversionError(
        `${subject()}: ${isSecret() ? "its parse function refused it" : maskUrls(messageOf(error))}`,
      );
    }
  };
  return { type: "string", refine };
}

/** The variables that a tag names. */
export function envOf({ env }: Tag, path: string): readonly string[] {
  const names: unknown[] = env === undefined ? [] : [env].flat();
  if (names.every((name) => typeof name === "string" && name !== "")) return names as string[];
  throw new TypeError(
    `${quote(path)}: env is the name of a variable, or a list of names, as in { env: "PORT" }`,
  );
}
