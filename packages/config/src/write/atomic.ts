import { codeOf, IniError, isAbsent, readBytes, reasonOf, WriteError } from "@ini/parser/internal";
import { fs, paths } from "../system.js";
import { ANY_CODE, copyAccess, giveUsualMode, ignoring } from "./access.js";
import { hasNoPlaceForLock, withDraft } from "./lock.js";
import { overwrite } from "./overwrite.js";
import { mayBeInUse, retryWhileInUse } from "./waiting.js";

const FOLDER_DENIED = "its folder does not let this user replace it";
const MOUNTED = "it is a mount point";
const IN_USE =
  "another program has it open, or this user may not replace it; close that program and try again";

/** How large a file may be, the suffix of the lock that its own program takes, and where warnings go. */
export interface FileRules {
  maxBytes: number | undefined;
  lockSuffix: string | undefined;
  /** Gets the warning that a write was not atomic. */
  warn(message: string): void;
}

/** The bytes to write, and whether they contain a secret. */
export interface NewContent {
  bytes: Uint8Array;
  holdsSecret: boolean;
}

/** A dry run of `updateFile`: it throws if the file is not writable or `update` fails, and writes nothing. */
export function checkUpdate(
  name: string,
  { maxBytes }: FileRules,
  update: (existing?: Uint8Array) => NewContent,
): void {
  try {
    const exists = fs.existsSync(name);
    if (exists) fs.accessSync(name, fs.constants.W_OK);
    update(exists ? readBytes(fs, name, name, maxBytes) : undefined);
  } catch (cause) {
    if (cause instanceof IniError) throw cause;
    throw new WriteError(`${name}: cannot write: ${reasonOf(cause)}`, { cause });
  }
}

/** Creates a file's missing parent folders, and returns whether any were missing. */
export function makeFolderFor(name: string): boolean {
  try {
    return fs.mkdirSync(paths.dirname(paths.resolve(name)), { recursive: true }) !== undefined;
  } catch (cause) {
    throw new WriteError(`${name}: cannot make its folder: ${reasonOf(cause)}`, { cause });
  }
}

/** Atomically replaces a file with the result of `update`, which gets its current bytes. Other writers wait for the lock. */
export function updateFile(
  name: string,
  { maxBytes, lockSuffix, warn }: FileRules,
  update: (existing?: Uint8Array) => NewContent,
): void {
  try {
    const target = retryWhileInUse(() => realTarget(paths.resolve(name)));
    const stat = () => retryWhileInUse(() => fs.statSync(target, { throwIfNoEntry: false }));
    const oldStats = stat();
    if (oldStats?.isDirectory()) throw new Error("is a directory, not a file");
    if (oldStats && !oldStats.isFile()) throw new Error("is not a regular file");
    // A rename would bypass a read-only file's permissions.
    if (oldStats) fs.accessSync(target, fs.constants.W_OK);
    const read = (): Uint8Array => retryWhileInUse(() => readBytes(fs, target, name, maxBytes));
    const writeInPlace = (why: string): void => {
      overwrite(target, () => {
        const before = read();
        return { before, after: update(before).bytes };
      });
      const hint = why === MOUNTED ? "mount its folder instead" : "keep it in a folder of this user's";
      warn(`${name}: written in place, which is not atomic, because ${why}; ${hint}`);
    };
    try {
      withDraft(target, lockSuffix && target + lockSuffix, ({ path, descriptor }) => {
        const stats = stat();
        const { bytes, holdsSecret } = update(stats && read());
        fs.writeFileSync(descriptor, bytes);
        if (stats) copyAccess(descriptor, stats);
        else if (!holdsSecret) giveUsualMode(descriptor, `${path}.mode`);
        fs.fsyncSync(descriptor);
        try {
          retryWhileInUse(() => fs.renameSync(path, target));
        } catch (error) {
          if (mayBeInUse(error)) throw new WriteError(`${name}: cannot write: ${IN_USE}`, { cause: error });
          if (!stats || !/EBUSY|EXDEV|EPERM/.test(codeOf(error)) || process.platform === "win32") throw error;
          writeInPlace(codeOf(error) === "EPERM" ? FOLDER_DENIED : MOUNTED);
        }
      });
    } catch (error) {
      if (!oldStats || !hasNoPlaceForLock(error)) throw error;
      writeInPlace(FOLDER_DENIED);
    }
    syncFolder(paths.dirname(target));
  } catch (cause) {
    if (cause instanceof IniError) throw cause;
    throw new WriteError(`${name}: cannot write: ${reasonOf(cause)}`, { cause });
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
