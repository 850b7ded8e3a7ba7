import { IniError, LONGEST_TIMER_MS, messageOf, SourceError } from "@ini/parser/internal";
import noop from "lodash-es/noop.js";
import { fingerprintOf } from "../sources/fingerprint.js";
import { backOff, TIMEOUT_MS } from "../sources/remote/network.js";
import { isSame } from "../store/comparing.js";
import type { Loader, Unwatch } from "../store/layer.js";
import type { Stack } from "../store/stack.js";
import { Debounce, type Fingerprints } from "./debounce.js";
import { watchPaths } from "./folders.js";

/** Follows the sources of a configuration. */
export interface Watcher {
  /** Stops watching. After it no event comes and no handle is left. */
  close(): Promise<void>;
}

/** A watcher's times, in milliseconds. */
export interface Timing {
  /** Between polls of URLs, and of files on systems that send no events: 5,000. */
  interval?: number | undefined;
  /** How long a file must be still before it is read: 100. */
  settle?: number | undefined;
  /** How long a reload may take before that is reported, and another is tried: 10,000. */
  timeout?: number | undefined;
}

/** The configuration that a watcher reloads and reports to. */
export interface Watched {
  stack: Stack;
  /** Reloads. The files are read before it returns. */
  reload(signal: AbortSignal): Promise<unknown>;
  report(error: unknown): void;
  onClose(): void;
}

const POLL_MS = 5000;
const SETTLE_MS = 100;
const CHECK_MS = 50;
// The longest pause after failures, in intervals.
const LONGEST_BACK_OFF = 6;
// Added to the timeout, so that a remote source's own, more specific timeout error comes first.
const MARGIN_MS = 250;
const MAX_IN_FLIGHT = 10;

/** Reloads once after each change. A file event only triggers a check, and the fingerprints decide whether to reload. */
export class Watch implements Watcher {
  readonly #watched: Watched;
  readonly #interval: number;
  readonly #settleMs: number;
  readonly #timeout: number;
  readonly #subscriptions = new Map<Loader, Promise<Unwatch>>();
  /** The unfinished reloads, oldest first. All but the latest have timed out or been aborted. */
  readonly #inFlight = new Set<AbortController>();
  /** The fingerprints at the last reload. */
  #accepted: Fingerprints = new Map();
  #debounce: Debounce | undefined;
  #isNotified = false;
  #isWaiting = false;
  #isClosed = false;
  #failure: unknown;
  /** The number of consecutive reloads that failed with a transient error. */
  #outages = 0;
  #pollTimer: NodeJS.Timeout | undefined;
  #checkTimer: NodeJS.Timeout | undefined;
  #unwatchPaths: (() => void) | undefined;

  constructor(watched: Watched, { interval = POLL_MS, settle = SETTLE_MS, timeout = TIMEOUT_MS }: Timing) {
    for (const [name, time] of Object.entries({ interval, timeout })) {
      if (!(time > 0)) throw new TypeError(`${name} is a number of milliseconds above 0`);
    }
    if (!(settle >= 0)) throw new TypeError("settle is a number of milliseconds");
    this.#watched = watched;
    this.#interval = interval;
    this.#settleMs = settle;
    this.#timeout = timeout;
    this.#pollLater();
  }

  /** Subscribes to the sources that are loaded now, and unsubscribes from all others. */
  async syncSubscriptions(): Promise<void> {
    const loaders = new Set(this.#loaders());
    const gone = [...this.#subscriptions].filter(([loader]) => !loaders.has(loader));
    for (const [loader] of gone) this.#subscriptions.delete(loader);
    for (const loader of loaders) {
      if (!loader.watch || this.#subscriptions.has(loader)) continue;
      const subscription = loader.watch(() => this.#notify());
      this.#subscriptions.set(loader, subscription);
      subscription.catch(() => this.#subscriptions.delete(loader));
    }
    this.#rewatchPaths();
    this.#checkSoon();
    // A subscription that failed has nothing to stop.
    const stopping = gone.map(([, subscription]) => subscription.then((unwatch) => unwatch(), noop));
    const starting = Array.from(this.#subscriptions, ([loader, started]) =>
      loader.isOptional ? started.catch(noop) : started,
    );
    await Promise.all([...starting, ...stopping]);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#pollTimer);
    clearTimeout(this.#checkTimer);
    for (const controller of this.#inFlight) controller.abort();
    this.#watched.onClose();
    await this.syncSubscriptions();
  }

  #loaders(): readonly Loader[] {
    return this.#isClosed ? [] : this.#watched.stack.loaders;
  }

  #pollLater(): void {
    clearTimeout(this.#pollTimer);
    if (this.#isClosed) return;
    const interval = this.#interval;
    const pause =
      this.#outages > 0 ? backOff(this.#outages, interval, interval * LONGEST_BACK_OFF) : interval;
    this.#pollTimer = setTimeout(() => this.#poll(), Math.min(pause, LONGEST_TIMER_MS)).unref();
  }

  #poll(): void {
    this.#pollLater();
    const loaders = this.#loaders();
    // A source whose subscription failed is polled until another succeeds.
    const isUnsubscribed = loaders.some((loader) => loader.watch && !this.#subscriptions.has(loader));
    if (isUnsubscribed) this.syncSubscriptions().catch(noop);
    if (isUnsubscribed || this.#outages > 0 || loaders.some((loader) => loader.polled)) this.#notify();
    else this.#checkSoon();
  }

  #notify(): void {
    this.#isNotified = true;
    this.#checkSoon();
  }

  #checkSoon(): void {
    if (!this.#isClosed) this.#checkTimer ??= setTimeout(() => this.#check(), CHECK_MS).unref();
  }

  /** Recreates the file watchers, because a folder that was replaced needs a new watcher under its old name. */
  #rewatchPaths(): void {
    const seen = this.#loaders().flatMap((loader) => [...(loader.seen ?? [])]);
    this.#accepted = new Map(seen.map(([path, initial]) => [path, this.#accepted.get(path) ?? initial]));
    const unwatchOld = this.#unwatchPaths;
    this.#unwatchPaths = watchPaths(this.#accepted.keys(), () => this.#checkSoon());
    unwatchOld?.();
  }

  #fingerprints(): Fingerprints {
    return new Map(Array.from(this.#accepted.keys(), (path) => [path, fingerprintOf(path)]));
  }

  #check(): void {
    this.#checkTimer = undefined;
    if (this.#isWaiting) return;
    this.#rewatchPaths();
    const fingerprints = this.#fingerprints();
    if (isSame(fingerprints, this.#accepted, "exact")) this.#debounce = undefined;
    else this.#debounce ??= new Debounce(this.#accepted, this.#settleMs);
    if (this.#debounce && !this.#debounce.isReady(fingerprints)) {
      const error = this.#debounce.takeError();
      if (error) this.#watched.report(error);
      this.#checkSoon();
    } else if (this.#debounce || this.#isNotified) {
      void this.#reload(fingerprints);
    }
  }

  async #reload(fingerprints: Fingerprints): Promise<void> {
    const wasNotified = this.#isNotified;
    const controller = new AbortController();
    this.#isNotified = false;
    this.#isWaiting = true;
    const reloading = this.#watched.reload(controller.signal);
    // A file that changed while it was being read may have been only partly saved.
    if (!isSame(this.#fingerprints(), fingerprints, "exact")) controller.abort();
    const failure = await this.#outcomeOf(reloading, controller);
    this.#isWaiting = false;
    if (controller.signal.aborted) {
      if (wasNotified) this.#isNotified = true;
    } else {
      // The same error is not reported again unless a file has changed.
      const isNew = this.#debounce !== undefined || messageOf(failure) !== messageOf(this.#failure);
      const hadOutage = this.#outages > 0;
      this.#accepted = fingerprints;
      this.#debounce = undefined;
      this.#failure = failure;
      this.#outages = isTransient(failure) ? this.#outages + 1 : 0;
      if (hadOutage || this.#outages > 0) this.#pollLater();
      // Polls that fell due during the reload must not cut the back-off short.
      if (this.#outages > 0 && this.#loaders().every((loader) => loader.polled !== false))
        this.#isNotified = false;
      if (failure && isNew) this.#watched.report(failure);
    }
    this.#checkSoon();
  }

  /** Resolves to a reload's error, if any. After the timeout it resolves to a timeout error, but lets the reload go on. */
  #outcomeOf(reloading: Promise<unknown>, controller: AbortController): Promise<unknown> {
    this.#inFlight.add(controller);
    const [oldest = controller] = this.#inFlight;
    if (this.#inFlight.size > MAX_IN_FLIGHT && this.#inFlight.delete(oldest)) oldest.abort();
    return new Promise((resolve) => {
      const problem = `a source or validate gave no answer within ${this.#timeout} ms; if it is only slow, raise the timeout of watch`;
      const limit = Math.min(this.#timeout + MARGIN_MS, LONGEST_TIMER_MS);
      const timer = setTimeout(() => resolve(new SourceError(problem)), limit).unref();
      controller.signal.addEventListener("abort", () => resolve(undefined));
      reloading
        .then(noop, (error: unknown) => error ?? new Error("the reload failed"))
        .then((failure) => {
          clearTimeout(timer);
          this.#inFlight.delete(controller);
          resolve(failure);
        });
    });
  }
}

/** Whether a retry may succeed with the same content: a source was unreachable, or `validate` threw its own error. */
function isTransient(failure: unknown): boolean {
  return failure instanceof SourceError || (failure !== undefined && !(failure instanceof IniError));
}
