import { IniError, isAbsent, readBytes, reasonOf, WriteError } from "@ini/base";
import { fs, paths } from "../system.js";
import { ignoring, withDraft } from "./lock.js";

/** Replaces a file, all at once, by what `update` makes of its present bytes. Other writers wait their turn. */
export function updateFile(
  name: string,
  maxBytes: number | undefined,
  update: (present?: Uint8Array) => Uint8Array,
): void {
  try {
    const target = realTarget(paths.resolve(name));
    const stat = (): ReturnType<typeof fs.statSync> => fs.statSync(target, { throwIfNoEntry: false });
    const before = stat();
    if (before && !before.isFile())
      throw new Error(before.isDirectory() ? "is a directory, not a file" : "is not a regular file");
    // A rename would get round a read-only file's permissions.
    if (before) fs.accessSync(target, fs.constants.W_OK);
    withDraft(target, before ? 0o600 : 0o666, ({ path, descriptor }) => {
      const stats = stat();
      fs.writeFileSync(descriptor, update(stats && readBytes(fs, target, name, maxBytes)));
      if (stats) {
        const [uid, gid] = [Number(stats.uid), Number(stats.gid)];
        for (const owner of [-1, uid])
          ignoring(/EPERM|EINVAL|ENOTSUP/, () => fs.fchownSync(descriptor, owner, gid));
        ignoring(/EPERM|ENOTSUP/, () => fs.fchmodSync(descriptor, Number(stats.mode) & 0o7777));
      }
      fs.fsyncSync(descriptor);
      fs.renameSync(path, target);
    });
    syncFolder(paths.dirname(target));
  } catch (cause) {
    throw cause instanceof IniError
      ? cause
      : new WriteError(`${name}: cannot write: ${reasonOf(cause)}`, { cause });
  }
}

/** The file that a path leads to through any symbolic links, whether or not it exists yet. */
function realTarget(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    if (!isAbsent(error)) throw error;
    const folder = fs.realpathSync.native(paths.dirname(path));
    const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink
      ? realTarget(paths.resolve(folder, fs.readlinkSync(path)))
      : paths.join(folder, paths.basename(path));
  }
}

// Makes the rename itself durable, where the system can sync a folder at all.
function syncFolder(folder: string): void {
  ignoring(/./, () => {
    const descriptor = fs.openSync(folder, "r");
    ignoring(/./, () => fs.fsyncSync(descriptor));
    fs.closeSync(descriptor);
  });
}
