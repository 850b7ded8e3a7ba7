// What a target and its tags say of each field, before any value is read.

import { getOwn, isRecord, quote } from "@ini/parser/internal";
import type { DeclaredKey } from "../store/declarations.js";
import type { Node } from "../store/node.js";
import type { View } from "../store/view.js";
import type { Binding, FieldLocation } from "./binding.js";
import { isSetting } from "./setting.js";
import { type AnyTags, tagOf } from "./tags.js";
import { isAnySchema, isOrdinaryObject } from "./targets.js";
import type { Tag } from "./types.js";

/** A target, or a part of one, with the tags of its fields. */
export interface TargetPart {
  target: unknown;
  tags: AnyTags;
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

/** A field's tag, with what its `setting` declares. */
export function tagFor(tags: AnyTags, name: string, initial: unknown): Tag {
  const tag = tagOf(tags, name);
  if (!isSetting(initial)) return tag;
  const { env = tag.env, secret = tag.secret, doc = tag.doc } = initial.options;
  return { ...tag, env, secret, doc };
}

/** The variables that a tag names. */
export function envOf({ env = [] }: Tag): string[] {
  const names: unknown[] = [env].flat();
  if (names.every((name) => typeof name === "string" && name !== "")) return names as string[];
  throw new TypeError('env is the name of a variable, or a list of names, as in { env: "PORT" }');
}

/** The keys that have variables of their own, or are secrets. */
export function declaredKeysOf(
  view: View,
  part: TargetPart,
  above: string[],
  seen: unknown[] = [],
): DeclaredKey[] {
  const { fields, tags } = opened(view, part);
  // The tags of a tree hold themselves.
  if (seen.includes(part.tags) || seen.includes(fields)) return [];
  const objects = Object.keys(fields).filter((name) => typeof fields[name] === "object");
  return [...new Set([...objects, ...Object.keys(tags)])].flatMap((name): DeclaredKey[] => {
    const target = getOwn(fields, name);
    const tag = tagFor(tags, name, target);
    const isDeclared = tag.env !== undefined || tag.secret;
    if (tag.key === "-" || (!isDeclared && !tag.tags && !isOrdinaryObject(sampleOf(target)))) return [];
    if (Array.isArray(target) && holdsSettings(target[0])) {
      throw new TypeError(
        `the items of ${quote(name)} hold settings; give the list one schema, as in setting(z.array(...))`,
      );
    }
    const segments = [...above, ...view.paths.split(tag.key ?? name)];
    const own = isDeclared ? [{ segments, env: envOf(tag), isSecret: tag.secret === true }] : [];
    const inner = { target: sampleOf(target), tags: (tag.tags ?? {}) as AnyTags };
    return [...own, ...declaredKeysOf(view, inner, segments, [...seen, part.tags, fields])];
  });
}

/** Whether an object has a `setting`, or a schema in place of one, at any depth. */
export function holdsSettings(target: unknown): boolean {
  if (!isOrdinaryObject(target) || isAnySchema(target)) return false;
  return Object.values(target as object).some(
    (field) => isSetting(field) || isAnySchema(field) || holdsSettings(field),
  );
}

/** Where the value of the field at a path is, and what the target and its tags say of that field. */
export function fieldAt(
  binding: Binding,
  top: FieldLocation,
  whole: TargetPart,
  names: string[],
  lastShape?: "map",
): { location: FieldLocation; tag: Tag; target: unknown } {
  // Finding the key must not note the faults of matching names a second time.
  const finder = binding.fork();
  let [location, part, tag] = [top, whole, {} as Tag];
  for (const [index, name] of names.entries()) {
    const isIndex = /^\d+$/.test(name);
    const { fields, tags } = opened(finder.view, part);
    const target = isIndex && Array.isArray(part.target) ? part.target[0] : getOwn(fields, name);
    tag = tagFor(tags, name, target);
    finder.expect(location.node, Object.keys(fields));
    const map = location.node ? { ...location, node: finder.dataOf(location.node) } : location;
    const inner = finder.tagged(map, name, tag, index < names.length - 1 ? "map" : lastShape);
    // The items of `a, b` have no nodes, and a lone section that stands for a list is its own item.
    if (inner.node || !location.node || !isIndex) location = inner;
    part = { target, tags: isIndex ? part.tags : ((tag.tags ?? {}) as AnyTags) };
  }
  return { location: tag.env ? { ...location, env: envOf(tag) } : location, tag, target: part.target };
}

/** The spot of a section, which may be missing. */
export function locationOfSection(view: View, node: Node | undefined, segments: string[]): FieldLocation {
  return { path: node?.path ?? view.paths.join(segments), node };
}

/** The fields of a part, if it is an object to fill, and all their tags. */
export function opened(
  view: View,
  { target, tags }: TargetPart,
): { fields: Record<string, unknown>; tags: AnyTags } {
  if (!isRecord(target) || !isOrdinaryObject(target) || isAnySchema(target)) return { fields: {}, tags };
  return { fields: target, tags: { ...classTags(target, view.options.tagName), ...tags } };
}

function sampleOf(target: unknown): unknown {
  return Array.isArray(target) ? target[0] : target;
}
