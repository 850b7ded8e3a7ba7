import { didYouMean, isRecord, quote } from "@ini/parser/internal";
import { subjectOf } from "../../read/keys.js";
import { readOr } from "../../read/secrecy.js";
import type { Binding, FieldLocation } from "../binding.js";
import { type AnyTags, tagOf } from "../tags.js";
import type { Shape } from "./shape.js";

/** Warns of each tag that can have no effect on a schema. */
export function checkSchemaTags(tags: AnyTags, shape: Shape, warn: (message: string) => void): void {
  const variants = shape.flatMap((variant) =>
    variant.type === "list"
      ? [...(variant.places ?? []), variant.item].flatMap((item) => item?.() ?? [])
      : [variant],
  );
  const isOpen = variants.some(({ type, after, others }) => (type === "any" && !after) || others?.length);
  for (const name of Object.keys(tags)) {
    const tag = tagOf(tags, name);
    const fields = variants.flatMap((variant) => variant.fields?.get(name)?.() ?? []);
    if (tag.default !== undefined || tag.required !== undefined) {
      warn(
        `the tags "default" and "required" of ${quote(name)} do not apply to a schema; say that in the schema`,
      );
    }
    if (fields.length > 0) checkSchemaTags((tag.tags ?? {}) as AnyTags, fields, warn);
    else if (!isOpen) {
      const known = variants.flatMap((variant) => [...(variant.fields?.keys() ?? [])]);
      warn(
        `there is a tag for ${quote(name)}, but the schema has no such field${didYouMean(name, known) || "; remove the tag"}`,
      );
    }
  }
}

/** Warns where the output of a schema that tells no shape shows that it missed a key, or took "false" as true. */
export function checkUntypedOutput(
  finder: Binding,
  map: FieldLocation,
  input: unknown,
  output: unknown,
): void {
  if (!isRecord(input) || !isRecord(output)) return;
  const { reader, view } = finder;
  for (const [name, value] of Object.entries(output)) {
    const location = finder.field(map, name);
    const { node } = location;
    if (!node) continue;
    const given = input[name];
    const warn = (issue: string, tag: string): void =>
      view.warn(
        `${subjectOf(node)} ${issue}, because the schema offers no JSON Schema; give it the tag ${tag}`,
      );
    if (!Object.hasOwn(input, name))
      warn(`does not reach the field ${quote(name)}`, `{ key: ${quote(node.name)} }`);
    else if (
      value === true &&
      typeof given === "string" &&
      readOr(() => reader.scalar(node, "bool"), true) === false
    ) {
      warn("was taken as true", '{ type: "bool" }');
    } else checkUntypedOutput(finder, location, given, value);
  }
}
