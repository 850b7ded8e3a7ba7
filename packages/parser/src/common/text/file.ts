import { getOwn } from "../records.js";
import { IniError, messageOf, SourceError } from "../report/errors.js";
import { checkSize } from "../report/limits.js";

/** The part of `node:fs` that reading needs. It is passed in, so that this package imports nothing. */
export interface FileSystem {
  openSync(path: string, flags: string): number;
  fstatSync(descriptor: number): { size: number };
  readSync(descriptor: number, into: Uint8Array, offset: number, length: number, position: null): number;
  closeSync(descriptor: number): void;
}

const FIRST_READ = 4096;
const REASONS = {
  ENOENT: "no such file or directory",
  EISDIR: "is a directory, not a file",
  ENOTDIR: "not a directory",
  EACCES: "permission denied",
  EPERM: "permission denied",
  ELOOP: "too many symbolic links",
  ENOSPC: "no space left on the device",
};

/** The `code` of a system error. */
export function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code);
}

/** Why a file operation failed, in plain words. */
export function reasonOf(error: unknown): string {
  return getOwn(REASONS, codeOf(error)) ?? messageOf(error);
}

/** Whether a system error says that a path does not exist. */
export function isAbsent(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR"].includes(codeOf(error));
}

/** The error for a source that could not be read. Our own errors pass through. */
export function cannotRead(name: string, cause: unknown): IniError {
  if (cause instanceof IniError) return cause;
  return new SourceError(`${name}: cannot read: ${reasonOf(cause)}`, { cause });
}

/** Reads a whole file, pipe or device, and stops at `maxBytes` even if it never ends. */
export function readBytes(fs: FileSystem, path: string, name: string, maxBytes?: number): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, "r");
    const { size } = fs.fstatSync(descriptor);
    checkSize(size, name, maxBytes);
    let bytes = new Uint8Array(size + FIRST_READ);
    let length = 0;
    for (;;) {
      const count = fs.readSync(descriptor, bytes, length, bytes.length - length, null);
      if (count === 0) return bytes.subarray(0, length);
      length += count;
      checkSize(length, name, maxBytes);
      if (length < bytes.length) continue;
      const larger = new Uint8Array(length * 2);
      larger.set(bytes);
      bytes = larger;
    }
  } catch (cause) {
    throw cannotRead(name, cause);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
