import { statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileTypeOf, rulesOf, updateFile } from "@ini/config/internal";
import { caution } from "../../output.js";

const OPEN_STREAM = /^\/dev\/(?:stdout$|stderr$|fd\/)/;

/** Writes a file all at once. A device or a pipe, which has no text to lose, is only written to. */
export function writeOut(name: string, text: string, { holdsSecret }: { holdsSecret: boolean }): void {
  const stats = statSync(name, { throwIfNoEntry: false });
  if (OPEN_STREAM.test(name) || stats?.isFIFO() || stats?.isCharacterDevice()) {
    writeFileSync(name, text);
    return;
  }
  const { lockSuffix } = rulesOf(fileTypeOf(resolve(name)).options);
  const rules = { maxBytes: undefined, lockSuffix, warn: caution };
  updateFile(name, rules, () => ({ bytes: Buffer.from(text), holdsSecret }));
}
