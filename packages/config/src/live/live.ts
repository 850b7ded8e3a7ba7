import { messageOf, warn } from "@ini/parser/internal";
import type { Operations, Stack } from "../store/stack.js";
import { type ConfigEvent, type ConfigEvents, Events } from "./events.js";
import { checkValidate, type EnvironmentSnapshot, Reloader, type Validate } from "./reload.js";
import { type Timing, Watch, type Watcher } from "./watch.js";

type Hook = (event: ConfigEvent) => unknown;

/** The events, reloads and watchers of one configuration. */
export class Live<Candidate> {
  readonly events: Events;
  readonly #stack: Stack;
  readonly #hook: () => Hook | undefined;
  readonly #reloader: Reloader<Candidate>;
  /** The watchers, each with its `validate` option. */
  readonly #watches = new Map<Watch, Validate<Candidate> | undefined>();

  constructor(
    stack: Stack,
    environment: EnvironmentSnapshot,
    hook: () => Hook | undefined,
    wrapCandidate: (candidate: Operations) => Candidate,
  ) {
    this.events = new Events((message) => warn(stack.options, message));
    this.#stack = stack;
    this.#hook = hook;
    environment.take();
    this.#reloader = new Reloader(stack, environment, wrapCandidate);
  }

  emit<Event extends ConfigEvent>(event: Event, payload: ConfigEvents[Event]): void {
    const sourcesChanged = event === "load.data" || event === "set.data" || event === "clean.data";
    if (sourcesChanged) {
      for (const watch of this.#watches.keys())
        watch.syncSubscriptions().catch((error) => this.#report(error));
    }
    this.events.emit(event, payload, this.#hook());
  }

  async reload(validate?: Validate<Candidate>): Promise<{ changed: string[] }> {
    checkValidate(validate);
    try {
      return { changed: await this.#reload(validate ?? [...this.#watches.values()].findLast(Boolean)) };
    } catch (error) {
      this.emit("reload.error", error as Error);
      throw error;
    }
  }

  async watch(validate: Validate<Candidate> | undefined, timing: Timing): Promise<Watcher> {
    checkValidate(validate);
    const watch: Watch = new Watch(
      {
        stack: this.#stack,
        reload: (signal) => this.#reload(validate, signal),
        report: (error) => this.#report(error),
        onClose: () => this.#watches.delete(watch),
      },
      timing,
    );
    this.#watches.set(watch, validate);
    await watch.syncSubscriptions().catch(async (error: unknown) => {
      await watch.close();
      throw error;
    });
    return { close: () => watch.close() };
  }

  /** Drops the listeners and closes the watchers. */
  reset(): void {
    this.events.clear();
    for (const watch of this.#watches.keys()) watch.close().catch(() => {});
  }

  #reload(validate?: Validate<Candidate>, signal?: AbortSignal): Promise<string[]> {
    return this.#reloader.reload(
      validate,
      (changed) => this.emit("reload.data", { changed: [...changed] }),
      signal,
    );
  }

  /** Reports a watcher's failure, which has no caller to throw to. If nobody listens for `reload.error`, it warns too. */
  #report(error: unknown): void {
    if (!this.events.has("reload.error")) {
      warn(this.#stack.options, `the configuration was not reloaded: ${messageOf(error)}`);
    }
    this.emit("reload.error", error as Error);
  }
}
