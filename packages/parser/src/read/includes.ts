import {
  checkSize,
  decodeText,
  formatLocation,
  LimitError,
  MAX_BYTES,
  MAX_INCLUDE_DEPTH,
  MAX_INCLUDES,
  SourceError,
} from "../common/index.js";
import type { Include, IncludedFile, ParseOptions } from "../grammar/options.js";
import type { Scanner } from "../grammar/scanner.js";

// A slash, perhaps after a drive letter.
const ABSOLUTE = /^([a-z]:)?[\\/]/i;
// Splits a path into segments that each keep their trailing slash.
const AFTER_SLASH = /(?<=[\\/])/;
const PARENT_SEGMENT = /^\.\.[\\/]$/;
const CURRENT_SEGMENT = /^\.[\\/]$/;
const NAMED_SEGMENT = /[^.:\\/]/;

/** Follows the directives of one read, within the limits. */
export class Includes {
  readonly #options: ParseOptions;
  readonly #chain: string[];
  #count = 0;
  #bytes = 0;

  constructor(options: ParseOptions) {
    this.#options = options;
    this.#chain = options.filename === undefined ? [] : [resolvePath("", options.filename)];
  }

  /** Calls `visit` with each file that the scanner's directive names. Returns an error message if it cannot. */
  follow(
    scanner: Scanner,
    { from, directory }: { from: string | undefined; directory: boolean },
    visit: (text: string, filename: string) => void,
  ): string | undefined {
    const where = formatLocation(from, scanner.firstLine);
    const path = resolvePath(from ?? "", scanner.value);
    const { include, filename: root, maxBytes } = this.#options;
    if (!include) return "includes are not followed here; pass an include function to read or skip them";
    const directive = { from, directory, extensions: scanner.grammar.includes || [] };
    for (const { filename, content } of getFiles(where, path, () => include(path, directive))) {
      if (this.#chain.includes(filename)) return `include cycle: ${[...this.#chain, filename].join(" -> ")}`;
      // A root without a name is not in the chain.
      const depth = this.#chain.length + (root === undefined ? 1 : 0);
      if (depth > MAX_INCLUDE_DEPTH) {
        throw new LimitError(`${where}: includes nest more than ${MAX_INCLUDE_DEPTH} deep`);
      }
      this.#count++;
      if (this.#count > MAX_INCLUDES) throw new LimitError(`${where}: more than ${MAX_INCLUDES} includes`);
      this.#bytes += content.length;
      checkSize(this.#bytes, `${where}: the included files together`, Math.max(maxBytes ?? 0, MAX_BYTES));
      this.#chain.push(filename);
      visit(decodeText(content, { ...this.#options, filename }), filename);
      this.#chain.pop();
    }
    return undefined;
  }
}

function getFiles(where: string, path: string, include: () => ReturnType<Include>): readonly IncludedFile[] {
  try {
    const content = include() ?? [];
    if (typeof content === "string" || ArrayBuffer.isView(content)) return [{ filename: path, content }];
    return content;
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    throw new SourceError(`${where}: cannot include ${error.message}`, { cause: error.cause });
  }
}

/** Resolves `path` against the folder of the file `from`. Both kinds of slash are accepted. */
function resolvePath(from: string, path: string): string {
  const lastSlash = Math.max(from.lastIndexOf("/"), from.lastIndexOf("\\"));
  const folder = ABSOLUTE.test(path) ? "" : from.slice(0, lastSlash + 1);
  const segments: string[] = [];
  for (const segment of (folder + path).split(AFTER_SLASH)) {
    if (PARENT_SEGMENT.test(segment) && NAMED_SEGMENT.test(segments.at(-1) ?? "")) segments.pop();
    else if (!CURRENT_SEGMENT.test(segment)) segments.push(segment);
  }
  return segments.join("");
}
