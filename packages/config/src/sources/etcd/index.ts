import { checkOptions, checkSize, decodeText, messageOf, type OptionRules, warn } from "@ini/base";
import { nest, type Pair } from "../../formats/nest.js";
import type { Source } from "../source.js";
import { follow, type KeyRange } from "./follow.js";
import { type Call, Gateway, type GatewayOptions } from "./gateway.js";

/** Options of `etcd`. */
export interface EtcdOptions extends GatewayOptions {
  /** The keys to read. Under `/app/`, the key `/app/db/port` is `db.port`. */
  prefix: string;
}

interface RangeAnswer {
  header: { revision: string };
  kvs?: { key: string; value?: string }[];
  more?: boolean;
}

const RULES: OptionRules<EtcdOptions> = {
  endpoints: "any",
  prefix: "string",
  username: "string",
  password: "string",
  timeout: "number",
};
const PAGE_SIZE = 500;

/** A source that reads a prefix of an etcd cluster at one revision, and watches it from there. */
export function etcd(options: EtcdOptions): Source {
  if (typeof options.prefix !== "string") throw new TypeError('etcd needs a prefix, such as "/app/"');
  checkOptions("etcd", options, RULES, (message) => warn({}, message));
  // Without its slash, "/app" would take in "/application" too.
  const needsSlash = options.prefix !== "" && !options.prefix.endsWith("/");
  const prefix = needsSlash ? `${options.prefix}/` : options.prefix;
  const gateway = new Gateway(options, `etcd:${prefix}`);
  const range = rangeOf(prefix);
  let revision = 0n;

  const read = async (call: Call): Promise<object> => {
    const pairs: Pair[] = [];
    let request = { ...range, limit: PAGE_SIZE, revision: "0" };
    let size = 0;
    let hasMore = true;
    while (hasMore) {
      const page = await gateway.call<RangeAnswer>("kv/range", request, call);
      if (request.revision === "0") request.revision = page.header.revision;
      for (const pair of page.kvs ?? []) {
        const key = Buffer.from(pair.key, "base64");
        const value = Buffer.from(pair.value ?? "", "base64");
        size += key.length + value.length;
        checkSize(size, gateway.name, call.maxBytes);
        const path = String(key).slice(prefix.length).split("/").filter(Boolean);
        const isFolder = path.length === 0 || (String(key).endsWith("/") && value.length === 0);
        if (!isFolder) pairs.push([path, decodeText(value, { filename: `etcd:${key}`, encoding: "utf-8" })]);
        // The next page starts just after this key.
        request = { ...request, key: Buffer.concat([key, Buffer.of(0)]).toString("base64") };
      }
      hasMore = Boolean(page.more && page.kvs?.length);
    }
    revision = BigInt(request.revision);
    return nest(pairs);
  };

  return {
    name: gateway.name,
    read: (call = {}) =>
      read(call).catch((error: unknown) => {
        // The revision of the first page can be compacted away before the last is read.
        if (messageOf(error).includes("compacted")) return read(call);
        throw error;
      }),
    watch: (notify) => {
      const controller = new AbortController();
      const following = follow(gateway, range, revision, notify, controller.signal);
      return () => {
        controller.abort();
        return following;
      };
    },
  };
}

/** A prefix's keys end before the prefix with its last byte, here a slash, one higher. A zero byte is "all". */
function rangeOf(prefix: string): KeyRange {
  if (prefix === "") return { key: base64("\0"), range_end: base64("\0") };
  return { key: base64(prefix), range_end: base64(`${prefix.slice(0, -1)}0`) };
}

function base64(text: string): string {
  return Buffer.from(text).toString("base64");
}
