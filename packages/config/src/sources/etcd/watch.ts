import { checkSize, isInstanceOf } from "@ini/parser/internal";
import { backOff, withTimeout } from "../remote/network.js";
import { type Gateway, type Header, parseResponse, reasonOf } from "./gateway.js";
import type { KeyEvent, Mirror } from "./mirror.js";
import { type KeyRange, revisionIfSame } from "./range.js";

/** The state that the reads and the watch of one source share. */
export interface WatchState {
  /** A new watch starts after the revision of this mirror's snapshot. */
  readonly mirror: Mirror;
  /** How many watches have failed to open in a row. A failed read resets the count. */
  openFailures: number;
  /** Why the last watch failed to open. */
  reason?: string;
}

interface WatchResponse {
  error?: { message?: string };
  result?: {
    header?: Header;
    created?: boolean;
    canceled?: boolean;
    cancel_reason?: string;
    events?: KeyEvent[];
  };
}

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;

/**
 * Calls `notify` for every change, until `signal` aborts. It also does so after every error, since a restore or a
 * compaction loses events, and only a full read shows what changed.
 */
export async function watchRange(
  gateway: Gateway,
  range: KeyRange,
  state: WatchState,
  notify: () => void,
  signal: AbortSignal,
): Promise<void> {
  const { mirror } = state;
  let failures = 0;
  let hadError = false;
  let isOpen = false;
  const askForRead = (): void => {
    mirror.markStale();
    notify();
  };

  /** Whether no change was missed before a new watch. A proxy may forward the first response but buffer the events. */
  const isCurrent = async (header: Header | undefined, attempt: AbortSignal): Promise<boolean> => {
    const { snapshot } = mirror;
    if (hadError || !header?.revision || header.cluster_id !== snapshot.cluster) return false;
    if (BigInt(header.revision) === snapshot.revision) return true;
    const revision = await revisionIfSame(gateway, range, snapshot, { signal: attempt, isBackground: true });
    if (revision !== undefined && mirror.snapshot === snapshot) mirror.snapshot = { ...snapshot, revision };
    return revision !== undefined;
  };

  const listen = async (attempt: AbortSignal): Promise<void> => {
    const after = mirror.snapshot.revision;
    let since = after;
    const body = { create_request: { ...range, start_revision: String(after + 1n) } };
    const response = await gateway.stream("watch", body, { signal: attempt, isBackground: true });
    for await (const line of linesOf(response.setEncoding("utf8"), gateway.name)) {
      const { result, error } = parseResponse<WatchResponse>(line);
      if (!result || result.canceled) throw gateway.serverError(result?.cancel_reason ?? error?.message);
      const { header, created, events } = result;
      isOpen = true;
      state.openFailures = 0;
      if (created && !(await isCurrent(header, attempt).catch(() => false))) askForRead();
      // After a restore, etcd accepts a start revision in its future, and sends nothing until it gets there.
      if (created && BigInt(header?.revision ?? after) < after) return;
      if (!events) continue;
      failures = 0;
      since = mirror.apply(events, header, since);
      notify();
    }
    throw new Error("the stream ended");
  };

  while (!signal.aborted) {
    isOpen = false;
    // A hung member is as silent as an idle one. Reopening the watch at each timeout tells them apart.
    const failure = await withTimeout(gateway.timeout, [signal], listen).catch((error: unknown) => error);
    if (signal.aborted) return;
    hadError = !(isOpen && isInstanceOf(failure, Error) && failure.name === "TimeoutError");
    failures = hadError ? failures + 1 : 0;
    if (!hadError) continue;
    if (!isOpen) {
      state.openFailures++;
      state.reason = reasonOf(failure);
    }
    gateway.rotate();
    askForRead();
    const pause = backOff(failures, FIRST_PAUSE_MS, LONGEST_PAUSE_MS);
    const { setTimeout: sleep } = process.getBuiltinModule("node:timers/promises");
    await sleep(pause, undefined, { signal, ref: false }).catch(() => {});
  }
}

async function* linesOf(stream: AsyncIterable<string>, name: string): AsyncGenerator<string> {
  let partial = "";
  for await (const chunk of stream) {
    const lines = chunk.split("\n");
    lines[0] = partial + lines[0];
    partial = lines.pop() as string;
    checkSize(partial.length, name);
    yield* lines;
  }
}
