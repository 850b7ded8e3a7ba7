import { setTimeout as sleep } from "node:timers/promises";
import { checkSize, isA } from "@ini/base";
import { backOff, within } from "../remote/network.js";
import { type Gateway, type Header, parseAnswer, reasonOf } from "./gateway.js";
import type { KeyRange } from "./range.js";

/** What the reads and the watch of one source tell each other. */
export interface Progress {
  /** The revision of the latest read, after which a watch starts. */
  revision: bigint;
  /** How many watches have failed to open, since one last did or a read failed too. */
  refusals: number;
  /** The reason for the last of them. */
  reason?: string;
}

interface WatchAnswer {
  error?: { message?: string };
  result?: {
    header?: Header;
    created?: boolean;
    canceled?: boolean;
    cancel_reason?: string;
    events?: unknown[];
  };
}

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;

/**
 * Calls `notify` for every change, until `signal` aborts. It also does so after every attempt to connect,
 * since a restore, a compaction or a silent stream loses events, and only a read shows what they did.
 */
export async function follow(
  gateway: Gateway,
  range: KeyRange,
  progress: Progress,
  notify: () => void,
  signal: AbortSignal,
): Promise<void> {
  let failures = 0;
  let isOpen = false;

  const listen = async (either: AbortSignal): Promise<void> => {
    const after = progress.revision;
    const body = { create_request: { ...range, start_revision: String(after + 1n) } };
    const response = await gateway.stream("watch", body, { signal: either, isBackground: true });
    for await (const line of linesOf(response.setEncoding("utf8"), gateway.name)) {
      const { result, error } = parseAnswer<WatchAnswer>(line);
      if (!result || result.canceled) throw gateway.refusal(result?.cancel_reason ?? error?.message);
      isOpen = true;
      progress.refusals = 0;
      if (result.events) failures = 0;
      if (result.created || result.events) notify();
      // After a restore, etcd accepts a start in its future, and says nothing until it gets there.
      if (result.created && BigInt(result.header?.revision ?? after) < after) return;
    }
    throw new Error("the stream ended");
  };

  while (!signal.aborted) {
    isOpen = false;
    // A member that hangs sends nothing, just as a quiet one does. Moving on at each time-out covers both.
    const failure = await within(gateway.timeout, [signal], listen).catch((error: unknown) => error);
    if (signal.aborted) return;
    const wasQuiet = isOpen && isA(failure, Error) && failure.name === "TimeoutError";
    failures = wasQuiet ? 1 : failures + 1;
    if (!isOpen) {
      progress.refusals++;
      progress.reason = reasonOf(failure);
    }
    gateway.rotate();
    if (!wasQuiet) notify();
    const pause = backOff(failures, FIRST_PAUSE_MS, LONGEST_PAUSE_MS);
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
