import { codeOf } from "@ini/parser/internal";
import { fs } from "../system.js";

const SAME_OWNER = -1;
const PERMISSION_BITS = 0o7777;

/** Makes `ignoring` ignore every error. */
export const ANY_CODE = /./;

/** Runs a file operation, and ignores errors whose code matches. */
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

/** Gives an open file the default mode for new files, which is found by creating one at the unused path `probe`. */
export function giveUsualMode(descriptor: number, probe: string): void {
  fs.writeFileSync(probe, "", { flag: "wx" });
  const { mode } = fs.statSync(probe);
  fs.unlinkSync(probe);
  ignoring(/EPERM|ENOTSUP/, () => fs.fchmodSync(descriptor, mode & PERMISSION_BITS));
}
