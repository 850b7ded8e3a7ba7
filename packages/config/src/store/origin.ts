import type { Settings } from "../settings.js";
import type { Rules } from "./rules.js";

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

/** Where a value came from. */
export interface Origin {
  /** `data` is nested data, such as JSON or an object. A `secret` is a file that holds one value. */
  kind: "ini" | "dotenv" | "data" | "variable" | "flag" | "secret" | "edit";
  /** A path, a URL, `env:NAME`, `flag:--name` or `set`. */
  name: string;
  expansion: Expansion;
  /** For INI, the rules of its dialect or program. */
  rules?: Rules;
  /** Set for data whose format has no types, so that its strings may mean numbers. */
  isText?: boolean | undefined;
  /** For a variable that a file or a source has set: its name. */
  variable?: string | undefined;
  /** The variables that went into its text before it was loaded. */
  takesIn?: readonly string[] | undefined;
  /** Whether its values are masked and never written, whatever their keys. */
  isSecret?: boolean | undefined;
}

/** The origin of a value that the application sets. */
export const SET: Origin = { kind: "edit", name: "set", expansion: "never" };

/** The origin of a section that `set` was told by name. */
export const SET_SECTION: Origin = { ...SET };

/** The origin of an object that the application sets. */
export const SET_DATA: Origin = { kind: "data", name: "set", expansion: "never" };

/** Whether an origin is the environment, a flag or a secret's file. */
export function isTransient({ kind }: Origin): boolean {
  return isLikeVariable({ kind }) || kind === "flag";
}

/** Whether a file may be given a value of this origin. */
export function isWritable(origin: Origin): boolean {
  return !isTransient(origin) && !origin.isSecret;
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
