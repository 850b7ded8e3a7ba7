// Node's own modules come from `getBuiltinModule`. An import would be built as a `require`, which fails once an
// application has bundled this package into an ES module.

/** `node:fs`. */
export const fs = process.getBuiltinModule("node:fs");
/** `node:path`. */
export const paths = process.getBuiltinModule("node:path");
/** `fetch` as it was when this package was loaded. */
export const fetchAtBoot = globalThis.fetch;

/** A path with its symbolic links followed, or as it is if that fails. */
export function realPath(path: string): string {
  try {
    return fs.realpathSync(path);
  } catch {
    return path;
  }
}

/** Whether bytes are text in UTF-8. ASCII in UTF-16 is valid UTF-8 too, but for its zeros. */
export function isUtf8(bytes: Uint8Array): boolean {
  return !bytes.includes(0) && process.getBuiltinModule("node:buffer").isUtf8(bytes);
}
