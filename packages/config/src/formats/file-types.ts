// Detects a file's format from its path, for loading, writing and the CLI alike.

import type { GrammarOptions } from "@ini/parser/internal";
import { endsWithGlob } from "@ini/parser/internal";
import { programAt } from "../programs/table.js";

/** A format that is known by its extensions. */
export interface FileType {
  format: string;
  extensions: string[];
  /** Globs for the well-known files of the format that have none of its extensions. */
  files?: string;
  /** Set if the format needs the driver `@ini/config/<format>`. `library` is the package that the driver needs. */
  driver?: { library?: string };
}

/** Every format that is built in or has a driver of ours. */
export const FORMATS: readonly FileType[] = [
  { format: "ini", extensions: ["ini"] },
  {
    format: "json",
    extensions: ["json", "jsonc"],
    files: `Pipfile.lock composer.lock flake.lock .babelrc .swcrc .jshintrc .bowerrc .firebaserc
      *.code-workspace *.webmanifest`,
  },
  { format: "env", extensions: ["env"] },
  { format: "json5", extensions: ["json5"], driver: { library: "json5" } },
  {
    format: "yaml",
    extensions: ["yaml", "yml"],
    files: ".clang-format .clang-tidy .yamllint .condarc .gemrc CITATION.cff .kube/config",
    driver: {},
  },
  {
    format: "toml",
    extensions: ["toml"],
    files: "Pipfile Cargo.lock poetry.lock uv.lock pdm.lock .cargo/config",
    driver: { library: "smol-toml" },
  },
  { format: "properties", extensions: ["properties"], driver: { library: "dot-properties" } },
  { format: "hcl", extensions: ["hcl", "tfvars"], driver: {} },
];

const ENDING = /(?<=[^\\/])\.(?:example|sample|dist|template|tmpl|default|local|orig|bak)$/i;
const ENV_NAME = /(?:^|\/)(?:\.env(?:\.[^/]*)?|env\.(?:example|sample|dist|template))$/;

/** The format with this name or extension, given in lower case and without a dot. */
export function typeNamed(name: string): FileType | undefined {
  return FORMATS.find(({ extensions }) => extensions.includes(name));
}

/** A path's extension, in lower case and without its dot. */
export function extensionOf(path: string): string {
  return /[^\\/]\.([^.\\/]+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
}

/** Removes a suffix that marks a file as a template or a copy, such as `.example` or `.bak`. */
export function stripCopySuffix(path: string): string {
  return path.replace(ENDING, "");
}

/** Detects the format and the INI options from an absolute path. The extension wins over a well-known file name. */
export function fileTypeOf(path: string): { format: string | undefined; options: GrammarOptions } {
  const whole = path.replaceAll("\\", "/").toLowerCase();
  const plain = stripCopySuffix(whole);
  const format = typeNamed(extensionOf(plain))?.format;
  if (ENV_NAME.test(whole)) return { format: format ?? "env", options: {} };
  const program = programAt(whole) ?? (plain === whole ? undefined : programAt(plain));
  if (!program) {
    return {
      format: format ?? FORMATS.find(({ files }) => files && endsWithGlob(plain, files))?.format,
      options: {},
    };
  }
  return {
    format: format ?? "ini",
    options: { ...(program.dialect && { dialect: program.dialect }), rules: program },
  };
}
