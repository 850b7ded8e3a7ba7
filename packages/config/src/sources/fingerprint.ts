import { fs } from "../system.js";

/** The stamp of a path at which there is nothing to read: no file, or an empty one. */
export const VACANT = /^(absent|empty)/;

// File times tick this slowly, so a write just after a read may leave the same stamp.
const CLOCK_TICK_MS = 20;

/** Text that changes whenever what is at a path does. */
export function fingerprintOf(path: string): string {
  return fingerprintWith(path, "");
}

/** The stamp of a file that is about to be read. One that is too young to trust matches no other. */
export function fingerprintForRead(path: string): string {
  return fingerprintWith(path, " young");
}

/** Whether two stamps are of different files, as after a rename, or of a folder, whose entries never change by halves. */
export function isReplaced(before: string, after: string): boolean {
  return after.startsWith("folder") || before.split(" ")[1] !== after.split(" ")[1];
}

function fingerprintWith(path: string, ifYoung: string): string {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats) return "absent";
    if (stats.isDirectory()) return `folder ${fs.readdirSync(path).join("/")}`;
    const size = stats.size === 0 ? "empty" : stats.size;
    const fingerprint = `${size} ${stats.ino} ${stats.mtimeMs} ${stats.ctimeMs}`;
    const isYoung = Math.abs(Date.now() - stats.ctimeMs) < CLOCK_TICK_MS;
    return isYoung ? fingerprint + ifYoung : fingerprint;
  } catch {
    return "absent";
  }
}
