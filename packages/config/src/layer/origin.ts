import { place } from "@ini/base";
import type { Dialect } from "@ini/parser/internal";
import type { Settings } from "../settings.js";

/** Which placeholders in a source's text are filled. */
export type Expansion =
  /** None: the text is final. */
  | "never"
  /** References, but no variables, whatever the options say. */
  | "referencesOnly"
  /** Variables if the option `parseEnv` turns them on, or unless it turns them off. */
  | "optIn"
  | "optOut"
  /** Variables, whatever the options say. */
  | "always";

/** Where a value came from. The name is a path, a URL, `env:NAME`, `flag:--name` or `set`. */
export type Origin =
  | { kind: "ini"; name: string; expansion: Expansion; dialect: Dialect }
  | { kind: "dotenv"; name: string; expansion: Expansion }
  /** Nested data, such as JSON or an object, in which a path is a value or a map but not both. */
  | {
      kind: "data";
      name: string;
      expansion: Expansion;
      /** Set if its format has no types, so that its strings may mean numbers. */
      isText?: boolean | undefined;
      /** Set if its lines are found only when asked for: see `lineOf`. */
      findLine?(field: number): number;
    }
  | { kind: "variable" | "flag" | "edit"; name: string; expansion: "never" }
  /** A file that holds one value, which is masked whatever its key. */
  | { kind: "secret"; name: string; expansion: "never" };

/** The origin of a value that the application sets. */
export const SET: Origin = { kind: "edit", name: "set", expansion: "never" };

/** The origin of a section that `set` was told by name. */
export const SET_SECTION: Origin = { ...SET };

/** The origin of an object that the application sets. */
export const SET_DATA: Origin = { kind: "data", name: "set", expansion: "never" };

/** The line of a mark, or 0. A number below 0 stands for a field whose line its origin can find. */
export function lineOf({ origin, line }: { origin: Origin; line: number }): number {
  if (line >= 0) return line;
  return origin.kind === "data" ? (origin.findLine?.(-line) ?? 0) : 0;
}

/** `file:line` of a mark. */
export function placeOf(mark: { origin: Origin; line: number }): string {
  return place(mark.origin.name, lineOf(mark));
}

/** Whether an origin is the environment, a flag or a secret's file, which are never written. */
export function isTransient({ kind }: Origin): boolean {
  return isLikeVariable({ kind }) || kind === "flag";
}

/** Whether an origin names its keys as the environment does. */
export function isLikeVariable({ kind }: Pick<Origin, "kind">): boolean {
  return kind === "variable" || kind === "secret";
}

/** Whether `${NAME}` reads the environment. */
export function readsVariables(expansion: Expansion, { parseEnv }: Settings): boolean {
  if (expansion === "optIn") return Boolean(parseEnv);
  if (expansion === "optOut") return Boolean(parseEnv ?? true);
  return expansion === "always";
}

/** Whether `%(name)s` reads another key, when the option `parseVar` is on. */
export function readsReferences({ kind, expansion }: Pick<Origin, "kind" | "expansion">): boolean {
  return expansion !== "never" && kind !== "dotenv";
}
