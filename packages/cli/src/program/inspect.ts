// Runs the module that `--config` names, and collects the settings and the `Config` objects that it creates.

import { setTimeout as sleep } from "node:timers/promises";
import { BindError, Config, type Settings } from "@ini/config";
import {
  type BindContext,
  type Described,
  describe,
  holdsSettings,
  INSPECTOR,
  type Inspector,
  isSchema,
} from "@ini/config/internal";
import { IniError, isRecord, maskText, messageOf, setOwn } from "@ini/parser/internal";
import { UsageError } from "../arguments.js";
import { warn } from "../output.js";
import { importModule } from "./import.js";

/** One `define` call of the module. */
export interface DefineCall {
  /** `settings` and `config` are both missing if the call failed. */
  settings?: Settings<Record<string, unknown>>;
  config?: Config;
  fields: Described[];
}

/** The definitions and configurations that a module exports. If it exports no definition, all of them are listed. */
export interface UserModule {
  definitions: DefineCall[];
  configs: Config[];
  /** The error of the last `define` call, if it failed and so stopped the module. */
  failure?: BindError | undefined;
}

// How long to wait after a module's last `define`. A module that awaits its own server never finishes.
const STARTUP_TIMEOUT_MS = 3000;

/** Runs a module. With `isTolerant`, settings that are missing or wrong do not stop it. */
export async function inspect(name: string, { isTolerant }: { isTolerant: boolean }): Promise<UserModule> {
  const all: DefineCall[] = [];
  let giveUp = (): void => {};
  const givenUp = new Promise<Record<string, unknown>>((resolve) => {
    giveUp = () => {
      warn(
        `${name} is still starting after ${STARTUP_TIMEOUT_MS} ms; settings that it defines later are left out`,
      );
      resolve({});
    };
  });
  let latest: BindContext | undefined;
  let failure: BindError | undefined;
  let timer: NodeJS.Timeout | undefined;
  const inspector: Inspector = {
    bind(context, bind) {
      latest = context;
      return isTolerant ? bindOrUseDefaults(context, bind) : bind();
    },
    defined(context, settings, config) {
      latest = undefined;
      all.push({ settings, config, fields: describe(context) } as DefineCall);
      clearTimeout(timer);
      timer = setTimeout(giveUp, STARTUP_TIMEOUT_MS);
    },
  };
  Reflect.set(globalThis, INSPECTOR, inspector);

  // A `define` that fails in an async function ends up here. Other errors, such as a port in use, only warn.
  let uncaught: unknown;
  const onUncaught = (error: unknown): void => {
    if (error instanceof IniError) uncaught ??= error;
    else warn(`${name}: ${maskText(messageOf(error))}`);
  };
  const exports = await Promise.race([importModule(name, onUncaught), givenUp]).catch((error: unknown) => {
    if (isTolerant && all.length > 0)
      warn(`${name} stopped early, so later settings may be left out: ${maskText(messageOf(error))}`);
    else if (error instanceof BindError && latest) failure = error;
    else if (error instanceof IniError || error instanceof UsageError) throw error;
    else throw new IniError(`${name}: ${maskText(messageOf(error))}`, { cause: error });
    return {};
  });
  // The module's warnings are emitted on a later tick.
  await sleep();
  clearTimeout(timer);
  if (uncaught && !isTolerant) throw uncaught;

  if (failure && latest) return { definitions: [...all, { fields: describe(latest) }], configs: [], failure };

  const values = Object.values(exports).flatMap((value) => [
    value,
    ...(isRecord(value) ? Object.values(value) : []),
  ]);
  const configs = [...new Set(values.filter(isConfig))];
  const declaration =
    isTolerant && all.length === 0 && values.find((value) => isSchema(value) || holdsSettings(value));
  if (declaration)
    new Config({ env: {} }).loadEnv("").define(declaration, { tags: Reflect.get(exports, "tags") });
  const exported = all.filter(({ settings }) => values.includes(settings));
  if (all.length + configs.length === 0) {
    throw new UsageError(
      `${name} has neither settings nor a Config; export what define returns, or the Config`,
    );
  }
  return { definitions: exported.length > 0 ? exported : all, configs };
}

function bindOrUseDefaults(context: BindContext, bind: () => unknown): unknown {
  try {
    return bind();
  } catch (error) {
    if (!(error instanceof IniError)) throw error;
  }
  const defaults: Record<string, unknown> = {};
  for (const { names, default: value } of describe(context)) {
    let parent = defaults;
    for (const name of names.slice(0, -1)) {
      if (!Object.hasOwn(parent, name)) setOwn(parent, name, {});
      parent = parent[name] as Record<string, unknown>;
    }
    setOwn(parent, names.at(-1) ?? "", value);
  }
  return defaults;
}

/** Avoids `instanceof`, because the module may use another copy of the class. */
function isConfig(value: unknown): value is Config {
  return (
    isRecord(value) && Object.getPrototypeOf(value)?.constructor?.name === "Config" && "loadedFiles" in value
  );
}
