// Another program's lock is a file that only one writer can create. Ours is a second name of our draft, which
// is how the next writer tells what a killed one left from a lock that is not ours to remove.

import { codeOf, WriteError } from "@ini/parser/internal";
import { fs } from "../system.js";
import { pause, retryWhileInUse } from "./waiting.js";

const GIVE_UP_MS = 3000;

/** Creates a program's lock, and waits while another has it. */
export function takeLock(lock: string, draft: string): void {
  let container: string | undefined;
  let since = Date.now();
  while (!retryWhileInUse(() => tryToCreate(lock, draft))) {
    // A lock that changes hands is busy, not stuck.
    const stats = retryWhileInUse(() => fs.lstatSync(lock, { throwIfNoEntry: false }));
    const present = stats && `${stats.ino} ${stats.birthtimeMs}`;
    if (present !== container) since = Date.now();
    container = present;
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
