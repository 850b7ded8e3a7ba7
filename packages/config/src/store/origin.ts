import type { ResolvedOptions } from "../options.js";
import type { Rules } from "./rules.js";

/** Which placeholders are interpolated in a source's values. */
export type InterpolationMode =
  | "never"
  /** `%(key)s`, but never `${NAME}`, whatever the options say. */
  | "referencesOnly"
  /** `${NAME}` only if the option `parseEnv` is on. */
  | "optIn"
  /** `${NAME}` unless the option `parseEnv` is off. */
  | "optOut"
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
  /** What the application passed to `set`, if the value comes from there. */
  setAs?: "value" | "section" | "object" | undefined;
  /** Whether the application passed it to `loadData`. */
  isInCode?: boolean;
  /** Whether it is data in a format without types, so that a string may stand for a number. */
  isText?: boolean | undefined;
  /** The name of a variable that was set by a file or a remote source. */
  variable?: string | undefined;
  /** For a variable from a .env file: the position of that file. A variable of the process has none. */
  envFileIndex?: number | undefined;
  /** Whether it is a variable that sets only the key with exactly its name. */
  isExact?: boolean | undefined;
  /** The variables that were interpolated into its text before it was loaded. */
  interpolatedVariables?: readonly string[] | undefined;
  /** Whether its values are masked and never written, whatever their keys. */
  isSecret?: boolean | undefined;
}

/** The origin of the value in `set(key, value)`. */
export const SET: Origin = { kind: "edit", name: "set", interpolation: "never", setAs: "value" };

/** The origin of the section in `set(key, value, section)`. */
export const SET_SECTION: Origin = { ...SET, setAs: "section" };

/** The origin of an object that is passed to `set` or `setData`. */
export const SET_DATA: Origin = { ...SET, kind: "data", setAs: "object" };

/** Whether a value comes from an edit by the application. */
export function isFromEdit(origin: Origin | undefined): boolean {
  return origin?.setAs !== undefined;
}

/** Whether a value comes from a variable, or from a secret file, which is named like one. */
export function isLikeVariable({ kind }: Origin): boolean {
  return kind === "variable" || kind === "secret";
}

/** Whether a value belongs to this run of the process: a variable, a secret file or a flag. */
export function isTransient(origin: Origin): boolean {
  return isLikeVariable(origin) || origin.kind === "flag";
}

/** Whether a value of this origin may be written to a file. */
export function isPersistable(origin: Origin): boolean {
  return !isTransient(origin) && !origin.isSecret;
}

/** Sorts the variables of one layer from the weakest to the strongest: earlier .env files, later ones, the process. */
export function compareVariables(
  { envFileIndex: one = Infinity }: Origin,
  { envFileIndex: other = Infinity }: Origin,
): number {
  return one === other ? 0 : one - other;
}

/** The name of the variable that a value comes from. */
export function variableNameOf({ kind, name, variable }: Origin): string | undefined {
  return kind === "variable" ? (variable ?? name.slice("env:".length)) : undefined;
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
