import { codeOf, WriteError } from "@ini/base";
import { fs, paths } from "../system.js";
import { isLockOf, takeLock } from "./program-lock.js";

// The lock is a folder beside the file. A writer creates a draft of its own in it, and holds the lock if it then
// finds no other there. Renaming the draft over the file both commits and unlocks. A dead writer's draft is
// removed by its unique name, so no live lock is ever taken by mistake; and a writer that was only slow, whose
// draft is gone, cannot commit.

const STALE_MS = 5000;
const GIVE_UP_MS = 60_000;
const LONGEST_PAUSE_MS = 30;

/** For `ignoring`: every failure. */
export const ANY_CODE = /./;

/** A file that its writer alone may rename over the target. */
export interface Draft {
  path: string;
  descriptor: number;
}

/** The mode of a draft, and the path of the lock that the file's own program takes, if it has one. */
export interface DraftOptions {
  mode: number;
  programLock: string | undefined;
}

/** Calls `write` with a draft while no other process holds one for this file, and leaves nothing behind. */
export function withDraft(
  target: string,
  { mode, programLock }: DraftOptions,
  write: (draft: Draft) => void,
): void {
  // The names are cut to stay within what a file system allows.
  const folder = paths.join(paths.dirname(target), `.${paths.basename(target).slice(0, 200)}.lock`);
  const host = encodeURIComponent(process.getBuiltinModule("node:os").hostname()).slice(0, 100);
  const deadline = Date.now() + GIVE_UP_MS;
  while (Date.now() < deadline) {
    const unique = Math.random().toString(36).slice(2);
    const path = paths.join(folder, `${process.pid}@${host}@${unique}`);
    let descriptor: number | undefined;
    let heldLock: string | undefined;
    ignoring(/EEXIST/, () => fs.mkdirSync(folder));
    try {
      if (hasLiveDraft(folder, host, programLock)) continue;
      descriptor = fs.openSync(path, "wx", mode);
      if (fs.readdirSync(folder).length > 1) continue;
      if (programLock) takeLock(programLock, path, pause);
      heldLock = programLock;
      write({ path, descriptor });
      return;
    } catch (error) {
      // The folder went with its last holder, or the draft was taken for stale.
      if (codeOf(error) !== "ENOENT" || fs.existsSync(path)) throw error;
    } finally {
      ignoring(ANY_CODE, () => heldLock && fs.unlinkSync(heldLock));
      if (descriptor !== undefined) fs.closeSync(descriptor);
      ignoring(ANY_CODE, () => fs.unlinkSync(path));
      ignoring(ANY_CODE, () => fs.rmdirSync(folder));
      if (fs.existsSync(folder)) pause();
    }
  }
  throw new WriteError(`${target}: other writers held ${folder} for ${GIVE_UP_MS / 1000} s`);
}

/** Runs a file operation whose failure with one of these codes does not matter. */
export function ignoring(codes: RegExp, operation: () => void): void {
  try {
    operation();
  } catch (error) {
    if (!codes.test(codeOf(error))) throw error;
  }
}

/** Removes the drafts of dead writers, and says whether another is left. */
function hasLiveDraft(folder: string, host: string, programLock: string | undefined): boolean {
  return fs.readdirSync(folder).some((name) => {
    const path = paths.join(folder, name);
    const [pid, owner] = name.split("@");
    const age = Math.abs(Date.now() - fs.lstatSync(path).mtimeMs);
    const isDead = owner === host && !isRunning(Number(pid));
    if (!isDead && age <= STALE_MS) return true;
    // A writer that is only slow frees the program's lock itself. Of rivals, only one can remove the draft and go on.
    const leftItsLock = isDead && programLock && isLockOf(programLock, path);
    fs.unlinkSync(path);
    if (leftItsLock) fs.unlinkSync(programLock);
    return false;
  });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

/** Blocks for a random time, so that rival writers fall out of step. */
function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1 + Math.random() * LONGEST_PAUSE_MS);
}
