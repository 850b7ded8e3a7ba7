// The command imports a program's module to see its settings. It leaves an inspector here first.

import type { BindRequest } from "../bind/bind.js";
import type { View } from "../store/view.js";
import type { Settings } from "./types.js";

/** The key of `globalThis` under which the command leaves it. The program may have another copy of this package. */
export const INSPECTOR: symbol = Symbol.for("@ini/config.inspector");

/** A call of `define`, and the view that it binds. */
export interface BindContext {
  view: View;
  request: BindRequest;
}

/** Is told of every `define` of a process. */
export interface Inspector {
  /** Runs a binding, or returns a value in its place. */
  bind(context: BindContext, bind: () => unknown): unknown;
  defined(context: BindContext, settings: Settings<unknown>, config: object): void;
}

/** The inspector, if the command is running the program. */
export function inspector(): Inspector | undefined {
  return Reflect.get(globalThis, INSPECTOR);
}
