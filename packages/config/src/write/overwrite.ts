import { fs, paths } from "../system.js";
import { ANY_CODE, ignoring } from "./access.js";
import { hasNoPlaceForLock, withDraft } from "./lock.js";

/** What a file holds, and what it is to hold. */
export interface Rewrite {
  existing: Uint8Array;
  after: Uint8Array;
}

/** Writes into a file that cannot be replaced. `plan` is called when it is this writer's turn. */
export function overwrite(target: string, plan: () => Rewrite): void {
  // Not every writer can create a lock beside such a file, and each may have it mounted under another name.
  const { dev, ino } = fs.statSync(target, { bigint: true });
  const standIn = paths.join(process.getBuiltinModule("node:os").tmpdir(), `ini-${dev}-${ino}`);
  try {
    withDraft(standIn, undefined, () => rewrite(target, plan()));
  } catch (error) {
    if (!hasNoPlaceForLock(error)) throw error;
    rewrite(target, plan());
  }
}

function rewrite(target: string, { existing, after }: Rewrite): void {
  const descriptor = fs.openSync(target, "r+");
  try {
    // What lies past the old end goes first, so that a full disk shows before an old byte is lost.
    writeAt(descriptor, after.subarray(existing.length), existing.length);
    writeAt(descriptor, after.subarray(0, existing.length), 0);
    fs.ftruncateSync(descriptor, after.length);
    fs.fsyncSync(descriptor);
  } catch (error) {
    ignoring(ANY_CODE, () => fs.ftruncateSync(descriptor, existing.length));
    ignoring(ANY_CODE, () => writeAt(descriptor, existing, 0));
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

function writeAt(descriptor: number, bytes: Uint8Array, position: number): void {
  let done = 0;
  while (done < bytes.length)
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
}
