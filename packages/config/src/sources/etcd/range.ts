import { checkSize } from "@ini/parser/internal";
import type { EtcdCall, Gateway, Header } from "./gateway.js";

/** The keys of a prefix, as the API takes them. */
export interface KeyRange {
  key: string;
  range_end: string;
}

/** Every key of a range with its value, at one revision. */
export interface Snapshot {
  cluster: string | undefined;
  revision: bigint;
  /** Keys and values are in base64, as the API gives them. */
  entries: Map<string, string>;
}

/** The gateway leaves out a field that is empty, false or zero. */
interface Page {
  header: Header;
  kvs?: { key: string; value?: string; mod_revision?: string }[];
  /** How many keys there are from this page's first to the end of the range. */
  count?: string;
  more?: boolean;
}

const PAGE_SIZE = 500;
const PAGE_FIELDS = ["header", "kvs", "count", "more"];

/** Returns the range of a prefix: from `/app/` up to `/app0`, since `0` follows `/`. A zero byte means all keys. */
export function rangeOf(prefix: string): KeyRange {
  if (prefix === "") return { key: base64("\0"), range_end: base64("\0") };
  return { key: base64(prefix), range_end: base64(`${prefix.slice(0, -1)}0`) };
}

/** Reads a range page by page, all at the first page's revision. */
export async function readRange(gateway: Gateway, range: KeyRange, call: EtcdCall): Promise<Snapshot> {
  const entries: Snapshot["entries"] = new Map();
  let first: Page | undefined;
  let from = range.key;
  let size = 0;
  for (;;) {
    const request = { ...range, key: from, limit: PAGE_SIZE, revision: first?.header.revision ?? "0" };
    const page = await gateway.call<Page>("kv/range", request, call, (response) => {
      if (!isComplete(response)) throw new Error("the answer is not a whole page of keys");
      if (first && !continues(first, entries.size, response))
        throw new Error("the pages come from different clusters or revisions");
    });
    first ??= page;
    for (const pair of page.kvs ?? []) {
      const key = Buffer.from(pair.key, "base64");
      size += key.length + Buffer.byteLength(pair.value ?? "", "base64");
      checkSize(size, gateway.name, call.maxBytes);
      entries.set(pair.key, pair.value ?? "");
      // The next page starts just after this key.
      from = Buffer.concat([key, Buffer.of(0)]).toString("base64");
    }
    if (!page.more)
      return { cluster: first.header.cluster_id, revision: BigInt(first.header.revision), entries };
  }
}

/** Returns the cluster's revision if the range has not changed since the snapshot. It downloads no values. */
export async function revisionIfSame(
  gateway: Gateway,
  range: KeyRange,
  { cluster, revision, entries }: Snapshot,
  call: EtcdCall,
): Promise<bigint | undefined> {
  const request = { ...range, keys_only: true, limit: 1, min_mod_revision: String(revision + 1n) };
  // The count covers all keys in the range, so it reveals a deletion.
  const { header, kvs = [], count = 0 } = await gateway.call<Page>("kv/range", request, call, () => {});
  const isSame = header.cluster_id === cluster && kvs.length === 0 && Number(count) === entries.size;
  return isSame && BigInt(header.revision) >= revision ? BigInt(header.revision) : undefined;
}

function isComplete(page: Page): boolean {
  const { kvs = [], count, more } = page;
  if (!Array.isArray(kvs) || !kvs.every((pair) => typeof pair?.key === "string")) return false;
  // Responses to other requests also have a header and no keys.
  if (kvs.length === 0 && Object.keys(page).some((field) => !PAGE_FIELDS.includes(field))) return false;
  return more ? kvs.length > 0 : count === undefined || Number(count) === kvs.length;
}

/** Whether a page continues the first. Its header has the current revision, so its keys' revisions are checked instead. */
function continues(first: Page, keysRead: number, { header, kvs = [], count }: Page): boolean {
  const revision = BigInt(first.header.revision);
  return (
    header.cluster_id === first.header.cluster_id &&
    BigInt(header.revision) >= revision &&
    kvs.length > 0 &&
    kvs.every((pair) => BigInt(pair.mod_revision ?? 0) <= revision) &&
    (first.count === undefined || Number(first.count) === keysRead + Number(count))
  );
}

function base64(text: string): string {
  return Buffer.from(text).toString("base64");
}
