// What a file is, by its path. Loading, writing and the command all ask here.

import type { GrammarOptions } from "@ini/parser/internal";
import { programAt } from "../programs/table.js";

/** A format that is known by its extensions. */
export interface FileType {
  format: string;
  extensions: string[];
  /** Set if the format is a driver on the subpath of its name: the package that it needs, if any. */
  driver?: { library?: string };
}

/** Every format that is built in or has a driver of ours. */
export const FORMATS: readonly FileType[] = [
  { format: "ini", extensions: ["ini"] },
  { format: "json", extensions: ["json", "jsonc"] },
  { format: "env", extensions: ["env"] },
  { format: "json5", extensions: ["json5"], driver: { library: "json5" } },
  { format: "yaml", extensions: ["yaml", "yml"], driver: { library: "yaml" } },
  { format: "toml", extensions: ["toml"], driver: { library: "smol-toml" } },
  { format: "properties", extensions: ["properties"], driver: { library: "dot-properties" } },
  { format: "hcl", extensions: ["hcl", "tfvars"], driver: {} },
];

/** The format with this name or extension, given in lower case and without a dot. */
export function typeNamed(name: string): FileType | undefined {
  return FORMATS.find(({ extensions }) => extensions.includes(name));
}

/** A path's extension, in lower case and without its dot. */
export function extensionOf(path: string): string {
  return /[^\\/]\.([^.\\/]+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
}

/** What an absolute path says of its file: the format, and the options for reading it as INI. The extension counts first. */
export function fileTypeOf(path: string): { format: string | undefined; options: GrammarOptions } {
  const plain = path.replaceAll("\\", "/").toLowerCase();
  const format = typeNamed(extensionOf(path))?.format;
  if (/(?:^|\/)\.env(?:\.[^/]*)?$/.test(plain)) return { format: format ?? "env", options: {} };
  const program = programAt(plain);
  if (!program) return { format, options: {} };
  return {
    format: format ?? "ini",
    options: { ...(program.dialect && { dialect: program.dialect }), rules: program },
  };
}
