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
    const age = Date.now() - stats.ctimeMs;
    const doubt = forRead && Math.abs(age) < CLOCK_TICK_MS ? " young" : "";
    return `${stats.size === 0 ? "empty" : stats.size} ${stats.ino} ${stats.mtimeMs} ${stats.ctimeMs}${doubt}`;
  } catch {
    return "absent";
  }
}
