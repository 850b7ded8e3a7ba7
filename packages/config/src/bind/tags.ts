import {
  ConversionError,
  checkOptions,
  convert,
  type FieldTypes,
  getOwn,
  isRecord,
  kindOf,
  maskUrls,
  messageOf,
  type OptionRules,
  quote,
  splitType,
} from "@ini/parser/internal";
import type { Node } from "../store/node.js";
import type { Binding } from "./binding.js";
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

/** A field's tag in its long form. */
export function tagOf(tags: AnyTags, name: string): Tag {
  const written = getOwn(tags, name);
  if (typeof written === "string") return { key: written };
  if (!isRecord(written)) return {};
  // `checkTags` has warned of a part that is malformed.
  const { key, type, parse }: Tag = written;
  const tag: Tag = { ...written };
  if (typeof key !== "string") delete tag.key;
  if (typeof type !== "string") delete tag.type;
  if (typeof parse !== "function") delete tag.parse;
  return tag;
}

/** Warns of each tag that is misspelled or of a wrong type, and throws for a `type` that does not exist. */
export function checkTags(tags: unknown, warn: (message: string) => void, seen = new Set<unknown>()): void {
  if (Array.isArray(tags)) warn('tags are an object, not an array; write { field: "key" }');
  // The tags of a tree hold themselves.
  if (!isRecord(tags) || seen.has(tags)) return;
  seen.add(tags);
  for (const [name, tag] of Object.entries(tags)) {
    if (tag === "duration" || tag === "size" || /^u?int\d+$/.test(typeof tag === "string" ? tag : "")) {
      if (name !== tag)
        warn(
          `the tag of ${quote(name)} names a key; write { type: "${tag}" } for the type, or { key: "${tag}" }`,
        );
    }
    if (typeof tag === "string" || tag === undefined || tag === null) continue;
    const subject = `the tag of ${quote(name)}`;
    if (!isRecord(tag)) {
      warn(`${subject} is ${kindOf(tag)}; write a key, or an object such as { parse: ... }`);
      continue;
    }
    checkOptions(subject, tag, TAG_RULES, warn);
    if (typeof tag.type === "string" && tag.type) splitType(tag.type);
    if (tag.tags && (tag.type || tag.parse))
      warn(`${subject} reads one value by its type or parse, so its tags do nothing; remove them`);
    checkTags(tag.tags, warn, seen);
  }
}

/** A field's value, or list of values, by its type or its `parse` tag. `undefined` if it counts as missing. */
export function readField(
  binding: Binding,
  node: Node,
  { type, isList }: { type: keyof FieldTypes | undefined; isList: boolean },
  tag: Tag,
): unknown {
  const { reader } = binding;
  binding.markUsed(node);
  if (!isList && !tag.parse) return type ? reader.scalar(node, type) : reader.read(node);
  const convertItem = (text: string, item: Node): unknown => {
    if (!tag.parse) return reader.convert([text, item], type ?? "string");
    const subject = (): string => reader.describe([text, item]);
    return convertField(text, type, tag, subject, () => reader.secrecy.holdsSecret(item));
  };
  if (isList) {
    const items = reader.items(node) ?? (clears(node, tag) ? [] : undefined);
    return items?.map(([text, item]) => binding.guard(binding.at(item), () => convertItem(text, item)));
  }
  const filled = reader.lastNonEmpty(node);
  const text = reader.scalar(filled, "string");
  return text ? convertItem(text, filled) : undefined;
}

/** Whether a value with no items clears a list, as empty text does. Null is a missing key. */
export function clears(node: Node, { required }: Tag): boolean {
  return node.raw !== null && !required;
}

/** Text as a type, or as the `parse` tag gives it. */
export function convertField(
  text: string,
  type: keyof FieldTypes | undefined,
  { parse }: Tag,
  subject: () => string,
  isSecret: () => boolean,
): unknown {
  if (!parse) return convert(text, type ?? "string", subject);
  try {
    return parse(text);
  } catch (error) {
    // The function's own message may repeat the value.
    const reason = isSecret() ? "its parse function refused it" : maskUrls(messageOf(error));
    throw new ConversionError(`${subject()}: ${reason}`);
  }
}
