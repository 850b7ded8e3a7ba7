import { codeOf } from "@ini/parser/internal";
import { fs } from "../system.js";

const SAME_OWNER = -1;
const PERMISSION_BITS = 0o7777;

/** For `ignoring`: every failure. */
export const ANY_CODE = /./;

/** Runs a file operation whose failure with one of these codes does not matter. */
export function ignoring(codes: RegExp, operation: () => void): void {
  try {
    operation();
  } catch (error) {
    if (!codes.test(codeOf(error))) throw error;
  }
}

/** Gives an open file this group, owner and mode, as far as the system allows each. */
export function copyAccess(
  descriptor: number,
  { uid, gid, mode }: { uid: number; gid: number; mode: number },
): void {
  ignoring(/EPERM|EINVAL|ENOTSUP/, () => fs.fchownSync(descriptor, SAME_OWNER, gid));
  ignoring(/EPERM|EINVAL|ENOTSUP/, () => fs.fchownSync(descriptor, uid, gid));
  ignoring(/EPERM|ENOTSUP/, () => fs.fchmodSync(descriptor, mode & PERMISSION_BITS));
}

/** Gives an open file the mode that a new one gets, which only creating one at the free path `probe` can tell. */
export function giveUsualMode(descriptor: number, probe: string): void {
  fs.writeFileSync(probe, "", { flag: "wx" });
  const { mode } = fs.statSync(probe);
  fs.unlinkSync(probe);
  ignoring(/EPERM|ENOTSUP/, () => fs.fchmodSync(descriptor, mode & PERMISSION_BITS));
}
