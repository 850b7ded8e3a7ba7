import {
  ConversionError,
  didYouMean,
  type FieldTypes,
  getOwn,
  isRecord,
  quote,
  setOwn,
  splitList,
  splitType,
} from "@ini/parser/internal";
import { subjectOf } from "../read/keys.js";
import type { Node } from "../store/node.js";
import { type Binding, type FieldLocation, typeOf } from "./binding.js";
import { classTags, envOf, tagFor } from "./fields.js";
import { containerFor as containerForSchema } from "./schema/bind.js";
import { isSetting, type Setting, setting } from "./setting.js";
import { readSetting } from "./setting-reader.js";
import { type AnyTags, checkTags, clears, convertField, readField, tagOf } from "./tags.js";
import { copyOf, isAnySchema, isOrdinaryObject, isSchema } from "./targets.js";
import type { Tag } from "./types.js";

type Fields = Record<string, unknown>;

const TYPE_CLASSES: unknown[] = [String, Number, Boolean, BigInt, Date, Array];

/** Works out what an object's fields will hold. Nothing is written until `commit`. */
export class ObjectBinder {
  readonly #binding: Binding;
  readonly #writes: [target: Fields, name: string, value: unknown][] = [];

  readonly #takesSchemas: boolean;

  /** With `takesSchemas`, a field that holds a schema is a setting of that type. */
  constructor(binding: Binding, { takesSchemas }: { takesSchemas: boolean }) {
    this.#binding = binding;
    this.#takesSchemas = takesSchemas;
  }

  /** Plans the filling of an object from a map. */
  fill(target: Fields, map: FieldLocation, given: AnyTags = {}): void {
    const binding = this.#binding;
    const { reader, view } = binding;
    const { node } = map;
    const location = { ...map, node: node && binding.guard(map, () => reader.asMap(binding.dataOf(node))) };
    if (node && !location.node) binding.markUsed(node);
    const inherited = classTags(target, view.options.tagName);
    checkTags(inherited, view.warn);
    const tags = { ...inherited, ...given };
    const names = new Set([...Object.keys(target), ...Object.keys(tags)]);
    if (names.size === 0 && location.node) this.#fillAll(target, location, location.node);
    binding.expect(
      location.node,
      Array.from(names, (name) => tagOf(tags, name).key ?? name),
    );
    for (const name of names) {
      const given = name === "__proto__" ? getOwn(target, name) : target[name];
      const initial = this.#takesSchemas && isSchema(given) ? setting(given) : given;
      const tag = tagFor(tags, name, initial);
      if (tag.key === "-") continue;
      if (isSetting(initial)) {
        const field = { ...binding.tagged(location, name, tag, settingShape(initial)), env: envOf(tag) };
        this.#write(
          target,
          name,
          binding.documented(tag.doc, () => readSetting(binding, field, initial)),
        );
        continue;
      }
      if (isAnySchema(Array.isArray(initial) ? initial[0] : initial)) {
        throw new TypeError(
          `the field ${quote(name)} is a schema; pass one schema for the whole, such as z.object({ ... }), or give the field the tag "-"`,
        );
      }
      if (TYPE_CLASSES.includes(initial) && !tag.type && !tag.parse) {
        view.warn(`the field ${quote(name)} holds a class; give it a value of its type, such as "" or 0`);
      }
      if (!getOwn(tags, name) && typeof initial === "function") continue;
      if (!(name in target)) this.#checkName(name, target, tags);
      if (tag.tags && !isRecord(shapeOf(initial, tag).sample)) {
        view.warn(
          `${quote(name)} holds no object, so its tags do nothing; give it an object, or an array of one`,
        );
      }
      const field = binding.tagged(location, name, tag, fieldShape(initial, tag));
      if (tag.env) field.env = envOf(tag);
      const value = binding.documented(tag.doc, () => this.#field(initial, field, tag));
      if (value !== undefined) this.#write(target, name, value);
    }
  }

  commit(): void {
    for (const [target, name, value] of this.#writes) setOwn(target, name, value);
  }

  /** A tag may add a field that is only declared, so it takes a like name to show a slip. */
  #checkName(name: string, target: Fields, tags: AnyTags): void {
    const untagged = Object.keys(target).filter((field) => !getOwn(tags, field));
    const hint = didYouMean(name, untagged);
    if (hint)
      this.#binding.view.warn(`there is a tag for ${quote(name)}, but the object has no such field${hint}`);
  }

  #write(target: Fields, name: string, value: unknown): void {
    if (Object.isFrozen(target)) {
      throw new TypeError(`cannot fill ${quote(name)} of a frozen object; pass a copy`);
    }
    this.#writes.push([target, name, value]);
  }

  #fillAll(target: Fields, location: FieldLocation, node: Node): void {
    const { reader } = this.#binding;
    const data = this.#binding.guard(location, () => {
      if (isOrdinaryObject(target)) return reader.map(node);
      throw new ConversionError(`${subjectOf(node)} needs a parse tag to fill its field`);
    });
    this.#binding.markUsed(node);
    for (const [name, value] of Object.entries(data ?? {})) this.#write(target, name, value);
  }

  /** A field's new value, or `undefined` to keep the present one. */
  #field(initial: unknown, location: FieldLocation, tag: Tag): unknown {
    const binding = this.#binding;
    const issuesBefore = binding.issues.length;
    const { node } = location;
    if (isRecord(initial) && !tag.parse && !tag.type) {
      if (node || !tag.required) this.fill(initial, location, tag.tags as AnyTags);
      else binding.reportMissing(location, " is required");
      return undefined;
    }
    if (node) {
      const value = binding.guard(location, () => this.#read(initial, node, tag));
      const hasFailed = binding.issues.length > issuesBefore;
      if (value !== undefined || hasFailed) return value;
    }
    const fallback = binding.guard(location, () => this.#default(initial, location, tag));
    if (fallback !== undefined) return fallback;
    if (typeof initial === "string" && initial && tag.type && tag.type !== "string") {
      binding.view.warn(
        `the field ${quote(location.path)} keeps its text, unconverted; put a default such as "5s" into its tag`,
      );
    }
    if (tag.required) binding.reportMissing(location, " is required");
    else if (Array.isArray(initial) && isRecord(initial[0]) && !tag.parse && !tag.type) {
      // The list stays as it is, so its item must not lack a required key.
      this.fill(
        copyOf(initial[0]),
        binding.field({ ...location, node: undefined }, "0"),
        tag.tags as AnyTags,
      );
    }
    return undefined;
  }

  #read(initial: unknown, node: Node, tag: Tag): unknown {
    const { type, isList, sample } = shapeOf(initial, tag);
    if (isList && isRecord(sample) && !tag.parse && !tag.type) return this.#objects(sample, node, tag);
    return readField(this.#binding, node, { type, isList }, tag);
  }

  #objects(sample: Fields, given: Node, tag: Tag): Fields[] | undefined {
    const { reader } = this.#binding;
    const node = this.#binding.dataOf(given);
    // A block or section that occurs once is a list of one.
    const items = reader.list(node) ?? (reader.asMap(node) ? [node] : undefined);
    if (!items) return clears(node, tag) ? [] : undefined;
    return items.map((item) => {
      const target = copyOf(sample);
      this.fill(target, this.#binding.at(item), tag.tags as AnyTags);
      return target;
    });
  }

  #default(initial: unknown, { path }: FieldLocation, tag: Tag): unknown {
    if (typeof tag.default !== "string") return copyOf(tag.default);
    const { type, isList } = shapeOf(initial, tag);
    const { resolver, secrecy } = this.#binding.reader;
    const name = `the default of ${quote(path)}`;
    const { text, dependencies } = resolver.expandVariables(tag.default, () => name);
    const isSecret = secrecy.isTainted(dependencies) || secrecy.isSecretName(path);
    const convertItem = (item: string): unknown => {
      const subject = (): string => `${name} is ${quote(item, isSecret)}`;
      return convertField(item, type, tag, subject, () => isSecret);
    };
    if (isList) return splitList(text).map(convertItem);
    const staysText = !tag.parse && (type ?? "string") === "string";
    if (text === "" && !staysText) return undefined;
    return convertItem(text);
  }
}

/** What a field asks for: by its tag, else by its present value or that value's first item. */
function shapeOf(
  initial: unknown,
  tag: Tag,
): { type: keyof FieldTypes | undefined; isList: boolean; sample: unknown } {
  const sample: unknown = Array.isArray(initial) ? initial[0] : initial;
  const tagged = tag.type ? splitType(tag.type) : undefined;
  const isList = Array.isArray(initial) || Boolean(tagged?.isList);
  return { type: tagged?.item ?? typeOf(sample), isList, sample };
}

function settingShape({ type }: Setting): "map" | "list" | undefined {
  if (isSchema(type)) return containerForSchema(type);
  return typeof type === "string" && type.endsWith("[]") ? "list" : undefined;
}

function fieldShape(initial: unknown, tag: Tag): "map" | "list" | undefined {
  if (isRecord(initial) && !tag.parse && !tag.type) return "map";
  return shapeOf(initial, tag).isList ? "list" : undefined;
}
