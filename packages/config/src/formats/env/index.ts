import {
  checkDepth,
  decryptAssignments,
  formatLocation,
  readAssignments,
  splitSegments,
} from "@ini/parser/internal";
import { createMapEntry, type Entry } from "../../store/entry.js";
import type { Origin } from "../../store/origin.js";
import type { Format } from "../format.js";

/** .env files, as @ini/dotenv reads them. */
export const env: Format = {
  name: "env",
  extensions: [".env"],
  keepsText: true,
  traits: () => ({ kind: "dotenv", interpolation: "optOut", inherits: false }),

  decode(text, options, interpolation) {
    const origin: Origin = { kind: "dotenv", name: formatLocation(options.filename), interpolation };
    const literal: Origin = { ...origin, interpolation: "never" };
    const entries = decryptAssignments(readAssignments(text, options), options).map(
      ({ name, value, isLiteral, line }): Entry => {
        checkDepth(splitSegments(name, options.sectionSep).length, origin.name, line);
        return { name, merge: "join", origin: isLiteral ? literal : origin, line, raw: value };
      },
    );
    return { root: createMapEntry("", "pass", origin, entries) };
  },
};
