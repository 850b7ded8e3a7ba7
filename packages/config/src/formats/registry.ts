import { quote } from "@ini/parser/internal";
import type { ResolvedOptions } from "../options.js";
import type { Driver } from "./driver.js";
import { driverFormat } from "./driver-format.js";
import { env } from "./env/index.js";
import { extensionOf, fileTypeOf, stripCopySuffix, typeNamed } from "./file-types.js";
import type { Format } from "./format.js";
import { ini } from "./ini/index.js";
import { json } from "./json/index.js";

/** Creates the error for a format that is unknown or whose driver is not added. */
export type ErrorFactory = (problem: string) => Error;

/** A file's format, and the options that it is read and written with. */
export interface FormatWithOptions {
  format: Format;
  options: ResolvedOptions;
}

const BUILT_IN: Record<string, Format> = { ini, env, json };

/** The formats that one configuration knows. */
export class Formats {
  /** The drivers that were added, by name and extension. */
  readonly #byName = new Map<string, Format>();

  add(given: Driver | { default: Driver }): void {
    // `require` and `import *` give the module, whose default is the driver.
    const driver = (given as { default?: Driver })?.default ?? (given as Driver);
    if (typeof driver?.decode !== "function" || !driver.name || !Array.isArray(driver.extensions)) {
      throw new TypeError(
        "a driver is { name, extensions, decode(text), encode?(data), edit?(text, changes) }",
      );
    }
    const format = driverFormat(driver);
    for (const name of [driver.name, ...driver.extensions]) this.#byName.set(normalize(name), format);
  }

  /** Whether a name is that of a format, added or not. */
  knows(name: string): boolean {
    return this.#byName.has(normalize(name)) || typeNamed(normalize(name)) !== undefined;
  }

  /** The format with this name or extension. */
  named(name: string, fail: ErrorFactory): Format {
    const format = this.#byName.get(normalize(name));
    if (format) return format;
    const type = typeNamed(normalize(name));
    const builtIn = type && BUILT_IN[type.format];
    if (builtIn) return builtIn;
    if (!type) throw fail(`unknown format ${quote(name)}; add a driver for it with addDriver`);
    const library = type.driver?.library;
    const hint = library ? `install "${library}", then add` : "add";
    const lines = `import ${type.format} from "@ini/config/${type.format}";\n  ini.addDriver(${type.format});`;
    throw fail(`the ${type.format} driver is not added; ${hint}:\n  ${lines}`);
  }

  /** Chooses the format for an absolute path: the `named` one, or else the one that the path implies, or else `fallback`. */
  forFile(
    path: string,
    options: ResolvedOptions,
    choice: { named: string | undefined; fallback: string },
    fail: ErrorFactory,
  ): FormatWithOptions & { isGuess: boolean } {
    const extension = extensionOf(stripCopySuffix(path));
    // Matching well-known file names is slow, and matters only for INI.
    const isOther = choice.named !== undefined && this.named(choice.named, fail).name !== "ini";
    const known = isOther ? { format: undefined, options: {} } : fileTypeOf(path);
    const byPath = [extensionOf(path), extension].find((each) => this.#byName.has(each)) ?? known.format;
    return {
      isGuess: (choice.named ?? byPath) === undefined,
      format: this.named(choice.named ?? byPath ?? choice.fallback, fail),
      // A known file's rules belong to its dialect, so they are all ignored if the caller names a dialect.
      options: options.dialect ? options : { ...known.options, ...options },
    };
  }
}

function normalize(name: string): string {
  return name.replace(/^\./, "").toLowerCase();
}
