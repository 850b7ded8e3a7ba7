import { IniError } from "@ini/parser/internal";
import type { InternalDriver } from "./driver.js";

/** A package that a driver needs. `isRecent` tests for a feature, since a bundle has no package.json to read. */
export interface Library {
  name: string;
  oldest: string;
  isRecent(): boolean;
}

/** Wraps a driver so that it throws if its library is too old. The check runs at first use, not at import. */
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
