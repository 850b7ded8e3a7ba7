import { codeOf, WriteError } from "@ini/parser/internal";
import { fs, paths } from "../system.js";
import { ANY_CODE, copyAccess, ignoring } from "./access.js";
import { isLockOf, takeLock } from "./program-lock.js";
import { mayBeInUse, pause, retryWhileInUse } from "./waiting.js";

// The lock is a folder beside the file. A writer creates a draft of its own in it, and holds the lock if it then
// finds no other there. Renaming the draft over the file both commits and unlocks. A dead writer's draft is
// removed by its unique name, so no live lock is ever taken by mistake; and a writer that was only slow, whose
// draft is gone, cannot commit.

const STALE_MS = 5000;
const GIVE_UP_MS = 60_000;
const OWNER_ONLY = 0o600;
const OWNER_ALL = 0o700;
const DRAFT_NAME = /^\d+@.*@/;
const DENIED = /EACCES|EPERM/;

/** A file that its writer alone may rename over the target. No one else can read it. */
export interface LockedDraft {
  path: string;
  descriptor: number;
}

/**
 * Calls `write` with a draft while no other process holds one for this file, and leaves nothing behind.
 * `programLock` is the path of the lock that the file's own program takes, if it has one.
 */
export function withDraft(
  target: string,
  programLock: string | undefined,
  write: (draft: LockedDraft) => void,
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
    ignoring(/EEXIST/, () => createShared(folder));
    try {
      if (hasLiveDraft(folder, host, programLock)) continue;
      descriptor = fs.openSync(path, "wx", OWNER_ONLY);
      if (fs.readdirSync(folder).length > 1) continue;
      if (programLock) takeLock(programLock, path);
      heldLock = programLock;
      write({ path, descriptor });
      return;
    } catch (error) {
      const isDenied = descriptor === undefined && (DENIED.test(codeOf(error)) || mayBeInUse(error));
      // The last writer removed the folder, or another writer removed this draft as stale.
      const isGone = codeOf(error) === "ENOENT" && !fs.existsSync(path);
      if (isDenied) clearIfStale(folder);
      else if (!isGone) throw error;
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

/** Whether `withDraft` failed because no lock can be created in that folder. */
export function hasNoPlaceForLock(error: unknown): boolean {
  const { syscall } = Object(error) as NodeJS.ErrnoException;
  return syscall === "mkdir" && /EACCES|EPERM|EROFS|ENOENT/.test(codeOf(error));
}

/** Creates the lock folder with its parent's owner and mode, so that everyone who can write there can use and remove it. */
function createShared(folder: string): void {
  retryWhileInUse(() => fs.mkdirSync(folder));
  ignoring(ANY_CODE, () => {
    const { uid, gid, mode } = fs.statSync(paths.dirname(folder));
    const descriptor = fs.openSync(folder, fs.constants.O_DIRECTORY | fs.constants.O_NOFOLLOW);
    ignoring(ANY_CODE, () => copyAccess(descriptor, { uid, gid, mode: mode | OWNER_ALL }));
    fs.closeSync(descriptor);
  });
}

/** Removes a stale lock folder that this user cannot enter, or throws an error that says how to remove it. */
function clearIfStale(folder: string): void {
  const stats = retryWhileInUse(() => fs.lstatSync(folder, { throwIfNoEntry: false }));
  if (!stats || Math.abs(Date.now() - stats.mtimeMs) <= STALE_MS) return;
  try {
    ignoring(/ENOENT/, () => fs.rmdirSync(folder));
  } catch (cause) {
    const hint = "if no writer is running, remove that folder as its owner or as root";
    throw new WriteError(`${folder}: another user left this lock, and this one may not clear it; ${hint}`, {
      cause,
    });
  }
}

/** Removes the drafts of dead writers, and returns whether a live writer's draft remains. */
function hasLiveDraft(folder: string, host: string, programLock: string | undefined): boolean {
  return fs.readdirSync(folder).some((name) => {
    const path = paths.join(folder, name);
    if (!DRAFT_NAME.test(name)) throw new WriteError(`${path}: this is in the way of a lock; remove it`);
    const [pid, owner] = name.split("@");
    const age = Math.abs(Date.now() - fs.lstatSync(path).mtimeMs);
    const isDead = owner === host && !isRunning(Number(pid));
    if (!isDead && age <= STALE_MS) return true;
    // A slow writer frees the program's lock itself. If several writers get here, only one can remove the draft and continue.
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
