// A program such as git locks a file by creating a lock file. We create that as a hard link to our draft, so the next
// writer can tell a lock that one of our killed writers left behind from a lock that it must not remove.

import { codeOf, WriteError } from "@ini/parser/internal";
import { fs } from "../system.js";
import { pause, retryWhileInUse } from "./waiting.js";

const GIVE_UP_MS = 3000;

/** Creates a program's lock, and waits while another has it. */
export function takeLock(lock: string, draft: string): void {
  let lastLockId: string | undefined;
  let since = Date.now();
  while (!retryWhileInUse(() => tryToCreate(lock, draft))) {
    // A lock that changes hands is busy, not stuck.
    const stats = retryWhileInUse(() => fs.lstatSync(lock, { throwIfNoEntry: false }));
    const lockId = stats && `${stats.ino} ${stats.birthtimeMs}`;
    if (lockId !== lastLockId) since = Date.now();
    lastLockId = lockId;
    if (Date.now() - since > GIVE_UP_MS) {
      throw new WriteError(
        `${lock}: another program has held this lock for ${GIVE_UP_MS / 1000} s; if none is running, remove it`,
      );
    }
    pause();
  }
}

/** Whether a program's lock was taken with this draft. */
export function isLockOf(lock: string, draft: string): boolean {
  const taken = fs.lstatSync(lock, { bigint: true, throwIfNoEntry: false });
  return taken !== undefined && taken.nlink > 1n && taken.ino === fs.lstatSync(draft, { bigint: true }).ino;
}

function tryToCreate(lock: string, draft: string): boolean {
  try {
    try {
      fs.linkSync(draft, lock);
    } catch (error) {
      // Some file systems have no hard links.
      if (/EEXIST|ENOENT/.test(codeOf(error))) throw error;
      fs.closeSync(fs.openSync(lock, "wx"));
    }
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
    return false;
  }
}
