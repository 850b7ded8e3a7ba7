import { EncodedText, LINE_BREAK, lineBreakOf, withLineFeeds } from "@ini/base";
import type { Formats } from "../formats/registry.js";
import type { Stack } from "../store/stack.js";
import { paths } from "../system.js";
import { type FileRules, updateFile } from "./atomic.js";
import { dump } from "./dump.js";
import { Target } from "./target.js";

/** Writes the merged view, less the environment and flags. */
export function writeToFile(stack: Stack, formats: Formats, name: string): void {
  const target = new Target(stack, formats, name, stack.settings.dumpFormat);
  const { format, options } = target;
  const tree = stack.build(stack.steps, { durable: true });
  updateFile(name, rulesOf(target), (present) => {
    if (present && target.wasLoaded && format.edit)
      return { bytes: target.edit(present, () => tree, stack.textsIn(format.name)), holdsSecret: false };
    const text = dump(stack, tree, target);
    const old = new EncodedText(present ?? "", options);
    if (!LINE_BREAK.test(old.text)) return { bytes: old.encode(text), holdsSecret: false };
    return {
      bytes: old.encode(withLineFeeds(text).replaceAll("\n", lineBreakOf(old.text))),
      holdsSecret: false,
    };
  });
}

/** Applies the edits that this file has not had yet to it, as it now is on disk. */
export function save(stack: Stack, formats: Formats, name: string): void {
  const target = new Target(stack, formats, name, "ini");
  const path = paths.resolve(name);
  const { edits } = stack;
  updateFile(name, rulesOf(target), (present) => {
    // Applying an edit twice would undo what another process has saved since.
    const unsaved = edits.filter((step) => !present || !step.savedTo.has(path));
    return {
      bytes: target.edit(present, (own) => stack.build([{ layer: own }, ...unsaved], { durable: true })),
      holdsSecret: false,
    };
  });
  for (const step of edits) step.savedTo.add(path);
}

function rulesOf({ format, options }: Target): FileRules {
  return { maxBytes: options.maxBytes, lockSuffix: format.traits(options).lockSuffix };
}
