// What the module of `--config` makes at its start: its settings, and its `Config`.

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
import { caution } from "../output.js";
import { importModule } from "./import.js";

/** One `define` of the program. */
export interface Definition {
  /** Both are missing if it has failed. */
  settings?: Settings<Record<string, unknown>>;
  config?: Config;
  fields: Described[];
}

/** The definitions and the configurations that a module exports. If it exports none, all of its definitions count. */
export interface Program {
  definitions: Definition[];
  configs: Config[];
  /** Why the last definition has failed, and so stopped the program. */
  failure?: BindError | undefined;
}

// How long a module may go on after its last `define`. One that awaits its own server never ends.
const PATIENCE_MS = 3000;

/** Runs a module. With `isTolerant`, settings that are missing or wrong do not stop it. */
export async function inspect(name: string, { isTolerant }: { isTolerant: boolean }): Promise<Program> {
  const all: Definition[] = [];
  let giveUp = (): void => {};
  const givenUp = new Promise<Record<string, unknown>>((resolve) => {
    giveUp = () => {
      caution(
        `${name} is still starting after ${PATIENCE_MS} ms; settings that it defines later are left out`,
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
      return isTolerant ? boundOrDefaults(context, bind) : bind();
    },
    defined(context, settings, config) {
      latest = undefined;
      all.push({ settings, config, fields: describe(context) } as Definition);
      clearTimeout(timer);
      timer = setTimeout(giveUp, PATIENCE_MS);
    },
  };
  Reflect.set(globalThis, INSPECTOR, inspector);

  // A `define` in an async function fails in this way. Any other error, such as a port in use, is no setting's fault.
  let uncaught: unknown;
  const onUncaught = (error: unknown): void => {
    if (error instanceof IniError) uncaught ??= error;
    else caution(`${name}: ${maskText(messageOf(error))}`);
  };
  const exports = await Promise.race([importModule(name, onUncaught), givenUp]).catch((error: unknown) => {
    if (isTolerant && all.length > 0)
      caution(`${name} stopped early, so later settings may be left out: ${maskText(messageOf(error))}`);
    else if (error instanceof BindError && latest) failure = error;
    else if (error instanceof IniError || error instanceof UsageError) throw error;
    else throw new IniError(`${name}: ${maskText(messageOf(error))}`, { cause: error });
    return {};
  });
  // Its warnings come on a later tick.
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

function boundOrDefaults(context: BindContext, bind: () => unknown): unknown {
  try {
    return bind();
  } catch (error) {
    if (!(error instanceof IniError)) throw error;
  }
  const defaults: Record<string, unknown> = {};
  for (const { names, default: value } of describe(context)) {
    let holder = defaults;
    for (const name of names.slice(0, -1)) {
      if (!Object.hasOwn(holder, name)) setOwn(holder, name, {});
      holder = holder[name] as Record<string, unknown>;
    }
    setOwn(holder, names.at(-1) ?? "", value);
  }
  return defaults;
}

/** The program may have another copy of the class. */
function isConfig(value: unknown): value is Config {
  return (
    isRecord(value) && Object.getPrototypeOf(value)?.constructor?.name === "Config" && "loadedFiles" in value
  );
}
