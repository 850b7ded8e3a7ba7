import { fs, paths } from "../system.js";
import { ANY_CODE, ignoring } from "./access.js";
import { hasNoPlaceForLock, withDraft } from "./lock.js";

/** A file's bytes before and after a write. */
export interface Rewrite {
  before: Uint8Array;
  after: Uint8Array;
}

/** Writes in place to a file that cannot be replaced by a rename. `plan` is called while the lock is held. */
export function overwrite(target: string, plan: () => Rewrite): void {
  // Not every writer can create a lock beside such a file, and each may have it mounted under another name.
  const { dev, ino } = fs.statSync(target, { bigint: true });
  const lockTarget = paths.join(process.getBuiltinModule("node:os").tmpdir(), `ini-${dev}-${ino}`);
  try {
    withDraft(lockTarget, undefined, () => rewrite(target, plan()));
  } catch (error) {
    if (!hasNoPlaceForLock(error)) throw error;
    rewrite(target, plan());
  }
}

function rewrite(target: string, { before, after }: Rewrite): void {
  const descriptor = fs.openSync(target, "r+");
  try {
    // The bytes past the old end are written first, so that a full disk fails before any old byte is overwritten.
    writeAt(descriptor, after.subarray(before.length), before.length);
    writeAt(descriptor, after.subarray(0, before.length), 0);
    fs.ftruncateSync(descriptor, after.length);
    fs.fsyncSync(descriptor);
  } catch (error) {
    ignoring(ANY_CODE, () => fs.ftruncateSync(descriptor, before.length));
    ignoring(ANY_CODE, () => writeAt(descriptor, before, 0));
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
