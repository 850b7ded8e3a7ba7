import { checkOptions, checkSize, decodeText, messageOf, type OptionRules, warn } from "@ini/parser/internal";
import { nest, type PathValue } from "../../formats/nest.js";
import type { Source } from "../remote/source.js";
import { type EtcdCall, Gateway, type GatewayOptions } from "./gateway.js";
import { Mirror } from "./mirror.js";
import { rangeOf, readRange, type Snapshot } from "./range.js";
import { type WatchState, watchRange } from "./watch.js";

/** Options of `etcd`. */
export interface EtcdOptions extends GatewayOptions {
  /** The keys to read. Under `/app/`, the key `/app/db/port` is `db.port`. */
  prefix: string;
}

interface EtcdReadOptions extends EtcdCall {
  warn?: ((message: string) => void) | undefined;
}

const RULES: OptionRules<EtcdOptions> = {
  endpoints: "any",
  prefix: "string",
  username: "string",
  password: "string",
  tls: "object",
  timeout: "number",
};

/** A source that reads a prefix of an etcd cluster at one revision, and watches it from there. */
export function etcd(options: EtcdOptions): Source {
  if (typeof options.prefix !== "string") throw new TypeError('etcd needs a prefix, such as "/app/"');
  checkOptions("etcd", options, RULES, (message) => warn({}, message));
  // Without a trailing slash, "/app" would match "/application" too.
  const needsSlash = options.prefix !== "" && !options.prefix.endsWith("/");
  const prefix = needsSlash ? `${options.prefix}/` : options.prefix;
  const gateway = new Gateway(options, `etcd:${prefix}`);
  const range = rangeOf(prefix);
  const mirror = new Mirror();
  const state: WatchState = { mirror, openFailures: 0 };
  let wasEmpty = false;
  let wasRefused = false;

  const snapshot = async (call: EtcdCall): Promise<Snapshot> => {
    try {
      return await readRange(gateway, range, call);
    } catch (error) {
      // This error reports the outage, so the failed watches need no warning of their own.
      state.openFailures = 0;
      // The revision of the first page can be compacted away before the last is read.
      if (messageOf(error).includes("compacted")) return readRange(gateway, range, call);
      throw error;
    }
  };

  return {
    name: gateway.name,
    read: async ({ warn, ...call }: EtcdReadOptions = {}) => {
      // Only a watcher reads with a signal.
      const isBackground = call.signal !== undefined;
      const changed = isBackground ? mirror.takeChanged() : undefined;
      const { entries } = changed ?? (await mirror.refresh(() => snapshot({ ...call, isBackground })));
      const isEmpty = entries.size === 0;
      const isRefused = state.openFailures > gateway.memberCount;
      if (isEmpty && !wasEmpty)
        warn?.(`${gateway.name}: no key has this prefix; check it, or put keys under it`);
      if (isRefused && !wasRefused) {
        warn?.(
          `${gateway.name}: cannot watch (${state.reason}), so changes come late, by reading; ` +
            "let /v3/watch through to etcd, unbuffered",
        );
      }
      wasEmpty = isEmpty;
      wasRefused = isRefused;
      return nest(pairsOf(entries, prefix, call.maxBytes));
    },
    watch: (notify) => {
      const controller = new AbortController();
      const watching = watchRange(gateway, range, state, notify, controller.signal);
      return () => {
        controller.abort();
        return watching;
      };
    },
  };
}

function pairsOf(entries: Snapshot["entries"], prefix: string, maxBytes: number | undefined): PathValue[] {
  const decoded = Array.from(
    entries,
    (pair) => pair.map((text) => Buffer.from(text, "base64")) as [Buffer, Buffer],
  );
  checkSize(
    decoded.flat().reduce((size, { length }) => size + length, 0),
    `etcd:${prefix}`,
    maxBytes,
  );
  return decoded
    .sort(([one], [other]) => one.compare(other))
    .flatMap(([key, value]): PathValue[] => {
      const path = String(key).slice(prefix.length).split("/").filter(Boolean);
      const isFolder = path.length === 0 || (String(key).endsWith("/") && value.length === 0);
      return isFolder ? [] : [[path, decodeText(value, { filename: `etcd:${key}`, encoding: "utf-8" })]];
    });
}
