import { getOwn, quote } from "@ini/base";
import { paths } from "../system.js";
import type { Driver } from "./driver.js";
import { json } from "./json.js";

/** A format: INI, which has no driver because it carries more than data, or a driver. */
export type Format = "ini" | Driver;

/** The drivers that ship on their own subpaths, by name and extension, and the libraries that they need. */
const OPTIONAL: Record<string, [driver: string, library?: string]> = {
  json5: ["json5", "json5"],
  yaml: ["yaml", "yaml"],
  yml: ["yaml", "yaml"],
  toml: ["toml", "smol-toml"],
  properties: ["properties", "dot-properties"],
  hcl: ["hcl"],
  tfvars: ["hcl"],
};

/** The formats that one configuration knows. */
export class Formats {
  readonly #byName = new Map<string, Format>([["ini", "ini"]]);

  constructor() {
    this.add(json);
  }

  add(driver: Driver): void {
    if (typeof driver?.decode !== "function" || !driver.name || !Array.isArray(driver.extensions)) {
      throw new TypeError("a driver is { name, extensions, decode(text), encode?(data) }");
    }
    for (const name of [driver.name, ...driver.extensions]) this.#byName.set(normalize(name), driver);
  }

  /** The format of this name. `fail` makes the error if there is none. */
  named(name: string, fail: (problem: string) => Error): Format {
    const format = this.#byName.get(normalize(name));
    if (format) return format;
    const [driver, library] = getOwn(OPTIONAL, normalize(name)) ?? [];
    if (!driver) throw fail(`unknown format ${quote(name)}; add a driver for it with addDriver`);
    const install = library ? `; install "${library}", then add` : "; add";
    throw fail(
      `the ${driver} driver is not added${install}:\n  import ${driver} from "@ini/config/${driver}";\n  ini.addDriver(${driver});`,
    );
  }

  /** The name of the format that a file's extension stands for, if any. */
  nameFor(path: string): string | undefined {
    const extension = normalize(paths.extname(path));
    return this.#byName.has(extension) || getOwn(OPTIONAL, extension) ? extension : undefined;
  }
}

function normalize(name: string): string {
  return name.replace(/^\./, "").toLowerCase();
}
