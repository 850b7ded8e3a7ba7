import { IniError, isAbsent, readBytes, reasonOf, WriteError } from "@ini/base";
import { fs, paths } from "../system.js";
import { ANY_CODE, ignoring, withDraft } from "./lock.js";

const SAME_OWNER = -1;
const PERMISSION_BITS = 0o7777;

/** How large a file may be, and the suffix of the lock that its own program takes. */
export interface FileRules {
  maxBytes: number | undefined;
  lockSuffix: string | undefined;
}

/** What a file is to hold, and whether a secret is in it. */
export interface NewContent {
  bytes: Uint8Array;
  holdsSecret: boolean;
}

/** Replaces a file, all at once, by what `update` makes of its present bytes. Other writers wait their turn. */
export function updateFile(
  name: string,
  { maxBytes, lockSuffix }: FileRules,
  update: (present?: Uint8Array) => NewContent,
): void {
  try {
    const target = realTarget(paths.resolve(name));
    const before = fs.statSync(target, { throwIfNoEntry: false });
    if (before?.isDirectory()) throw new Error("is a directory, not a file");
    if (before && !before.isFile()) throw new Error("is not a regular file");
    // A rename would get round a read-only file's permissions.
    if (before) fs.accessSync(target, fs.constants.W_OK);
    const programLock = lockSuffix && target + lockSuffix;
    withDraft(target, { mode: before ? 0o600 : 0o666, programLock }, ({ path, descriptor }) => {
      const stats = fs.statSync(target, { throwIfNoEntry: false });
      const present = stats ? readBytes(fs, target, name, maxBytes) : undefined;
      fs.writeFileSync(descriptor, update(present).bytes);
      if (stats) copyAccess(descriptor, stats);
      fs.fsyncSync(descriptor);
      fs.renameSync(path, target);
    });
    syncFolder(paths.dirname(target));
  } catch (cause) {
    if (cause instanceof IniError) throw cause;
    throw new WriteError(`${name}: cannot write: ${reasonOf(cause)}`, { cause });
  }
}

/** Gives an open file this group, owner and mode, as far as the system allows each. */
function copyAccess(
  descriptor: number,
  { uid, gid, mode }: { uid: number; gid: number; mode: number },
): void {
  ignoring(/EPERM|EINVAL|ENOTSUP/, () => fs.fchownSync(descriptor, SAME_OWNER, gid));
  ignoring(/EPERM|EINVAL|ENOTSUP/, () => fs.fchownSync(descriptor, uid, gid));
  ignoring(/EPERM|ENOTSUP/, () => fs.fchmodSync(descriptor, mode & PERMISSION_BITS));
}

/** The file that a path leads to through any symbolic links, whether or not it exists yet. */
function realTarget(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    if (!isAbsent(error)) throw error;
    const folder = fs.realpathSync.native(paths.dirname(path));
    const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    if (isLink) return realTarget(paths.resolve(folder, fs.readlinkSync(path)));
    return paths.join(folder, paths.basename(path));
  }
}

// Makes the rename itself durable, where the system can sync a folder at all.
function syncFolder(folder: string): void {
  ignoring(ANY_CODE, () => {
    const descriptor = fs.openSync(folder, "r");
    ignoring(ANY_CODE, () => fs.fsyncSync(descriptor));
    fs.closeSync(descriptor);
  });
}
