import { hasText, place, protect, refusal, toText, unprotect } from "@ini/base";
import { readAssignments } from "@ini/dotenv/format";
import type { ConfigValue } from "../layer/data.js";
import type { Part } from "../layer/layer.js";
import type { Origin } from "../layer/origin.js";
import { Paths } from "../layer/paths.js";
import type { Settings } from "../settings.js";
import { editAssignments, type NewValue } from "./env/edit.js";
import type { Format } from "./format.js";

/** .env files, as @ini/dotenv reads them. */
export function envFormat(): Format {
  return {
    name: "env",
    extensions: [".env"],
    traits: () => ({ kind: "dotenv", expansion: "optOut", inherits: false }),

    decode(text, options, expansion) {
      const origin: Origin = { kind: "dotenv", name: place(options.filename), expansion };
      const literal: Origin = { ...origin, expansion: "never" };
      const parts = readAssignments(text, options).map(
        ({ name, value, isLiteral, line }): Part => ({
          kind: "data",
          key: [name],
          data: value,
          origin: isLiteral ? literal : origin,
          line,
        }),
      );
      return { parts };
    },

    edit(text, differences, options) {
      const paths = new Paths(options);
      const changes = new Map<string, NewValue | undefined>();
      for (const difference of differences) {
        const name = paths.join(difference.path);
        if (difference.kind === "addMap") throw refusal(name, ".env holds no empty maps");
        if (difference.kind === "remove") changes.set(name, undefined);
        if (difference.kind === "set") changes.set(name, newValueOf(name, difference.value, options));
      }
      return editAssignments(text, changes, options);
    },

    template: ({ text }) => text,
  };
}

/** Text that must not be expanded comes with its placeholders escaped. A .env file has single quotes for that instead. */
export function newValueOf(
  name: string,
  value: ConfigValue,
  { parseEnv = true }: Pick<Settings, "parseEnv">,
): NewValue {
  if (!hasText(value)) throw refusal(name, ".env holds only text; join a list's items with commas");
  const text = toText(value);
  const isShell = parseEnv === "shell";
  const protectedForm = (plain: string): string => protect(plain, { variables: true, isShell });
  if (protectedForm(text) === text) return { text, placeholders: "none" };
  const plain = unprotect(text, isShell);
  const isAllEscaped = parseEnv && protectedForm(plain) === text;
  return isAllEscaped ? { text: plain, placeholders: "literal" } : { text, placeholders: "live" };
}
