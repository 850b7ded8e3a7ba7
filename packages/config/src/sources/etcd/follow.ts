import { setTimeout as sleep } from "node:timers/promises";
import { checkSize } from "@ini/base";
import { within } from "../network.js";
import type { Gateway } from "./gateway.js";

/** The keys of a prefix, as the API takes them. */
export interface KeyRange {
  key: string;
  range_end: string;
}

interface WatchAnswer {
  error?: unknown;
  result?: {
    canceled?: boolean;
    compact_revision?: string;
    events?: { kv: { mod_revision: string } }[];
  };
}

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;

/** Calls `notify` for every change after a revision, until `signal` aborts, whatever happens to the stream. */
export async function follow(
  gateway: Gateway,
  range: KeyRange,
  after: bigint,
  notify: () => void,
  signal: AbortSignal,
): Promise<void> {
  let next = after + 1n;
  let failures = 0;

  const listen = async (either: AbortSignal): Promise<void> => {
    const body = { create_request: { ...range, start_revision: String(next) } };
    const response = await gateway.stream("watch", body, { signal: either, isBackground: true });
    for await (const line of linesOf(response.setEncoding("utf8"), gateway.name)) {
      const { result, error } = JSON.parse(line) as WatchAnswer;
      const changed = result?.events?.at(-1)?.kv.mod_revision;
      const compacted = BigInt(result?.compact_revision ?? 0);
      // After a compaction the missed events are gone, but a fresh read holds what they did.
      if (changed || compacted) {
        next = changed ? BigInt(changed) + 1n : compacted;
        notify();
      }
      if (error || result?.canceled || compacted) return;
      if (failures > gateway.size) notify();
      failures = 0;
    }
  };

  while (!signal.aborted) {
    // A member that hangs sends nothing, just as a quiet one does. Moving on at each time-out covers both.
    await within(gateway.timeout, [signal], listen).catch(() => {});
    gateway.rotate();
    // Once every member has failed, a reload tells the application why. Another follows when one is back.
    failures++;
    if (failures === gateway.size + 1 && !signal.aborted) notify();
    const pause = Math.min(FIRST_PAUSE_MS * 2 ** (failures - 1), LONGEST_PAUSE_MS);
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
