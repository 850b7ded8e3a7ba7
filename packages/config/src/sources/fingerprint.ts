import { fs } from "../system.js";

/** Matches the fingerprint of a missing or empty file. */
export const MISSING_OR_EMPTY = /^(absent|empty)/;

// File timestamps are this coarse, so a write just after a read may leave the same fingerprint.
const CLOCK_TICK_MS = 20;

/** A string that changes whenever the file or folder at a path changes. */
export function fingerprintOf(path: string): string {
  return fingerprintWith(path, "");
}

/** The fingerprint of a file that is about to be read. If the file has only just changed, it matches no later one. */
export function fingerprintForRead(path: string): string {
  return fingerprintWith(path, " young");
}

/** Whether a change was atomic: the file has a new inode, as after a rename, or the path is a folder. */
export function isReplaced(before: string, after: string): boolean {
  return after.startsWith("folder") || before.split(" ")[1] !== after.split(" ")[1];
}

function fingerprintWith(path: string, recentSuffix: string): string {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats) return "absent";
    if (stats.isDirectory()) return `folder ${fs.readdirSync(path).join("/")}`;
    const size = stats.size === 0 ? "empty" : stats.size;
    const fingerprint = `${size} ${stats.ino} ${stats.mtimeMs} ${stats.ctimeMs}`;
    const isRecent = Math.abs(Date.now() - stats.ctimeMs) < CLOCK_TICK_MS;
    return isRecent ? fingerprint + recentSuffix : fingerprint;
  } catch {
    return "absent";
  }
}
