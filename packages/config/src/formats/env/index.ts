import { checkDepth, decrypted, place, readAssignments, stepsIn } from "@ini/parser/internal";
import { type Entry, mapEntry } from "../../store/entry.js";
import type { Origin } from "../../store/origin.js";
import type { Format } from "../format.js";

/** .env files, as @ini/dotenv reads them. */
export const env: Format = {
  name: "env",
  extensions: [".env"],
  keepsText: true,
  traits: () => ({ kind: "dotenv", expansion: "optOut", inherits: false }),

  decode(text, options, expansion) {
    const origin: Origin = { kind: "dotenv", name: place(options.filename), expansion };
    const literal: Origin = { ...origin, expansion: "never" };
    const entries = decrypted(readAssignments(text, options), options).map(
      ({ name, value, isLiteral, line }): Entry => {
        checkDepth(stepsIn(name, options.sectionSep).length, origin.name, line);
        return { name, merge: "join", origin: isLiteral ? literal : origin, line, raw: value };
      },
    );
    return { root: mapEntry("", "pass", origin, entries) };
  },
};
