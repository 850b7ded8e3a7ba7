import { formatLocation, ParseError, warn } from "@ini/parser/internal";
import type { Format } from "../format.js";
import { lookalikeOf } from "../lookalikes.js";
import { ini } from "./index.js";

/** INI as the fallback for an unknown file name. Text that looks like another format is an error, or a warning if unsure. */
export const fallbackIni: Format = {
  ...ini,
  decode(text, options, interpolation) {
    const { filename = "", dialect, delimiter, bareKeys } = options;
    const other = dialect || delimiter || bareKeys ? undefined : lookalikeOf(text, filename);
    if (!other) return ini.decode(text, options, interpolation);
    const hint = other.format
      ? `name its format, as in loadFilesByFormat("${other.format}", path)`
      : "use a reader that is made for it";
    const message = `${other.message}; ${hint}`;
    try {
      if (other.mayBeIni) {
        const layer = ini.decode(text, options, interpolation);
        warn(options, `${formatLocation(filename, other.line)}: ${message}`);
        return layer;
      }
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
    }
    throw new ParseError([{ line: other.line, column: 1, message }], filename);
  },
};
