import { IniError, LONGEST_TIMER_MS, messageOf, SourceError } from "@ini/parser/internal";
import noop from "lodash-es/noop.js";
import { fingerprintOf } from "../sources/fingerprint.js";
import { backOff, TIMEOUT_MS } from "../sources/remote/network.js";
import { isSame } from "../store/comparing.js";
import type { Loader, Unwatch } from "../store/layer.js";
import type { Stack } from "../store/stack.js";
import { watchPaths } from "./folders.js";
import { Settling, type Stamps } from "./settling.js";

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
const LOOK_MS = 50;
// The longest pause after failures, in intervals.
const LONGEST_BACK_OFF = 6;
// Added to the timeout, so that a remote source's own, more specific timeout error comes first.
const MARGIN_MS = 250;
const MOST_OVERDUE = 10;

/** Reloads once after each change. A file event only triggers a check, and the fingerprints decide whether to reload. */
export class Watch implements Watcher {
  readonly #watched: Watched;
  readonly #interval: number;
  readonly #settle: number;
  readonly #timeout: number;
  readonly #subscriptions = new Map<Loader, Promise<Unwatch>>();
  /** The unfinished reloads, oldest first. All but the latest have timed out or been aborted. */
  readonly #underWay = new Set<AbortController>();
  /** The fingerprints at the last reload. */
  #accepted: Stamps = new Map();
  #settling: Settling | undefined;
  #isNotified = false;
  #isWaiting = false;
  #isClosed = false;
  #failure: unknown;
  /** The number of consecutive reloads that failed with a transient error. */
  #outages = 0;
  #pollTimer: NodeJS.Timeout | undefined;
  #lookTimer: NodeJS.Timeout | undefined;
  #unwatchPaths: (() => void) | undefined;

  constructor(watched: Watched, { interval = POLL_MS, settle = SETTLE_MS, timeout = TIMEOUT_MS }: Timing) {
    for (const [name, time] of Object.entries({ interval, timeout })) {
      if (!(time > 0)) throw new TypeError(`${name} is a number of milliseconds above 0`);
    }
    if (!(settle >= 0)) throw new TypeError("settle is a number of milliseconds");
    this.#watched = watched;
    this.#interval = interval;
    this.#settle = settle;
    this.#timeout = timeout;
    this.#pollLater();
  }

  /** Subscribes to the sources that are loaded now, and unsubscribes from all others. */
  async follow(): Promise<void> {
    const loaders = new Set(this.#loaders());
    const gone = [...this.#subscriptions].filter(([loader]) => !loaders.has(loader));
    for (const [loader] of gone) this.#subscriptions.delete(loader);
    for (const loader of loaders) {
      if (!loader.watch || this.#subscriptions.has(loader)) continue;
      const subscription = loader.watch(() => this.#notify());
      this.#subscriptions.set(loader, subscription);
      subscription.catch(() => this.#subscriptions.delete(loader));
    }
    this.#arm();
    this.#lookSoon();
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
    clearTimeout(this.#lookTimer);
    for (const controller of this.#underWay) controller.abort();
    this.#watched.onClose();
    await this.follow();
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
    const isDeaf = loaders.some((loader) => loader.watch && !this.#subscriptions.has(loader));
    if (isDeaf) this.follow().catch(noop);
    if (isDeaf || this.#outages > 0 || loaders.some((loader) => loader.polled)) this.#notify();
    else this.#lookSoon();
  }

  #notify(): void {
    this.#isNotified = true;
    this.#lookSoon();
  }

  #lookSoon(): void {
    if (!this.#isClosed) this.#lookTimer ??= setTimeout(() => this.#look(), LOOK_MS).unref();
  }

  /** Recreates the file watchers, because a folder that was replaced needs a new watcher under its old name. */
  #arm(): void {
    const seen = this.#loaders().flatMap((loader) => [...(loader.seen ?? [])]);
    this.#accepted = new Map(seen.map(([path, stamp]) => [path, this.#accepted.get(path) ?? stamp]));
    const unwatchOld = this.#unwatchPaths;
    this.#unwatchPaths = watchPaths(this.#accepted.keys(), () => this.#lookSoon());
    unwatchOld?.();
  }

  #stamps(): Stamps {
    return new Map(Array.from(this.#accepted.keys(), (path) => [path, fingerprintOf(path)]));
  }

  #look(): void {
    this.#lookTimer = undefined;
    if (this.#isWaiting) return;
    this.#arm();
    const stamps = this.#stamps();
    if (isSame(stamps, this.#accepted, "exact")) this.#settling = undefined;
    else this.#settling ??= new Settling(this.#accepted, this.#settle);
    if (this.#settling && !this.#settling.isOver(stamps)) {
      const complaint = this.#settling.complaint();
      if (complaint) this.#watched.report(complaint);
      this.#lookSoon();
    } else if (this.#settling || this.#isNotified) {
      void this.#reload(stamps);
    }
  }

  async #reload(stamps: Stamps): Promise<void> {
    const wasNotified = this.#isNotified;
    const controller = new AbortController();
    this.#isNotified = false;
    this.#isWaiting = true;
    const reloading = this.#watched.reload(controller.signal);
    // A file that changed while it was being read may have been only partly saved.
    if (!isSame(this.#stamps(), stamps, "exact")) controller.abort();
    const failure = await this.#outcomeOf(reloading, controller);
    this.#isWaiting = false;
    if (controller.signal.aborted) {
      if (wasNotified) this.#isNotified = true;
    } else {
      // The same error is not reported again unless a file has changed.
      const isNews = this.#settling !== undefined || messageOf(failure) !== messageOf(this.#failure);
      const hadOutage = this.#outages > 0;
      this.#accepted = stamps;
      this.#settling = undefined;
      this.#failure = failure;
      this.#outages = mayPass(failure) ? this.#outages + 1 : 0;
      if (hadOutage || this.#outages > 0) this.#pollLater();
      // Polls that fell due during the reload must not cut the back-off short.
      if (this.#outages > 0 && this.#loaders().every((loader) => loader.polled !== false))
        this.#isNotified = false;
      if (failure && isNews) this.#watched.report(failure);
    }
    this.#lookSoon();
  }

  /** Resolves to a reload's error, if any. After the timeout it resolves to a timeout error, but lets the reload go on. */
  #outcomeOf(reloading: Promise<unknown>, controller: AbortController): Promise<unknown> {
    this.#underWay.add(controller);
    const [oldest = controller] = this.#underWay;
    if (this.#underWay.size > MOST_OVERDUE && this.#underWay.delete(oldest)) oldest.abort();
    return new Promise((resolve) => {
      const problem = `a source or validate gave no answer within ${this.#timeout} ms; if it is only slow, raise the timeout of watch`;
      const patience = Math.min(this.#timeout + MARGIN_MS, LONGEST_TIMER_MS);
      const timer = setTimeout(() => resolve(new SourceError(problem)), patience).unref();
      controller.signal.addEventListener("abort", () => resolve(undefined));
      reloading
        .then(noop, (error: unknown) => error ?? new Error("the reload failed"))
        .then((failure) => {
          clearTimeout(timer);
          this.#underWay.delete(controller);
          resolve(failure);
        });
    });
  }
}

/** Whether a retry may succeed with the same content: a source was unreachable, or `validate` threw its own error. */
function mayPass(failure: unknown): boolean {
  return failure instanceof SourceError || (failure !== undefined && !(failure instanceof IniError));
}
