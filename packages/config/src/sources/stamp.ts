import { fs } from "../system.js";

/** The stamp of a path at which there is nothing to read: no file, or an empty one. */
export const VACANT = /^(absent|empty)/;

// File times tick this slowly, so a write just after a read may leave the same stamp.
const CLOCK_TICK_MS = 20;

/** Text that changes whenever what is at a path does. If `forRead`, one too young to trust matches no other. */
export function stampOf(path: string, forRead = false): string {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats) return "absent";
    if (stats.isDirectory()) return `folder ${fs.readdirSync(path).join("/")}`;
    const size = stats.size === 0 ? "empty" : stats.size;
    const stamp = `${size} ${stats.ino} ${stats.mtimeMs} ${stats.ctimeMs}`;
    const isYoung = Math.abs(Date.now() - stats.ctimeMs) < CLOCK_TICK_MS;
    return forRead && isYoung ? `${stamp} young` : stamp;
  } catch {
    return "absent";
  }
}
