import {
  type FieldTypes,
  isInstanceOf,
  ReadonlyError,
  trimStack,
  WriteError,
  warn,
  withCallerStack,
} from "@ini/parser/internal";
import { bindOnce } from "./bind/bind.js";
import type { ValuesOf } from "./bind/setting.js";
import type { BindOptions, DefineOptions, OutputOf, SchemaOptions, StandardSchema } from "./bind/types.js";
import { Definitions } from "./define/definitions.js";
import type { Settings, WithSettings } from "./define/types.js";
import type { Driver } from "./formats/driver.js";
import { Formats } from "./formats/registry.js";
import type { ChangeListener, ConfigEvent, ConfigEvents } from "./live/events.js";
import { Live } from "./live/live.js";
import type { Validate } from "./live/reload.js";
import { EnvironmentSnapshot } from "./live/reload.js";
import type { Timing, Watcher } from "./live/watch.js";
import { envVariable, type Options, resolveOptions } from "./options.js";
import { type Explanation, explain } from "./read/explain.js";
import { Getters } from "./read/getters.js";
import { Reader } from "./read/reader.js";
import { redacted } from "./read/redact.js";
import { readOr } from "./read/secrecy.js";
import { checkCalls, checkConfigOptions } from "./signatures.js";
import type { SourceContext } from "./sources/context.js";
import {
  type EnvOptions,
  environmentOf,
  type KeysByVariable,
  mappedEnvLoader,
  prefixedEnvLoader,
  type VariableOptions,
} from "./sources/environment.js";
import { dataLoader, fileLoader, folderLoader, type PathLike, textLoader, toPath } from "./sources/files.js";
import { flagsLoader } from "./sources/flags.js";
import { httpSource, type RemoteOptions } from "./sources/remote/http.js";
import { type Source, type SourceOptions, sourceLoader } from "./sources/remote/source.js";
import { secretsLoader } from "./sources/secrets.js";
import type { ConfigData, ConfigValue } from "./store/data.js";
import type { DeclaredKey } from "./store/declarations.js";
import type { Edit } from "./store/edits.js";
import { editToDelete, editToSet, editToSetData } from "./store/edits.js";
import type { Layer, Loader } from "./store/layer.js";
import { candidatesIn, sectionNames, valuesIn } from "./store/listing.js";
import type { Key } from "./store/paths.js";
import { type Operations, Stack } from "./store/stack.js";
import { Warnings } from "./warnings.js";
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
  readonly #warnings = new Warnings((message) => warn(this.#stack.options, message));
  readonly #warn = this.#warnings.warnOnce;
  readonly #environment = new EnvironmentSnapshot(() => this.#stack.options);
  #formats = new Formats();
  #lazyGetters: Getters | undefined;
  #lazyLive: Live<Config> | undefined;
  #definitions: Definitions | undefined;

  constructor(options: ConfigOptions = {}) {
    const onChange = (): void => {
      this.#lazyGetters = undefined;
    };
    this.#stack = new Stack(resolveOptions({}, options), { warnOnce: this.#warn, environmentOf, onChange });
    checkConfigOptions(options, this.#warn);
  }

  static {
    // biome-ignore lint/complexity/noThisInStatic: esbuild renames a class that refers to itself by name
    checkCalls(this.prototype, (config) => config.#warn);
  }

  /** Merges options in. */
  withOptions(options: ConfigOptions): this {
    const resolved = resolveOptions(this.#stack.options, options);
    checkConfigOptions(options, (message) => warn(resolved, message));
    this.#stack.configure(resolved);
    return this;
  }

  /** Adds a format, such as the default export of `@ini/config/yaml`. */
  addDriver(driver: Driver | { default: Driver }): this {
    this.#formats.add(driver);
    return this;
  }

  // Load

  /** Loads files, each in the format of its extension. */
  loadFiles(...paths: PathLike[]): this {
    return this.#load(paths.map((path) => fileLoader(this.#context, path, { optional: false })));
  }

  /** Loads each file that exists, later ones overriding earlier ones. */
  loadExists(...paths: PathLike[]): this {
    return this.#load(paths.map((path) => fileLoader(this.#context, path, { optional: true })));
  }

  /** Loads files in one format, whatever their extensions. */
  loadFilesByFormat(format: string, ...paths: PathLike[]): this {
    this.#checkFormatFirst("loadFilesByFormat", format, paths);
    return this.#load(paths.map((path) => fileLoader(this.#context, path, { optional: false, format })));
  }

  /** Loads each file that exists, in one format. */
  loadExistsByFormat(format: string, ...paths: PathLike[]): this {
    this.#checkFormatFirst("loadExistsByFormat", format, paths);
    return this.#load(paths.map((path) => fileLoader(this.#context, path, { optional: true, format })));
  }

  /** Loads each file of a format in a folder, in name order, under its base name as key. */
  loadFromDir(dir: PathLike, format: string = this.#stack.options.readFormat): this {
    return this.#load([folderLoader(this.#context, dir, format)]);
  }

  /** Loads texts in the `readFormat`, which is INI by default. */
  loadStrings(...texts: string[]): this {
    return this.#load(texts.map((text) => textLoader(this.#context, text, this.#stack.options.readFormat)));
  }

  /** Loads texts or bytes in a format. */
  loadSources(format: string, ...inputs: (string | Uint8Array)[]): this {
    this.#checkFormatFirst("loadSources", format, inputs);
    return this.#load(inputs.map((input) => textLoader(this.#context, input, format)));
  }

  /** Loads copies of objects. */
  loadData(...objects: object[]): this {
    return this.#load(objects.map((object) => dataLoader(this.#stack.options, object)));
  }

  /** Loads those of the named variables that are set: `{ APP_NAME: "app_name" }`. */
  loadOSEnvs(keysByVariable: KeysByVariable, options?: VariableOptions): this {
    return this.#load([mappedEnvLoader(this.#stack.options, keysByVariable, options)]);
  }

  /** Loads the variables with a prefix. `APP_DB_MAX_CONNS` sets the key with those words, such as `db.maxConns`. */
  loadEnv(prefix: string, options?: EnvOptions): this {
    return this.#load([prefixedEnvLoader(this.#context, this.#stack.view, prefix, options ?? {})]);
  }

  /** Loads a folder with one file a key, as Docker and Kubernetes mount them. The values are always masked. */
  loadSecrets(dir: PathLike): this {
    return this.#load([secretsLoader(this.#context, dir)]);
  }

  /** Loads those of the declared flags that were given: `["name", "age:int", "db.host"]`. */
  loadFlags(flags: readonly string[], argv: readonly string[] = process.argv.slice(2)): this {
    return this.#load([flagsLoader(this.#stack.options, flags, argv)]);
  }

  /** Loads an HTTP(S) URL. */
  loadRemote(format: string, url: string | URL, options: RemoteOptions = {}): Promise<this> {
    return this.#loadLater(() => httpSource(format, url, options), options);
  }

  /** Loads any source, such as `etcd(...)`. */
  load(source: Source, options: SourceOptions = {}): Promise<this> {
    return this.#loadLater(() => source, options);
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
      throw trimStack(error, this.get);
    }
  }

  /** A value as text. */
  string(key: Key, fallback = ""): string {
    return this.#scalar(key, "string") ?? fallback;
  }

  /** A value as an integer. Like every getter, it throws if the value is there but malformed. */
  int(key: Key, fallback = 0): number {
    return this.#scalar(key, "int") ?? this.#checkedDefault(fallback, "int");
  }

  /** A value as an integer that is not negative. */
  uint(key: Key, fallback = 0): number {
    return this.#scalar(key, "uint") ?? this.#checkedDefault(fallback, "uint");
  }

  /** A value as a 64-bit integer. */
  int64(key: Key, fallback = 0n): bigint {
    return this.#scalar(key, "int64") ?? this.#checkedDefault(fallback, "int64");
  }

  /** A value as a number. */
  float(key: Key, fallback = 0): number {
    return this.#scalar(key, "float") ?? this.#checkedDefault(fallback, "float");
  }

  /** A value as a boolean: `true`, `yes`, `on` or `1`, and their opposites. */
  bool(key: Key, fallback = false): boolean {
    return this.#scalar(key, "bool") ?? this.#checkedDefault(fallback, "bool");
  }

  /** A value such as `1h30m` in milliseconds. */
  duration(key: Key, fallback = 0): number {
    return this.#scalar(key, "duration") ?? this.#checkedDefault(fallback, "duration");
  }

  /** A value such as `512M` or `10MB` in bytes. */
  size(key: Key, fallback = 0): number {
    return this.#scalar(key, "size") ?? this.#checkedDefault(fallback, "size");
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
    return this.#getters.required(key, "string");
  }

  /** A value as an integer. Throws if it is missing. */
  mustInt(key: Key): number {
    return this.#getters.required(key, "int");
  }

  /** A value as a number. Throws if it is missing. */
  mustFloat(key: Key): number {
    return this.#getters.required(key, "float");
  }

  /** A value as a boolean. Throws if it is missing. */
  mustBool(key: Key): boolean {
    return this.#getters.required(key, "bool");
  }

  /** A list, or text split by the separator, else by line, else by comma. */
  strings(key: Key, separator?: string): string[] {
    return withCallerStack(this.strings, () => this.#getters.list(key, "string", this.#separator(separator)));
  }

  /** Like `strings`, with each item as an integer. */
  ints(key: Key, separator?: string): number[] {
    return withCallerStack(this.ints, () => this.#getters.list(key, "int", this.#separator(separator)));
  }

  /** A section's own keys as text. */
  stringMap(key: Key): Record<string, string> {
    return this.#getters.ownKeys(key, "string");
  }

  /** A section's own keys as integers. */
  intMap(key: Key): Record<string, number> {
    return this.#getters.ownKeys(key, "int");
  }

  /** A copy of a section with its subsections. */
  subDataMap(key: Key): ConfigData {
    return this.#getters.subtree(key);
  }

  /** A copy of everything. */
  data(): ConfigData {
    return this.#getters.subtree("");
  }

  /** Whether there is a value or a section at a key. */
  exists(key: Key): boolean {
    return this.#getters.exists(key);
  }

  /** The path of every value. A list is one value. */
  keys(): string[] {
    return valuesIn(this.#stack.view.root).map(({ path }) => path);
  }

  /** The names of the sections, as written. */
  sections(): string[] {
    return sectionNames(this.#stack.view.root);
  }

  /** Whether there is no key and no section. */
  isEmpty(): boolean {
    return candidatesIn(this.#stack.view.root).next().done === true;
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
      (this.#stack.view.envFileVariable(name)?.raw as string | undefined) ??
      fallback
    );
  }

  /** Where a key's value came from, and what it overrode. */
  explain(key: Key, { redact = false }: { redact?: boolean } = {}): Explanation | undefined {
    return explain(this.#stack.view, key, { redact });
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
    return bindOnce(this.#stack, "mapStruct", key, target, options);
  }

  /** Another name for `mapStruct`. */
  bindStruct<Schema extends StandardSchema>(
    key: Key,
    schema: Schema,
    options?: SchemaOptions<NoInfer<Schema>>,
  ): OutputOf<Schema>;
  bindStruct<Target extends object>(key: Key, target: Target, options?: BindOptions<NoInfer<Target>>): Target;
  bindStruct(key: Key, target: object, options?: unknown): unknown {
    return bindOnce(this.#stack, "bindStruct", key, target, options);
  }

  /** `mapStruct` for the whole configuration. */
  decode<Schema extends StandardSchema>(
    schema: Schema,
    options?: SchemaOptions<NoInfer<Schema>>,
  ): OutputOf<Schema>;
  decode<Target extends object>(target: Target, options?: BindOptions<NoInfer<Target>>): Target;
  decode(target: object, options?: unknown): unknown {
    return bindOnce(this.#stack, "decode", "", target, options);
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
    return bindOnce(this.#stack, "mapOnExists", key, target, options, { isOptional: true });
  }

  /** Binds as `mapStruct` does, now and after every change. A change that would not bind is refused. */
  define<Schema extends StandardSchema>(
    schema: Schema,
    options?: SchemaOptions<NoInfer<Schema>> & DefineOptions,
  ): Settings<OutputOf<Schema>>;
  define<Schema extends StandardSchema>(
    key: Key,
    schema: Schema,
    options?: SchemaOptions<NoInfer<Schema>> & DefineOptions,
  ): Settings<OutputOf<Schema>>;
  define<Fields extends object>(
    fields: Fields & WithSettings<Fields>,
    options?: BindOptions<NoInfer<ValuesOf<Fields>>> & DefineOptions,
  ): Settings<ValuesOf<Fields>>;
  define<Fields extends object>(
    key: Key,
    fields: Fields & WithSettings<Fields>,
    options?: BindOptions<NoInfer<ValuesOf<Fields>>> & DefineOptions,
  ): Settings<ValuesOf<Fields>>;
  define<Target extends object>(
    key: Key,
    defaults: Target,
    options?: BindOptions<NoInfer<Target>> & DefineOptions,
  ): Settings<Target>;
  define<Target extends object>(
    defaults: Target,
    options?: BindOptions<NoInfer<Target>> & DefineOptions,
  ): Settings<Target>;
  define(...args: unknown[]): unknown {
    this.#definitions ??= new Definitions(this.#stack);
    return this.#definitions.add(args, this);
  }

  // Change and write

  /** Sets a key path or, with `section`, a key of that section. The value is never expanded. */
  set(key: Key, value: unknown, section?: string): this {
    const view = this.#writable("set").view.withoutInheritance;
    this.#stack.edit(editToSet(view, key, value, section));
    this.#emit("set.value", { key: view.paths.show(view.paths.namesIn(section, key)) });
    return this;
  }

  /** Removes a key, or else a whole section. Returns whether it was there. */
  delete(key: Key): boolean {
    const view = this.#writable("delete").view.withoutInheritance;
    const { edit, existed } = editToDelete(view, key);
    this.#stack.edit(edit);
    if (existed) this.#emit("set.value", { key: view.paths.show(view.paths.segments(key)) });
    return existed;
  }

  /** Takes back the `set` and `delete` edits of a key, or all of them, so that the layers below show again. */
  revert(key: Key = ""): this {
    const { paths } = this.#writable("revert");
    if (this.#stack.revert(key)) this.#emit("set.value", { key: paths.join(paths.segments(key)) });
    return this;
  }

  /** Replaces everything by a copy of an object. */
  setData(data: object): this {
    this.#clear(editToSetData(this.#writable("setData").view, data));
    this.#emit("set.data");
    return this;
  }

  /** Forgets every load and edit. */
  clearData(): this {
    this.#writable("clearData");
    this.#clear();
    this.#emit("clean.data");
    return this;
  }

  /** Forgets data, options, drivers, listeners and definitions, and closes any watcher. */
  reset(): this {
    this.#lazyLive?.reset();
    this.#definitions?.closeAll();
    this.#clear(undefined, []);
    this.#stack.configure(resolveOptions({}, {}));
    this.#formats = new Formats();
    return this;
  }

  /** Prints the merged configuration in a format. */
  dump(format?: string, options?: DumpOptions): string {
    return this.#dump(format, options);
  }

  /** Writes `dump` to a stream. */
  dumpTo(writable: { write(text: string): unknown }, format?: string, options?: DumpOptions): this {
    writable.write(this.#dump(format, options));
    return this;
  }

  /** Writes the merged configuration to a file, atomically. Values from variables and flags are left out. */
  writeToFile(path: PathLike): this {
    writeToFile(this.#stack, this.#formats, toPath(path));
    return this;
  }

  /** Applies the `set` and `delete` edits to a file as it now is on disk, atomically. Without a path, each goes to the file that its value came from. */
  save(path?: PathLike): this {
    save(this.#stack, this.#formats, path === undefined ? path : toPath(path));
    return this;
  }

  // Live configuration

  /** Listens to an event. Returns a function that unsubscribes. */
  on<Event extends ConfigEvent>(
    event: Event,
    listener: (payload: ConfigEvents[Event]) => unknown,
  ): () => void {
    return this.#live.events.on(event, listener);
  }

  /** Listens for changes to a key or a section. Returns a function that unsubscribes. */
  onChange(key: Key, listener: ChangeListener): () => void {
    return this.#live.events.onChange(
      () => readOr(() => (key.length === 0 ? this.data() : this.get(key)), undefined),
      listener,
    );
  }

  /** Reads every source again, and swaps all at once or not at all. */
  reload({ validate }: ReloadOptions = {}): Promise<{ changed: string[] }> {
    return this.#live.reload(validate);
  }

  /** Reloads on every change, until the watcher is closed. It does not keep the process alive. */
  watch({ validate, ...timing }: WatchOptions = {}): Promise<Watcher> {
    return this.#live.watch(validate, timing);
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
    this.#lazyGetters ??= new Getters(this.#stack.view);
    return this.#lazyGetters;
  }

  get #live(): Live<Config> {
    this.#lazyLive ??= new Live(
      this.#stack,
      this.#environment,
      () => this.#hook,
      (operations) => this.#candidate(operations),
    );
    return this.#lazyLive;
  }

  get #hook(): ((event: ConfigEvent) => void) | undefined {
    const { hook }: ConfigOptions = this.#stack.options;
    return hook && ((event) => hook(event, this));
  }

  get #context(): SourceContext {
    // Each reload reads a source again, and must not repeat its warnings.
    const options = { ...this.#stack.options, onWarning: this.#warn };
    return { options, formats: this.#formats, warn: this.#warn };
  }

  /** Reads a value for the getter that has the name of its type. */
  #scalar<Type extends keyof FieldTypes & keyof Config>(key: Key, type: Type): FieldTypes[Type] | undefined {
    try {
      return this.#getters.scalar(key, type);
    } catch (error) {
      throw trimStack(error, this[type]);
    }
  }

  async #loadLater(sourceOf: () => Source, options: SourceOptions): Promise<this> {
    await this.#stack.pushLater(sourceLoader(this.#context, sourceOf(), options));
    this.#emit("load.data");
    return this;
  }

  #load(loaders: Loader<Layer>[]): this {
    const loads = loaders.map((loader) => ({ loader, layer: loader.read() }));
    this.#stack.push(loads);
    if (loads.some(({ layer }) => layer.mayUseEnvironment)) this.#environment.take();
    this.#emit("load.data");
    return this;
  }

  #clear(first?: Edit, declaredKeys?: DeclaredKey[]): void {
    this.#stack.clear(first, declaredKeys);
    this.#warnings.clear();
  }

  #dump(format: string = this.#stack.options.dumpFormat, options?: DumpOptions): string {
    const stack = this.#stack;
    const named = this.#formats.named(format, (problem) => new WriteError(problem));
    return dump(stack, stack.view, { format: named, options: stack.options }, options);
  }

  #emit<Event extends ConfigEvent>(event: Event, payload?: ConfigEvents[Event]): void {
    if (this.#lazyLive ?? this.#hook) this.#live.emit(event, payload as ConfigEvents[Event]);
  }

  /** Warns if a path or a text seems to have been passed in place of the format. */
  #checkFormatFirst(call: string, format: string, rest: unknown[]): void {
    if (rest.length === 0 && !this.#formats.knows(format))
      this.#warn(`${call} takes a format first, such as "ini"`);
  }

  /** A default is returned unconverted, so text such as `"false"` deserves a warning. */
  #checkedDefault<Value>(fallback: Value, getter: string): Value {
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

  /** The read-only `Config` that a reload passes to `validate`. */
  #candidate(operations: Operations): Config {
    const candidate = emptyConfig();
    candidate.#stack.configure(
      resolveOptions(this.#stack.options, { hook: undefined, readonly: true } as ConfigOptions),
    );
    candidate.#stack.replace(operations, this.#stack.viewAfterReload(operations, candidate.#stack.options));
    candidate.#formats = this.#formats;
    return candidate;
  }
}

// esbuild renames a class that refers to itself, and `Config.name` would then be "_Config".
function emptyConfig(): Config {
  return new Config();
}
