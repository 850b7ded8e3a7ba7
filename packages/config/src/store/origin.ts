import type { ResolvedOptions } from "../options.js";
import type { Rules } from "./rules.js";

/** Which placeholders in a source's text are filled. */
export type InterpolationMode =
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
  interpolation: InterpolationMode;
  /** For INI, the rules of its dialect or program. */
  rules?: Rules;
  /** Set for data whose format has no types, so that its strings may mean numbers. */
  isText?: boolean | undefined;
  /** For a variable that a file or a source has set: its name. */
  variable?: string | undefined;
  /** The variables that went into its text before it was loaded. */
  interpolatedVariables?: readonly string[] | undefined;
  /** Whether its values are masked and never written, whatever their keys. */
  isSecret?: boolean | undefined;
}

/** The origin of a value that the application sets. */
export const SET: Origin = { kind: "edit", name: "set", interpolation: "never" };

/** The origin of a section that `set` was told by name. */
export const SET_SECTION: Origin = { ...SET };

/** The origin of an object that the application sets. */
export const SET_DATA: Origin = { kind: "data", name: "set", interpolation: "never" };

/** Whether an origin is the environment, a flag or a secret's file. */
export function isTransient({ kind }: Origin): boolean {
  return isLikeVariable({ kind }) || kind === "flag";
}

/** Whether a file may be given a value of this origin. */
export function isPersistable(origin: Origin): boolean {
  return !isTransient(origin) && !origin.isSecret;
}

/** Whether an origin names its keys as the environment does. */
export function isLikeVariable({ kind }: Pick<Origin, "kind">): boolean {
  return kind === "variable" || kind === "secret";
}

/** Whether `${NAME}` reads the environment. */
export function readsVariables(interpolation: InterpolationMode, { parseEnv }: ResolvedOptions): boolean {
  if (interpolation === "optIn") return Boolean(parseEnv);
  if (interpolation === "optOut") return Boolean(parseEnv ?? true);
  return interpolation === "always";
}

/** Whether `%(name)s` reads another key, when the option `parseVar` is on. */
export function readsReferences({ kind, interpolation }: Pick<Origin, "kind" | "interpolation">): boolean {
  return interpolation !== "never" && kind !== "dotenv";
}
