import { LONGEST_TIMER_MS, messageOf, SourceError } from "@ini/base";
import noop from "lodash-es/noop.js";
import { stampOf, VACANT } from "../sources/stamp.js";
import type { Loader, Unwatch } from "../store/loader.js";
import type { Stack } from "../store/stack.js";
import { isEqual } from "./changes.js";
import { watchPaths } from "./folders.js";

/** Follows the sources of a configuration. */
export interface Watcher {
  /** Stops watching. After it no event comes and no handle is left. */
  close(): Promise<void>;
}

/** What a watcher does to its configuration. */
export interface Watched {
  stack: Stack;
  /** Reloads. The files are read before it returns. */
  reload(signal: AbortSignal): Promise<unknown>;
  report(error: unknown): void;
  onClose(): void;
}

type Stamps = Map<string, string>;

const POLL_MS = 5000;
// How long files must be still before they are read, and how long a busy one can put that off.
const SETTLE_MS = 50;
const LONGEST_WAIT_MS = 1000;
// How long a file that had content may be empty or gone before that is believed.
const GRACE_MS = 2000;

/** Reloads once after each change. File events only prompt a look: the files' stamps say what happened. */
export class Watch implements Watcher {
  readonly #watched: Watched;
  readonly #poll: NodeJS.Timeout;
  readonly #subscriptions = new Map<Loader, Promise<Unwatch>>();
  /** The stamps at the last reload and at the last look, when these began to differ, and when they last moved. */
  #accepted: Stamps = new Map();
  #looked: Stamps = new Map();
  #changedAt: number | undefined;
  #movedAt = 0;
  #isNotified = false;
  #isClosed = false;
  #failure: unknown;
  #timer: NodeJS.Timeout | undefined;
  #running: AbortController | undefined;
  #unwatchPaths: (() => void) | undefined;

  constructor(watched: Watched, interval: number = POLL_MS) {
    if (!(interval > 0)) throw new TypeError("interval is a number of milliseconds above 0");
    this.#watched = watched;
    this.#poll = setInterval(() => this.#tick(), Math.min(interval, LONGEST_TIMER_MS)).unref();
  }

  /** Follows the sources that are loaded now, and no others. */
  async follow(): Promise<void> {
    const loaders = new Set(this.#loaders());
    const gone = [...this.#subscriptions].filter(([loader]) => !loaders.has(loader));
    for (const [loader] of gone) this.#subscriptions.delete(loader);
    for (const loader of loaders) {
      if (!loader.watch || this.#subscriptions.has(loader)) continue;
      const subscription = loader.watch(() => this.#notify());
      this.#subscriptions.set(loader, subscription);
    }
    this.#arm();
    this.#schedule();
    // A subscription that failed has nothing to stop.
    const stopping = gone.map(([, subscription]) => subscription.then((unwatch) => unwatch(), noop));
    await Promise.all([...this.#subscriptions.values(), ...stopping]);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#poll);
    clearTimeout(this.#timer);
    this.#running?.abort();
    this.#watched.onClose();
    await this.follow();
  }

  #loaders(): readonly Loader[] {
    return this.#isClosed ? [] : this.#watched.stack.loaders;
  }

  #tick(): void {
    const isPolled = this.#watched.stack.loaders.some((loader) => loader.polled);
    if (isPolled || this.#failure instanceof SourceError) this.#notify();
    else this.#schedule();
  }

  #notify(): void {
    this.#isNotified = true;
    this.#schedule();
  }

  #schedule(): void {
    if (!this.#isClosed) this.#timer ??= setTimeout(() => this.#look(), SETTLE_MS).unref();
  }

  /** Watches the paths afresh: a folder that was replaced needs a new watcher under its old name. */
  #arm(): void {
    const seen = this.#loaders().flatMap((loader) => [...(loader.seen ?? [])]);
    this.#accepted = new Map(seen.map(([path, stamp]) => [path, this.#accepted.get(path) ?? stamp]));
    const unwatchOld = this.#unwatchPaths;
    this.#unwatchPaths = watchPaths(this.#accepted.keys(), () => this.#schedule());
    unwatchOld?.();
  }

  #stamps(): Stamps {
    return new Map(Array.from(this.#accepted.keys(), (path) => [path, stampOf(path)]));
  }

  #look(): void {
    this.#timer = undefined;
    if (this.#running) return;
    this.#arm();
    const stamps = this.#stamps();
    if (isEqual(stamps, this.#accepted)) {
      this.#changedAt = undefined;
    } else if (!this.#hasSettled(stamps)) {
      this.#schedule();
      return;
    }
    if (this.#changedAt === undefined && !this.#isNotified) return;
    this.#running = new AbortController();
    void this.#reload(stamps, this.#running);
  }

  #hasSettled(stamps: Stamps): boolean {
    const now = performance.now();
    this.#changedAt ??= now;
    const hasMoved = !isEqual(stamps, this.#looked);
    if (hasMoved) this.#movedAt = now;
    this.#looked = stamps;
    const hasVanished = [...stamps].some(
      ([path, stamp]) => VACANT.test(stamp) && !VACANT.test(this.#accepted.get(path) ?? ""),
    );
    if (hasVanished) return now - this.#movedAt >= GRACE_MS;
    return !hasMoved || now - this.#changedAt >= LONGEST_WAIT_MS;
  }

  async #reload(stamps: Stamps, controller: AbortController): Promise<void> {
    const wasNotified = this.#isNotified;
    this.#isNotified = false;
    const reloading = this.#watched.reload(controller.signal);
    // A file that moved while it was being read may have been caught in mid-save.
    if (!isEqual(this.#stamps(), stamps)) controller.abort();
    const failure = await reloading.then(
      () => undefined,
      (error: unknown) => error ?? new Error("the reload failed"),
    );
    this.#running = undefined;
    if (controller.signal.aborted) {
      if (wasNotified) this.#isNotified = true;
    } else {
      // A fault that only a poll met again is no news.
      const isNews = this.#changedAt !== undefined || messageOf(failure) !== messageOf(this.#failure);
      this.#accepted = stamps;
      this.#changedAt = undefined;
      this.#failure = failure;
      if (failure && isNews) this.#watched.report(failure);
    }
    this.#schedule();
  }
}
