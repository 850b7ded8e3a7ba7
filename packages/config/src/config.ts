// biome-ignore-all lint/complexity/noArguments: a call is told of the arguments that it has no parameter for
import {
  asCallOf,
  type FieldTypes,
  fromCaller,
  isInstanceOf,
  ReadonlyError,
  WriteError,
  warn,
} from "@ini/parser/internal";
import {
  ADDRESS,
  ARGV,
  any,
  BINDING,
  checkArguments,
  checkConfigOptions,
  DIR,
  DUMP_OPTIONS,
  ENV_OPTIONS,
  EXPLAIN_OPTIONS,
  FLAGS,
  FORMAT,
  KEY,
  LISTENER,
  optional,
  PATH,
  type Parameter,
  PREFIX,
  RELOAD_OPTIONS,
  REMOTE_OPTIONS,
  SECTION,
  SOURCE_OPTIONS,
  several,
  TYPING_OPTIONS,
  VARIABLES,
  WATCH_OPTIONS,
} from "./arguments.js";
import { bindOnce } from "./bind/bind.js";
import type { BindOptions, OutputOf, SchemaOptions, StandardSchema } from "./bind/types.js";
import { Definitions } from "./define/definitions.js";
import type { Settings, ValuesOf, WithSettings } from "./define/types.js";
import type { Driver } from "./formats/driver.js";
import { Formats } from "./formats/registry.js";
import type { ChangeListener, ConfigEvent, ConfigEvents } from "./live/events.js";
import { Live } from "./live/live.js";
import type { Validate } from "./live/reload.js";
import type { Timing, Watcher } from "./live/watch.js";
import { envVariable, type Options, resolveOptions } from "./options.js";
import { type Explanation, explain } from "./read/explain.js";
import { Getters } from "./read/getters.js";
import { sectionsOf } from "./read/keys.js";
import { Reader } from "./read/reader.js";
import { redacted } from "./read/redact.js";
import { readOr } from "./read/secrecy.js";
import type { SourceContext } from "./sources/context.js";
import {
  type EnvOptions,
  environmentOf,
  type KeysByVariable,
  mappedEnvLoader,
  prefixedEnvLoader,
  type TypingOptions,
} from "./sources/environment.js";
import { fileLoader, folderLoader, type PathLike, textLoader, toPath } from "./sources/files.js";
import { flagsLoader } from "./sources/flags.js";
import { httpSource, type RemoteOptions } from "./sources/remote/http.js";
import { type Source, type SourceOptions, sourceLoader } from "./sources/remote/source.js";
import { secretsLoader } from "./sources/secrets.js";
import { type ConfigData, type ConfigValue, objectEntry } from "./store/data.js";
import { editToDelete, editToSet, editToSetData, withoutKey } from "./store/edits.js";
import type { Layer } from "./store/layer.js";
import { constantLoader, type Loader } from "./store/layer.js";
import { candidatesIn, valuesIn } from "./store/listing.js";
import type { Origin } from "./store/origin.js";
import type { Key } from "./store/paths.js";
import { type Operations, Stack } from "./store/stack.js";
import type { DumpOptions } from "./write/content.js";
import { dump } from "./write/dump.js";
import { save } from "./write/save.js";
import { writeToFile } from "./write/whole.js";

/** How a `Config` reads, resolves and writes. The parser's options apply to the loads that follow. */
export interface ConfigOptions extends Options {
  /** Called after every event. */
  hook?: ((event: ConfigEvent, config: Config) => void) | undefined;
}

/** Options of `reload`. */
export interface ReloadOptions {
  /** A Standard Schema for the whole configuration, or a function that gets the candidate and throws or returns `false`. */
  validate?: Validate<Config> | undefined;
}

/** Options of `watch`. */
export interface WatchOptions extends ReloadOptions, Timing {}

/** Layers of configuration, read as one. Later loads win. */
export class Config {
  readonly #stack: Stack;
  #remembered: Getters | undefined;
  #started: Live<Config> | undefined;
  #definitions: Definitions | undefined;
  #formats = new Formats();
  readonly #warn = (message: string): void => this.#stack.warnOnce(message);

  constructor(given: ConfigOptions = {}) {
    this.#stack = new Stack(resolveOptions({}, given), environmentOf, () => {
      this.#remembered = undefined;
    });
    checkConfigOptions(given, this.#warn);
  }

  /** Merges options in. */
  withOptions(given: ConfigOptions): this {
    return this.#call("withOptions", arguments, [any("options")], () => {
      const options = resolveOptions(this.#stack.options, given);
      checkConfigOptions(given, (message) => warn(options, message));
      this.#stack.configure(options);
      return this;
    });
  }

  /** Adds a format, such as the default export of `@ini/config/yaml`. */
  addDriver(driver: Driver | { default: Driver }): this {
    return this.#call("addDriver", arguments, [any("driver")], () => {
      this.#formats.add(driver);
      return this;
    });
  }

  // Load

  /** Loads files, each in the format of its extension. */
  loadFiles(...paths: PathLike[]): this {
    return this.#call("loadFiles", arguments, [several(PATH)], () =>
      this.#load(paths.map((path) => fileLoader(this.#context, path, { optional: false }))),
    );
  }

  /** Loads each file that exists, later ones overriding earlier ones. */
  loadExists(...paths: PathLike[]): this {
    return this.#call("loadExists", arguments, [several(PATH)], () =>
      this.#load(paths.map((path) => fileLoader(this.#context, path, { optional: true }))),
    );
  }

  /** Loads files in one format, whatever their extensions. */
  loadFilesByFormat(format: string, ...paths: PathLike[]): this {
    return this.#call("loadFilesByFormat", arguments, [FORMAT, several(PATH)], () => {
      this.#checkFormatFirst("loadFilesByFormat", format, paths);
      return this.#load(paths.map((path) => fileLoader(this.#context, path, { optional: false, format })));
    });
  }

  /** Loads each file that exists, in one format. */
  loadExistsByFormat(format: string, ...paths: PathLike[]): this {
    return this.#call("loadExistsByFormat", arguments, [FORMAT, several(PATH)], () => {
      this.#checkFormatFirst("loadExistsByFormat", format, paths);
      return this.#load(paths.map((path) => fileLoader(this.#context, path, { optional: true, format })));
    });
  }

  /** Loads each file of a format in a folder, in name order, under its base name as key. */
  loadFromDir(dir: PathLike, format: string = this.#stack.options.readFormat): this {
    return this.#call("loadFromDir", arguments, [DIR, optional(FORMAT)], () =>
      this.#load([folderLoader(this.#context, dir, format)]),
    );
  }

  /** Loads texts in the `readFormat`, which is INI by default. */
  loadStrings(...texts: string[]): this {
    return this.#call("loadStrings", arguments, [several(any("text"))], () =>
      this.#load(texts.map((text) => textLoader(this.#context, text, this.#stack.options.readFormat))),
    );
  }

  /** Loads texts or bytes in a format. */
  loadSources(format: string, ...inputs: (string | Uint8Array)[]): this {
    return this.#call("loadSources", arguments, [FORMAT, several(any("input"))], () => {
      this.#checkFormatFirst("loadSources", format, inputs);
      return this.#load(inputs.map((input) => textLoader(this.#context, input, format)));
    });
  }

  /** Loads copies of objects. */
  loadData(...objects: object[]): this {
    return this.#call("loadData", arguments, [several(any("data"))], () => {
      const origin: Origin = { kind: "data", name: "<data>", interpolation: "optOut" };
      return this.#load(
        objects.map((object) =>
          constantLoader({ root: objectEntry(object, { origin }, this.#stack.options.sectionSep) }),
        ),
      );
    });
  }

  /** Loads those of the named variables that are set: `{ APP_NAME: "app_name" }`. */
  loadOSEnvs(keysByVariable: KeysByVariable, options?: TypingOptions): this {
    return this.#call("loadOSEnvs", arguments, [VARIABLES, TYPING_OPTIONS], () =>
      this.#load([mappedEnvLoader(this.#stack.options, keysByVariable, options)]),
    );
  }

  /** Loads the variables with a prefix. `APP_DB_MAX_CONNS` reaches `db.maxConns`, loaded or not. */
  loadEnv(prefix: string, options?: EnvOptions): this {
    return this.#call("loadEnv", arguments, [optional(PREFIX), ENV_OPTIONS], () =>
      this.#load([prefixedEnvLoader(this.#context, this.#stack.view, prefix, options)]),
    );
  }

  /** Loads a folder with one file a key, as Docker and Kubernetes mount them. The values are always masked. */
  loadSecrets(dir: PathLike): this {
    return this.#call("loadSecrets", arguments, [DIR], () => this.#load([secretsLoader(this.#context, dir)]));
  }

  /** Loads those of the declared flags that were given: `["name", "age:int", "db.host"]`. */
  loadFlags(flags: readonly string[], argv: readonly string[] = process.argv.slice(2)): this {
    return this.#call("loadFlags", arguments, [FLAGS, optional(ARGV)], () =>
      this.#load([flagsLoader(this.#stack.options, flags, argv)]),
    );
  }

  /** Loads an HTTP(S) URL. */
  loadRemote(format: string, url: string | URL, options: RemoteOptions = {}): Promise<this> {
    return this.#call("loadRemote", arguments, [FORMAT, ADDRESS, REMOTE_OPTIONS], () =>
      this.#loadLater(() => httpSource(format, url, options), options),
    );
  }

  /** Loads any source, such as `etcd(...)`. */
  load(source: Source, options: SourceOptions = {}): Promise<this> {
    return this.#call("load", arguments, [any("source"), SOURCE_OPTIONS], () =>
      this.#loadLater(() => source, options),
    );
  }

  // Read

  /** A copy of what is at a key: a scalar, a list or a map. */
  get(key: Key): ConfigValue | undefined;
  get<Default>(key: Key, fallback: Default): ConfigValue | Default;
  get(key: Key, fallback?: unknown): unknown {
    try {
      const value = this.#getters.get(key);
      return value === undefined ? fallback : value;
    } catch (error) {
      throw fromCaller(error, this.get);
    }
  }

  /** A value as text. */
  string(key: Key, fallback = ""): string {
    return this.#scalar(key, "string") ?? fallback;
  }

  /** A value as an integer. Like every getter, it throws if the value is there but malformed. */
  int(key: Key, fallback = 0): number {
    return this.#scalar(key, "int") ?? this.#typed(fallback, "int");
  }

  /** A value as an integer that is not negative. */
  uint(key: Key, fallback = 0): number {
    return this.#scalar(key, "uint") ?? this.#typed(fallback, "uint");
  }

  /** A value as a 64-bit integer. */
  int64(key: Key, fallback = 0n): bigint {
    return this.#scalar(key, "int64") ?? this.#typed(fallback, "int64");
  }

  /** A value as a number. */
  float(key: Key, fallback = 0): number {
    return this.#scalar(key, "float") ?? this.#typed(fallback, "float");
  }

  /** A value as a boolean: `true`, `yes`, `on` or `1`, and their opposites. */
  bool(key: Key, fallback = false): boolean {
    return this.#scalar(key, "bool") ?? this.#typed(fallback, "bool");
  }

  /** A value such as `1h30m` in milliseconds. */
  duration(key: Key, fallback = 0): number {
    return this.#scalar(key, "duration") ?? this.#typed(fallback, "duration");
  }

  /** A value such as `512M` or `10MB` in bytes. */
  size(key: Key, fallback = 0): number {
    return this.#scalar(key, "size") ?? this.#typed(fallback, "size");
  }

  /** A value as a date. No zone means UTC. */
  date(key: Key): Date | undefined;
  date(key: Key, fallback: Date): Date;
  date(key: Key, fallback?: Date): Date | undefined;
  date(key: Key, fallback?: Date): Date | undefined {
    return this.#scalar(key, "date") ?? fallback;
  }

  /** A value as text. Throws if it is missing. */
  mustString(key: Key): string {
    return this.#read("mustString", arguments, (getters) => getters.required(key, "string"));
  }

  /** A value as an integer. Throws if it is missing. */
  mustInt(key: Key): number {
    return this.#read("mustInt", arguments, (getters) => getters.required(key, "int"));
  }

  /** A value as a number. Throws if it is missing. */
  mustFloat(key: Key): number {
    return this.#read("mustFloat", arguments, (getters) => getters.required(key, "float"));
  }

  /** A value as a boolean. Throws if it is missing. */
  mustBool(key: Key): boolean {
    return this.#read("mustBool", arguments, (getters) => getters.required(key, "bool"));
  }

  /** A list, or text split by the separator, else by line, else by comma. */
  strings(key: Key, separator?: string): string[] {
    return asCallOf(this.strings, () => this.#getters.list(key, "string", this.#separator(separator)));
  }

  /** The same as integers. */
  ints(key: Key, separator?: string): number[] {
    return asCallOf(this.ints, () => this.#getters.list(key, "int", this.#separator(separator)));
  }

  /** A section's own keys as text. */
  stringMap(key: Key): Record<string, string> {
    return this.#read("stringMap", arguments, (getters) => getters.section(key, "string"));
  }

  /** A section's own keys as integers. */
  intMap(key: Key): Record<string, number> {
    return this.#read("intMap", arguments, (getters) => getters.section(key, "int"));
  }

  /** A copy of a section with its subsections. */
  subDataMap(key: Key): ConfigData {
    return this.#read("subDataMap", arguments, (getters) => getters.map(key));
  }

  /** A copy of everything. */
  data(): ConfigData {
    return this.#call("data", arguments, [], () => this.#getters.map(""));
  }

  /** Whether there is a value or a section at a key. */
  exists(key: Key): boolean {
    return this.#read("exists", arguments, (getters) => getters.exists(key));
  }

  /** The path of every value. A list is one value. */
  keys(): string[] {
    return this.#call("keys", arguments, [], () => valuesIn(this.#stack.view.root).map(({ path }) => path));
  }

  /** The names of the sections, as written. */
  sections(): string[] {
    return this.#call("sections", arguments, [], () => sectionsOf(this.#stack.view));
  }

  /** Whether there is no key and no section. */
  isEmpty(): boolean {
    return this.#call(
      "isEmpty",
      arguments,
      [],
      () => candidatesIn(this.#stack.view.root).next().done === true,
    );
  }

  /** The name that stands for the top-level keys. */
  defSection(): string {
    return this.#stack.options.defSection;
  }

  /** The files that were read, included ones too, in order. */
  loadedFiles(): string[] {
    return [...new Set(this.#stack.loads.flatMap((operation) => operation.layer.files ?? []))];
  }

  /** A variable of the environment. */
  getenv(name: string, fallback = ""): string {
    return (
      envVariable(this.#stack.options, name) ??
      (this.#stack.view.fromFiles(name)?.raw as string | undefined) ??
      fallback
    );
  }

  /** Where a key's value came from, and what it overrode. */
  explain(key: Key, { redact = false }: { redact?: boolean } = {}): Explanation | undefined {
    return this.#call("explain", arguments, [KEY, EXPLAIN_OPTIONS], () =>
      explain(this.#stack.view, key, { redact }),
    );
  }

  // Bind

  /** Fills an object from a section and returns it, or returns a Standard Schema's output for the section. */
  mapStruct<Schema extends StandardSchema>(
    key: Key,
    schema: Schema,
    options?: SchemaOptions<NoInfer<Schema>>,
  ): OutputOf<Schema>;
  mapStruct<Target extends object>(key: Key, target: Target, options?: BindOptions<NoInfer<Target>>): Target;
  mapStruct(key: Key, target: object, options?: unknown): unknown {
    return this.#call("mapStruct", arguments, [KEY, ...BINDING], () =>
      bindOnce(this.#stack, "mapStruct", key, target, options),
    );
  }

  /** Another name for `mapStruct`. */
  bindStruct<Schema extends StandardSchema>(
    key: Key,
    schema: Schema,
    options?: SchemaOptions<NoInfer<Schema>>,
  ): OutputOf<Schema>;
  bindStruct<Target extends object>(key: Key, target: Target, options?: BindOptions<NoInfer<Target>>): Target;
  bindStruct(key: Key, target: object, options?: unknown): unknown {
    return this.#call("bindStruct", arguments, [KEY, ...BINDING], () =>
      bindOnce(this.#stack, "bindStruct", key, target, options),
    );
  }

  /** `mapStruct` for the whole configuration. */
  decode<Schema extends StandardSchema>(
    schema: Schema,
    options?: SchemaOptions<NoInfer<Schema>>,
  ): OutputOf<Schema>;
  decode<Target extends object>(target: Target, options?: BindOptions<NoInfer<Target>>): Target;
  decode(target: object, options?: unknown): unknown {
    return this.#call("decode", arguments, BINDING, () =>
      bindOnce(this.#stack, "decode", "", target, options),
    );
  }

  /** `mapStruct`, but a missing section leaves an object as it is, and gives `undefined` for a schema. */
  mapOnExists<Schema extends StandardSchema>(
    key: Key,
    schema: Schema,
    options?: SchemaOptions<NoInfer<Schema>>,
  ): OutputOf<Schema> | undefined;
  mapOnExists<Target extends object>(
    key: Key,
    target: Target,
    options?: BindOptions<NoInfer<Target>>,
  ): Target;
  mapOnExists(key: Key, target: object, options?: unknown): unknown {
    return this.#call("mapOnExists", arguments, [KEY, ...BINDING], () =>
      bindOnce(this.#stack, "mapOnExists", key, target, options),
    );
  }

  /** Binds as `mapStruct` does, now and after every change. A change that would not bind is refused. */
  define<Schema extends StandardSchema>(
    schema: Schema,
    options?: SchemaOptions<NoInfer<Schema>>,
  ): Settings<OutputOf<Schema>>;
  define<Schema extends StandardSchema>(
    key: Key,
    schema: Schema,
    options?: SchemaOptions<NoInfer<Schema>>,
  ): Settings<OutputOf<Schema>>;
  define<Fields extends object>(
    fields: Fields & WithSettings<Fields>,
    options?: BindOptions<NoInfer<ValuesOf<Fields>>>,
  ): Settings<ValuesOf<Fields>>;
  define<Fields extends object>(
    key: Key,
    fields: Fields & WithSettings<Fields>,
    options?: BindOptions<NoInfer<ValuesOf<Fields>>>,
  ): Settings<ValuesOf<Fields>>;
  define<Target extends object>(
    key: Key,
    defaults: Target,
    options?: BindOptions<NoInfer<Target>>,
  ): Settings<Target>;
  define<Target extends object>(defaults: Target, options?: BindOptions<NoInfer<Target>>): Settings<Target>;
  define(...args: unknown[]): unknown {
    return this.#call("define", arguments, [several(any("argument"))], () => {
      this.#definitions ??= new Definitions(this.#stack);
      return this.#definitions.add(args, this);
    });
  }

  // Change and write

  /** Sets a key path or, with `section`, a key of that section. The value is never expanded. */
  set(key: Key, value: unknown, section?: string): this {
    return this.#call("set", arguments, [KEY, any("value"), optional(SECTION)], () => {
      const view = this.#writable("set").view.withoutInheritance;
      const edit = editToSet(view, key, value, section);
      this.#stack.edit(edit);
      this.#emit("set.value", { key: view.paths.show(view.paths.namesIn(section, key)) });
      return this;
    });
  }

  /** Removes a key or a whole section. Returns whether it was there. */
  delete(key: Key): boolean {
    return this.#call("delete", arguments, [KEY], () => {
      const view = this.#writable("delete").view.withoutInheritance;
      const { edit, existed } = editToDelete(view, key);
      this.#stack.edit(edit);
      if (existed) this.#emit("set.value", { key: view.paths.show(view.paths.segments(key)) });
      return existed;
    });
  }

  /** Takes back the `set` and `delete` edits of a key, or all of them, so that the layers below show again. */
  revert(key: Key = ""): this {
    return this.#call("revert", arguments, [optional(KEY)], () => {
      const stack = this.#writable("revert");
      const { paths } = stack.view;
      const hasChanged = stack.revise((edit) => withoutKey(edit, stack.view.withoutInheritance, key));
      if (hasChanged)
        this.#emit("set.value", { key: key.length === 0 ? "" : paths.show(paths.segments(key)) });
      return this;
    });
  }

  /** Replaces everything by a copy of an object. */
  setData(data: object): this {
    return this.#call("setData", arguments, [any("data")], () => {
      const stack = this.#writable("setData");
      stack.clear(editToSetData(stack.view, data));
      this.#emit("set.data");
      return this;
    });
  }

  /** Forgets every load and edit. */
  clearData(): this {
    return this.#call("clearData", arguments, [], () => {
      this.#writable("clearData").clear();
      this.#emit("clean.data");
      return this;
    });
  }

  /** Forgets data, options, drivers, listeners and definitions, and closes any watcher. */
  reset(): this {
    this.#started?.reset();
    this.#definitions?.closeAll();
    this.#stack.clear(undefined, []);
    this.#stack.configure(resolveOptions({}, {}));
    this.#formats = new Formats();
    return this;
  }

  /** The merged view as text. */
  dump(format?: string, options?: DumpOptions): string {
    return this.#call("dump", arguments, [optional(FORMAT), DUMP_OPTIONS], () => this.#dump(format, options));
  }

  /** Writes `dump` to a stream. */
  dumpTo(writable: { write(text: string): unknown }, format?: string, options?: DumpOptions): this {
    return this.#call("dumpTo", arguments, [any("writable"), optional(FORMAT), DUMP_OPTIONS], () => {
      writable.write(this.#dump(format, options));
      return this;
    });
  }

  /** Writes the merged view, less what came from the environment and flags, atomically. */
  writeToFile(path: PathLike): this {
    return this.#call("writeToFile", arguments, [PATH], () => {
      writeToFile(this.#stack, this.#formats, toPath(path));
      return this;
    });
  }

  /** Applies the `set` and `delete` edits to a file as it now is on disk, atomically. Without a path, each goes to the file that its value came from. */
  save(path?: PathLike): this {
    // `save(undefined)` is more likely a path that is missing than a wish to write every file.
    const hasPath = arguments.length > 0;
    return this.#call("save", arguments, [hasPath ? PATH : optional(PATH)], () => {
      save(this.#stack, this.#formats, path === undefined ? path : toPath(path));
      return this;
    });
  }

  // Live configuration

  /** Listens to an event. Returns a function that unsubscribes. */
  on<Event extends ConfigEvent>(
    event: Event,
    listener: (payload: ConfigEvents[Event]) => unknown,
  ): () => void {
    return this.#call("on", arguments, [any("event"), LISTENER], () => this.#live.events.on(event, listener));
  }

  /** Listens for changes to a key or a section. Returns a function that unsubscribes. */
  onChange(key: Key, listener: ChangeListener): () => void {
    return this.#call("onChange", arguments, [KEY, LISTENER], () =>
      this.#live.events.onChange(
        () => readOr(() => (key.length === 0 ? this.data() : this.get(key)), undefined),
        listener,
      ),
    );
  }

  /** Reads every source again, and swaps all at once or not at all. */
  reload({ validate }: ReloadOptions = {}): Promise<{ changed: string[] }> {
    return this.#call("reload", arguments, [RELOAD_OPTIONS], () => this.#live.reload(validate));
  }

  /** Reloads on every change, until the watcher is closed. It does not keep the process alive. */
  watch({ validate, ...timing }: WatchOptions = {}): Promise<Watcher> {
    return this.#call("watch", arguments, [WATCH_OPTIONS], () => this.#live.watch(validate, timing));
  }

  /** What `console.log` shows: the data, with secrets masked. */
  [Symbol.for("nodejs.util.inspect.custom")](
    _depth: number,
    inspectOptions: object,
    inspect: (value: unknown, options: object) => string,
  ): string {
    const { view, options } = this.#stack;
    const label = options.name ? `Config "${options.name}"` : "Config";
    return `${label} ${inspect(redacted(new Reader(view), view.root), inspectOptions)}`;
  }

  get #getters(): Getters {
    this.#remembered ??= new Getters(this.#stack.view);
    return this.#remembered;
  }

  get #live(): Live<Config> {
    this.#started ??= new Live(
      this.#stack,
      () => this.#hook,
      (operations) => this.#candidate(operations),
    );
    return this.#started;
  }

  get #hook(): ((event: ConfigEvent) => void) | undefined {
    const { hook }: ConfigOptions = this.#stack.options;
    return hook && ((event) => hook(event, this));
  }

  get #context(): SourceContext {
    // A source is read again at each reload, and would say the same each time.
    const options = { ...this.#stack.options, onWarning: this.#warn };
    return { options, formats: this.#formats, warn: this.#warn };
  }

  /** Each of these getters has the name of its type. */
  #scalar<Type extends keyof FieldTypes & keyof Config>(key: Key, type: Type): FieldTypes[Type] | undefined {
    try {
      return this.#getters.scalar(key, type);
    } catch (error) {
      throw fromCaller(error, this[type]);
    }
  }

  /** Does the work of a public call after checking its arguments. An error about input starts at its caller. */
  #call<Result>(name: keyof Config, args: IArguments, parameters: Parameter[], work: () => Result): Result {
    try {
      checkArguments(name, args, parameters, this.#warn);
      return work();
    } catch (error) {
      throw fromCaller(error, this[name]);
    }
  }

  /** The same for a call that takes only a key. Those are made on every request, and must be quick. */
  #read<Result>(name: keyof Config, args: IArguments, work: (getters: Getters) => Result): Result {
    try {
      if (args.length !== 1 || typeof args[0] !== "string") checkArguments(name, args, [KEY], this.#warn);
      return work(this.#getters);
    } catch (error) {
      throw fromCaller(error, this[name]);
    }
  }

  async #loadLater(sourceOf: () => Source, options: SourceOptions): Promise<this> {
    await this.#stack.pushLater(sourceLoader(this.#context, sourceOf(), options));
    this.#emit("load.data");
    return this;
  }

  #load(loaders: Loader<Layer>[]): this {
    this.#stack.push(loaders.map((loader) => ({ loader, layer: loader.read() })));
    this.#emit("load.data");
    return this;
  }

  #dump(format: string = this.#stack.options.dumpFormat, options?: DumpOptions): string {
    const stack = this.#stack;
    const named = this.#formats.named(format, (problem) => new WriteError(problem));
    return dump(stack, stack.view, { format: named, options: stack.options }, options);
  }

  #emit<Event extends ConfigEvent>(event: Event, payload?: ConfigEvents[Event]): void {
    if (this.#started ?? this.#hook) this.#live.emit(event, payload as ConfigEvents[Event]);
  }

  /** With nothing after it, a format that is not known is most likely a path or a text. */
  #checkFormatFirst(call: string, format: string, rest: unknown[]): void {
    if (rest.length === 0 && !this.#formats.knows(format))
      this.#warn(`${call} takes a format first, such as "ini"`);
  }

  /** A default is returned as it is, so text such as `"false"` would be a wrong value. */
  #typed<Value>(fallback: Value, getter: string): Value {
    if (typeof fallback === "string")
      this.#warn(`the default of ${getter} is text, which is not converted; give it in its type`);
    return fallback;
  }

  #separator(given: string | undefined): string | undefined {
    if (given === undefined || typeof given === "string" || isInstanceOf(given, RegExp)) return given;
    this.#warn('the second argument of strings and ints is a separator, such as ";", and no default');
    return undefined;
  }

  #writable(call: string): Stack {
    if (this.#stack.options.readonly) {
      throw new ReadonlyError(`${call} is not allowed: the configuration is readonly`);
    }
    return this.#stack;
  }

  #candidate(operations: Operations): Config {
    const candidate = emptyConfig();
    candidate.#stack.configure(
      resolveOptions(this.#stack.options, { hook: undefined, readonly: true } as ConfigOptions),
    );
    candidate.#stack.adopt(operations, this.#stack.viewOf(operations.values(), candidate.#stack.options));
    candidate.#formats = this.#formats;
    return candidate;
  }
}

// esbuild renames a class that refers to itself, and `Config.name` would then be "_Config".
function emptyConfig(): Config {
  return new Config();
}
