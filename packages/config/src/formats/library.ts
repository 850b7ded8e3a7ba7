import { IniError } from "@ini/parser/internal";
import type { InternalDriver } from "./driver.js";

/** The package that a driver needs. Its age is told by what it can do, since a bundle holds no manifests. */
export interface Library {
  name: string;
  oldest: string;
  isRecent(): boolean;
}

/** A driver that refuses to work with a library that is too old. It looks at first use, and not at import. */
export function requireLibrary(library: Library, driver: InternalDriver): InternalDriver {
  let isRecent = false;
  const check = (): void => {
    isRecent ||= library.isRecent();
    if (isRecent) return;
    const { name, oldest } = library;
    throw new IniError(
      `the ${driver.name} driver needs ${name} ${oldest} or later, and the one installed is older; ` +
        `run: npm install ${name}@latest`,
    );
  };
  const members = Object.entries(driver).map(([name, member]) => {
    if (typeof member !== "function") return [name, member];
    const checked = (...args: unknown[]): unknown => {
      check();
      return member(...args);
    };
    return [name, checked];
  });
  return Object.fromEntries(members);
}
