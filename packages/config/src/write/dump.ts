import { maskUrls, WriteError, withoutReporting } from "@ini/parser/internal";
import type { Format } from "../formats/format.js";
import { textLayer } from "../formats/read.js";
import type { FormatWithOptions } from "../formats/registry.js";
import type { LoadedText } from "../store/layer.js";
import type { Stack } from "../store/stack.js";
import type { View } from "../store/view.js";
import { Content, type DumpOptions } from "./content.js";
import { differences } from "./differences.js";
import { writerOf } from "./writers.js";

/** Serializes a view. The first text that was loaded in the format supplies the layout, and later ones supply comments. */
export function dump(stack: Stack, view: View, typed: FormatWithOptions, how: DumpOptions = {}): string {
  const text = textOf(stack, view, typed, how);
  // A name may hold a secret too, as git's `[url "https://TOKEN@host"]` does.
  return how.redact ? maskUrls(text) : text;
}

/** The loaded texts of one format, in order. */
export function textsIn(stack: Stack, format: Format): LoadedText[] {
  return stack.loads.flatMap(({ layer }) => (layer.text?.format === format.name ? layer.text : []));
}

function textOf(stack: Stack, view: View, { format, options }: FormatWithOptions, how: DumpOptions): string {
  const traits = format.traits(options);
  const writer = writerOf(format, options);
  const after = new Content(view, traits, how);
  const texts = how.redact ? [] : textsIn(stack, format);
  const template = texts[0] && writer.template(texts[0]);
  if (writer.encode && template === undefined) {
    const { data, writtenOf } = after.data();
    return writer.encode(data, writtenOf);
  }
  if (!writer.edit) throw new WriteError(`the ${format.name} driver has no encode, so it cannot write`);

  const text = template ?? "";
  const before = new Content(
    stack.viewOfOnly([{ layer: textLayer(text, format, withoutReporting(options)) }]),
    traits,
  );
  return writer.edit(text, differences(before, after), template === undefined ? texts : texts.slice(1));
}
