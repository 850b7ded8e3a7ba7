import { LINE_BREAK, lineBreakOf, ParseError, WriteError, withLineFeeds } from "@ini/parser/internal";
import type { Formats } from "../formats/registry.js";
import type { Stack } from "../store/stack.js";
import { updateFile } from "./atomic.js";
import type { Content, Swap } from "./content.js";
import { textsIn } from "./dump.js";
import { markSaved } from "./save.js";
import { type FileOnDisk, reasonOf, TargetFile } from "./target.js";

/** Writes the merged view, without the environment and flags. A file that was loaded is edited in place. */
export function writeToFile(stack: Stack, formats: Formats, name: string): void {
  const target = new TargetFile(stack, formats, name, stack.options.dumpFormat);
  target.checkRoomForAll();
  const after = target.contentOf(stack.operations);
  let written: Content | undefined;
  updateFile(name, target.rules, (bytes) => {
    const onDisk = bytes && target.load ? readIfValid(target, bytes) : undefined;
    const edited = onDisk && editInPlace(stack, target, onDisk, after);
    const encoded = onDisk?.encoded ?? target.encodingOf(bytes);
    const text = edited?.text ?? withLineBreaksOf(encoded.text, target.printFromScratch(after));
    const newBytes = encoded.encode(text);
    if (target.load) written = edited?.content ?? target.read(newBytes).content;
    return { bytes: newBytes, holdsSecret: !bytes && after.holdsSecret() };
  });
  if (written) markSaved(target, stack.edits, written);
}

/** Returns `undefined` for a file that no longer parses, if its format can be written from scratch. */
function readIfValid(target: TargetFile, bytes: Uint8Array): FileOnDisk | undefined {
  try {
    return target.read(bytes);
  } catch (error) {
    if (!(error instanceof ParseError) || !target.writer.encode) throw error;
    return undefined;
  }
}

/** Returns `undefined` if the file has to be written from scratch, and warns if that loses anything. */
function editInPlace(
  stack: Stack,
  target: TargetFile,
  onDisk: FileOnDisk,
  after: Content,
): ReturnType<TargetFile["edit"]> | undefined {
  const { format, writer, name } = target;
  try {
    return target.edit(onDisk, withoutIncluded(target, onDisk.content, after), textsIn(stack, format));
  } catch (error) {
    if (!(error instanceof WriteError) || !writer.encode || writer.isLossy) throw error;
    // This throws if the format cannot hold the content at all.
    target.printFromScratch(after);
    if (target.printFromScratch(onDisk.content).trim() === withLineFeeds(onDisk.encoded.text).trim())
      return undefined;
    const why = writer.edit ? reasonOf(error) : `${format.name} cannot be edited in place`;
    stack.warnOnce(
      `${name} is written afresh, and loses its comments, layout and aliases, because of this: ${why}`,
    );
    return undefined;
  }
}

/** Keeps the values of included files from being copied into the main file, or removed through it. */
function withoutIncluded(target: TargetFile, before: Content, after: Content): Content {
  const { load, name } = target;
  const included = new Set(load?.layer.files?.slice(1));
  if (!load || included.size === 0 || load.loader?.location?.extensions) return after;
  const asLoaded = target.contentOf([load]);
  const old = after.values().filter(({ origin }) => included.has(origin?.name ?? ""));
  const added = before
    .values()
    .filter(
      ({ origin, segments }) =>
        origin?.name !== name && !asLoaded.at(segments) && !after.at(segments)?.hasValue,
    );
  return after.swapping([...old, ...added].map((node): Swap => [node, before.at(node.segments)]));
}

function withLineBreaksOf(old: string, text: string): string {
  return LINE_BREAK.test(old) ? withLineFeeds(text).replaceAll("\n", lineBreakOf(old)) : text;
}
