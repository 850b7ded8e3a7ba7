import { isRecord, nearest, quote } from "@ini/parser/internal";
import { subjectOf } from "../../read/keys.js";
import { attempt } from "../../read/secrecy.js";
import type { Binding, Spot } from "../binding.js";
import { type AnyTags, tagOf } from "../tags.js";
import type { Shape } from "./shape.js";

/** Warns of each tag that can have no effect on a schema. */
export function checkSchemaTags(tags: AnyTags, shape: Shape, warn: (message: string) => void): void {
  const choices = shape.flatMap((choice) =>
    choice.type === "list"
      ? [...(choice.places ?? []), choice.item].flatMap((item) => item?.() ?? [])
      : [choice],
  );
  const isOpen = choices.some(({ type, after, others }) => (type === "any" && !after) || others?.length);
  for (const name of Object.keys(tags)) {
    const tag = tagOf(tags, name);
    const fields = choices.flatMap((choice) => choice.fields?.get(name)?.() ?? []);
    if (tag.default !== undefined || tag.required !== undefined) {
      warn(
        `the tags "default" and "required" of ${quote(name)} do not apply to a schema; say that in the schema`,
      );
    }
    if (fields.length > 0) checkSchemaTags((tag.tags ?? {}) as AnyTags, fields, warn);
    else if (!isOpen) {
      const known = choices.flatMap((choice) => [...(choice.fields?.keys() ?? [])]);
      warn(
        `there is a tag for ${quote(name)}, but the schema has no such field${nearest(name, known) || "; remove the tag"}`,
      );
    }
  }
}

/** Warns where the output of a schema that tells no shape shows that it missed a key, or took "false" as true. */
export function checkBlindOutput(finder: Binding, map: Spot, input: unknown, output: unknown): void {
  if (!isRecord(input) || !isRecord(output)) return;
  const { reader, view } = finder;
  for (const [name, value] of Object.entries(output)) {
    const spot = finder.field(map, name);
    const { node } = spot;
    if (!node) continue;
    const given = input[name];
    const warn = (fault: string, tag: string): void =>
      view.warn(
        `${subjectOf(node)} ${fault}, because the schema offers no JSON Schema; give it the tag ${tag}`,
      );
    if (!Object.hasOwn(input, name))
      warn(`does not reach the field ${quote(name)}`, `{ key: ${quote(node.name)} }`);
    else if (
      value === true &&
      typeof given === "string" &&
      attempt(() => reader.scalar(node, "bool"), true) === false
    ) {
      warn("was taken as true", '{ type: "bool" }');
    } else checkBlindOutput(finder, spot, given, value);
  }
}
