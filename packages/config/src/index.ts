import "./version-check.js";
import { processWide } from "@ini/parser/internal";
import { Config } from "./config.js";
import type { CheckedConfig, GlobalConfig } from "./global.js";

export type { BindIssue, DialectName, ParseIssue, ValueType } from "@ini/parser/internal";
export {
  BindError,
  ConversionError,
  defaultSecrets,
  IniError,
  LimitError,
  MissingKeyError,
  OverflowError,
  ParseError,
  ReadonlyError,
  ResolveError,
  SourceError,
  WriteError,
} from "@ini/parser/internal";
export {
  type Collection,
  listOf,
  mapOf,
  type Setting,
  type SettingOptions,
  setting,
} from "./bind/setting.js";
export type { BindOptions, DefineOptions, SchemaOptions, StandardSchema, Tag, Tags } from "./bind/types.js";
export type { ConfigOptions, ReloadOptions, WatchOptions } from "./config.js";
export type { KnownKeys, KnownSections } from "./define/known-keys.js";
export type { Settings } from "./define/types.js";
export type { Change, Driver } from "./formats/driver.js";
export type { ConfigEvent, ConfigEvents } from "./live/events.js";
export type { Watcher } from "./live/watch.js";
export type { Explanation } from "./read/explain.js";
export type { EnvOptions } from "./sources/environment.js";
export type { RemoteOptions } from "./sources/remote/http.js";
export type { TlsOptions } from "./sources/remote/network.js";
export type { Source } from "./sources/remote/source.js";
export type { ConfigData, ConfigValue } from "./store/data.js";
export type { Key } from "./store/paths.js";
export type { DumpOptions } from "./write/content.js";
export { Config };

/** The global configuration. All copies of this version in a process share it. */
const ini: GlobalConfig = processWide("config@0.1", () => new Config());
export default ini;

const bound = new Proxy(ini as CheckedConfig, {
  get: (target, name) => Reflect.get(target, name).bind(target),
});

/** The global configuration's methods, for `import { int }`, `import * as ini` and `require`. */
export const {
  addDriver,
  bindStruct,
  bool,
  clearData,
  data,
  date,
  decode,
  defSection,
  define,
  dump,
  dumpTo,
  duration,
  exists,
  explain,
  float,
  get,
  getenv,
  int,
  int64,
  intMap,
  ints,
  isEmpty,
  keys,
  load,
  loadData,
  loadEnv,
  loadExists,
  loadExistsByFormat,
  loadFiles,
  loadFilesByFormat,
  loadFlags,
  loadFromDir,
  loadOSEnvs,
  loadRemote,
  loadSecrets,
  loadSources,
  loadStrings,
  loadedFiles,
  mapOnExists,
  mapStruct,
  mustBool,
  mustFloat,
  mustInt,
  mustString,
  on,
  onChange,
  reload,
  reset,
  revert,
  save,
  sections,
  set,
  setData,
  size,
  string,
  stringMap,
  strings,
  subDataMap,
  uint,
  watch,
  withOptions,
  writeToFile,
} = bound;

const remove: Config["delete"] = bound.delete;

export { remove as delete };
