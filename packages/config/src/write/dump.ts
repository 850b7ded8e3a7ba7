import { maskUrls, silenced, WriteError } from "@ini/base";
import { textLayer } from "../formats/read.js";
import type { Typed } from "../formats/registry.js";
import type { Stack } from "../store/stack.js";
import type { Tree } from "../store/tree.js";
import { Content, type DumpOptions } from "./content.js";
import { differences } from "./differences.js";

/** A tree as text. The first text that was loaded in the format gives the layout, and the others comments. */
export function dump(stack: Stack, tree: Tree, typed: Typed, how: DumpOptions = {}): string {
  const text = textOf(stack, tree, typed, how);
  // A name may hold a secret too, as git's `[url "https://TOKEN@host"]` does.
  return how.redact ? maskUrls(text) : text;
}

function textOf(stack: Stack, tree: Tree, { format, options }: Typed, how: DumpOptions): string {
  const traits = format.traits(options);
  const wanted = new Content(tree, stack.settings, traits, how);
  const texts = how.redact ? [] : stack.textsIn(format.name);
  const template = texts[0] && format.template?.(texts[0], options);
  if (format.encode && template === undefined) {
    const { data, writtenOf } = wanted.data();
    return format.encode(data, writtenOf, options);
  }
  if (!format.edit) throw new WriteError(`the ${format.name} driver has no encode, so it cannot write`);

  const text = template ?? "";
  const layer = textLayer(text, format, silenced(options));
  const had = new Content(stack.build([{ layer }]), stack.settings, traits);
  return format.edit(
    text,
    differences(had, wanted),
    options,
    template === undefined ? texts : texts.slice(1),
  );
}
