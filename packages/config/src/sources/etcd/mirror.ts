import type { Header } from "./gateway.js";
import type { Snapshot } from "./range.js";

/** One change of a key, as a watch reports it. A put has no `type`. */
export interface KeyEvent {
  type?: string;
  kv?: { key?: string; value?: string; create_revision?: string; mod_revision?: string };
}

/** A local copy of the keys that watch events keep up to date, so that a change needs no request. */
export class Mirror {
  snapshot: Snapshot = { cluster: undefined, revision: 0n, entries: new Map() };
  /** `changed`: events were applied since the last read. `stale`: events may have been lost, so a full read is needed. */
  #state: "read" | "changed" | "stale" = "stale";

  /** Returns the snapshot if events have changed it since the last call and it is not stale. */
  takeChanged(): Snapshot | undefined {
    const isChanged = this.#state === "changed";
    if (isChanged) this.#state = "read";
    return isChanged ? this.snapshot : undefined;
  }

  /** Replaces the snapshot with the result of `read`. If `markStale` is called meanwhile, the mirror stays stale. */
  async refresh(read: () => Promise<Snapshot>): Promise<Snapshot> {
    this.#state = "read";
    try {
      const snapshot = await read();
      if (snapshot.revision < this.snapshot.revision) this.markStale();
      this.snapshot = snapshot;
      return snapshot;
    } catch (error) {
      this.markStale();
      throw error;
    }
  }

  markStale(): void {
    this.#state = "stale";
  }

  /** Applies all the events that followed the revision `since`, and returns the revision of the last one. */
  apply(events: KeyEvent[], header: Header | undefined, since: bigint): bigint {
    const { cluster, revision, entries } = this.snapshot;
    const last = BigInt(events.at(-1)?.kv?.mod_revision ?? since);
    if (!header || header.cluster_id !== cluster || revision < since || !events.every(isComplete))
      this.markStale();
    if (this.#state === "stale" || last <= revision) return last;
    const next = new Map(entries);
    for (const { type, kv: { key = "", value = "", mod_revision: at = 0 } = {} } of events) {
      if (BigInt(at) <= revision) continue;
      if (type === "DELETE") next.delete(key);
      else next.set(key, value);
    }
    this.snapshot = { cluster, revision: last, entries: next };
    this.#state = "changed";
    return last;
  }
}

function isComplete({ type, kv }: KeyEvent): boolean {
  return Boolean(kv?.key && kv.mod_revision && (type === "DELETE" || kv.create_revision));
}
