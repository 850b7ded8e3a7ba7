import { LINE_BREAK, lineBreakOf, ParseError, WriteError, withLineFeeds } from "@ini/parser/internal";
import type { Formats } from "../formats/registry.js";
import type { Stack } from "../store/stack.js";
import { updateFile } from "./atomic.js";
import type { Content, Swap } from "./content.js";
import { textsIn } from "./dump.js";
import { markSaved } from "./save.js";
import { type Present, reasonOf, Target } from "./target.js";

/** Writes the merged view, less the environment and flags. A file that was loaded is edited in place. */
export function writeToFile(stack: Stack, formats: Formats, name: string): void {
  const target = new Target(stack, formats, name, stack.settings.dumpFormat);
  target.checkRoomForAll();
  const wanted = target.contentOf(stack.steps);
  let written: Content | undefined;
  updateFile(name, target.rules, (bytes) => {
    const present = bytes && target.load ? readIfValid(target, bytes) : undefined;
    const edited = present && editInPlace(stack, target, present, wanted);
    const encoded = present?.encoded ?? target.encodingOf(bytes);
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
    if (!(error instanceof ParseError) || !target.writer.encode) throw error;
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
  const { format, writer, name } = target;
  try {
    return target.edit(
      present,
      leavingIncludedFiles(target, present.content, wanted),
      textsIn(stack, format),
    );
  } catch (error) {
    if (!(error instanceof WriteError) || !writer.encode || writer.isLossy) throw error;
    // What the format cannot hold at all is an error either way.
    target.afresh(wanted);
    if (target.afresh(present.content).trim() === withLineFeeds(present.encoded.text).trim())
      return undefined;
    const why = writer.edit ? reasonOf(error) : `${format.name} cannot be edited in place`;
    stack.warnOnce(
      `${name} is written afresh, and loses its comments, layout and aliases, because of this: ${why}`,
    );
    return undefined;
  }
}

/** What the included files held when they were loaded is not the main file's to hold. They speak for themselves. */
function leavingIncludedFiles(target: Target, had: Content, wanted: Content): Content {
  const { load, name } = target;
  const included = new Set(load?.layer.files?.slice(1));
  if (!load || included.size === 0 || load.loader?.place?.extensions) return wanted;
  const before = target.contentOf([load]);
  const old = wanted.values().filter(({ origin }) => included.has(origin?.name ?? ""));
  const added = had
    .values()
    .filter(({ origin, steps }) => origin?.name !== name && !before.at(steps) && !wanted.at(steps)?.value);
  return wanted.swapping([...old, ...added].map((found): Swap => [found, had.at(found.steps)]));
}

function withLineBreaksOf(old: string, text: string): string {
  return LINE_BREAK.test(old) ? withLineFeeds(text).replaceAll("\n", lineBreakOf(old)) : text;
}
