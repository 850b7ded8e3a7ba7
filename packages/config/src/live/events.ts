import { callSafely, whenChanged } from "../read/listeners.js";
import type { ConfigValue } from "../store/data.js";

/** The payload of each event. */
export interface ConfigEvents {
  /** After any load. */
  "load.data": undefined;
  /** After `set`, `delete` or `revert`. */
  "set.value": { key: string };
  /** After `setData`. */
  "set.data": undefined;
  /** After `clearData`. */
  "clean.data": undefined;
  /** After a reload that changed something. */
  "reload.data": { changed: string[] };
  /** After a reload that failed, and so changed nothing. */
  "reload.error": Error;
}

/** The name of an event. */
export type ConfigEvent = keyof ConfigEvents;

/** Gets a key's new value and its previous one. */
export type ChangeListener = (next: ConfigValue | undefined, previous: ConfigValue | undefined) => unknown;

type Listener = (event: ConfigEvent, payload: unknown) => unknown;

const EVENTS = ["load.data", "set.value", "set.data", "clean.data", "reload.data", "reload.error"];

/** The listeners of one configuration. A listener that throws or rejects causes a warning, and the others still run. */
export class Events {
  readonly #listeners = new Map<Listener, ConfigEvent | undefined>();
  readonly #warn: (message: string) => void;

  constructor(warn: (message: string) => void) {
    this.#warn = warn;
  }

  on<Event extends ConfigEvent>(
    name: Event,
    listener: (payload: ConfigEvents[Event]) => unknown,
  ): () => void {
    if (!EVENTS.includes(name)) {
      throw new TypeError(`unknown event "${name}"; use one of ${EVENTS.join(", ")}`);
    }
    const filtered: Listener = (event, payload) =>
      event === name ? listener(payload as ConfigEvents[Event]) : undefined;
    return this.#add(filtered, name);
  }

  /** Whether this event has a listener of its own. `onChange` listeners do not count. */
  has(event: ConfigEvent): boolean {
    return [...this.#listeners.values()].includes(event);
  }

  /** Calls the listener after each event that changes the result of `read`. */
  onChange(read: () => ConfigValue | undefined, listener: ChangeListener): () => void {
    return this.#add(whenChanged(read, listener));
  }

  emit<Event extends ConfigEvent>(event: Event, payload: ConfigEvents[Event], hook?: Listener): void {
    for (const listener of [...(hook ? [hook] : []), ...this.#listeners.keys()]) {
      // An earlier listener may have unsubscribed this one.
      if (listener !== hook && !this.#listeners.has(listener)) continue;
      callSafely(() => listener(event, payload), event, this.#warn);
    }
  }

  clear(): void {
    this.#listeners.clear();
  }

  #add(listener: Listener, event?: ConfigEvent): () => void {
    this.#listeners.set(listener, event);
    return () => {
      this.#listeners.delete(listener);
    };
  }
}
