import { EncodedText, LINE_BREAK, lineBreakOf, ParseError, WriteError, withLineFeeds } from "@ini/base";
import type { Formats } from "../formats/registry.js";
import { SET } from "../layer/origin.js";
import type { Stack } from "../store/stack.js";
import { updateFile } from "./atomic.js";
import type { Content } from "./content.js";
import { markSaved } from "./save.js";
import { type Present, Target } from "./target.js";

/** Writes the merged view, less the environment and flags. A file that was loaded is edited in place. */
export function writeToFile(stack: Stack, formats: Formats, name: string): void {
  const target = new Target(stack, formats, name, stack.settings.dumpFormat);
  target.checkRoomForAll();
  const wanted = target.contentOf(stack.steps);
  let written: Content | undefined;
  updateFile(name, target.rules, (bytes) => {
    const present = bytes && target.load ? readIfValid(target, bytes) : undefined;
    const edited = present && editInPlace(stack, target, present, wanted);
    const encoded = present?.encoded ?? new EncodedText(bytes ?? "", target.options);
    const text = edited?.text ?? withLineBreaksOf(encoded.text, target.afresh(wanted));
    const newBytes = encoded.encode(text);
    if (target.load) written = edited?.content ?? target.read(newBytes).content;
    return { bytes: newBytes, holdsSecret: !bytes && wanted.holdsSecret() };
  });
  if (written) markSaved(target, stack.edits, written);
}

/** A file that has been damaged since it was loaded can still be written afresh, if its format has a way to. */
function readIfValid(target: Target, bytes: Uint8Array): Present | undefined {
  try {
    return target.read(bytes);
  } catch (error) {
    if (!(error instanceof ParseError) || !target.format.encode) throw error;
    return undefined;
  }
}

/** `undefined` if the file has to be written afresh, after a warning of what that loses. */
function editInPlace(
  stack: Stack,
  target: Target,
  present: Present,
  wanted: Content,
): ReturnType<Target["edit"]> | undefined {
  const { format, name } = target;
  leaveIncludedFiles(target, present.content, wanted);
  try {
    return target.edit(present, wanted, stack.textsIn(format.name));
  } catch (error) {
    if (!(error instanceof WriteError) || !format.encode || format.isLossy) throw error;
    // What the format cannot hold at all is an error either way.
    target.afresh(wanted);
    if (target.afresh(present.content).trim() === withLineFeeds(present.encoded.text).trim())
      return undefined;
    const why = format.edit
      ? error.message.slice(`${name}: `.length)
      : `${format.name} cannot be edited in place`;
    stack.warnOnce(
      `${name} is written afresh, and loses its comments, layout and aliases, because of this: ${why}`,
    );
    return undefined;
  }
}

/** What the included files held when they were loaded is not the main file's to hold. They speak for themselves. */
function leaveIncludedFiles(target: Target, had: Content, wanted: Content): void {
  const { load, name } = target;
  const included = new Set(load?.layer.files?.slice(1));
  if (!load || included.size === 0 || load.loader?.place?.extensions) return;
  const { tree } = wanted;
  for (const node of wanted.listing.values()) {
    if (!included.has(node.value?.origin.name ?? "")) continue;
    const present = had.counterpartOf(node)?.value;
    if (present) node.value = present;
    else tree.removeValue(node);
  }
  const before = target.contentOf([load]);
  for (const node of had.listing.values()) {
    const isNew =
      node.value?.origin.name !== name && !before.counterpartOf(node) && !wanted.counterpartOf(node)?.value;
    if (isNew) tree.put(tree.paths.namesOf(node), "", SET).value = node.value;
  }
}

function withLineBreaksOf(old: string, text: string): string {
  return LINE_BREAK.test(old) ? withLineFeeds(text).replaceAll("\n", lineBreakOf(old)) : text;
}
