import { IniError, messageOf, SourceError } from "@ini/base";
import { drain, parseUrl, TIMEOUT_MS, within } from "./network.js";
import type { Source, SourceOptions } from "./source.js";

/** Options of `loadRemote`. */
export interface RemoteOptions extends SourceOptions {
  /** Sent with every request. */
  headers?: Readonly<Record<string, string>> | Iterable<readonly [string, string]> | undefined;
  /** Milliseconds for the whole of each request, body included: 10,000. */
  timeout?: number | undefined;
  /** Aborts this load. Later reloads are not tied to it. */
  signal?: AbortSignal | undefined;
}

const NOT_MODIFIED = 304;

/** A source that fetches a URL. Once it has an `ETag`, it asks only for a changed body. */
export function httpSource(format: string, location: string | URL, options: RemoteOptions): Source {
  const { url, name, username, password } = parseUrl(location);
  const { timeout = TIMEOUT_MS } = options;
  const headers = toHeaders(options.headers, name);
  if ((username || password) && !headers.has("authorization")) {
    const credentials = Buffer.from(`${username}:${password}`).toString("base64");
    headers.set("authorization", `Basic ${credentials}`);
  }
  // Requests are seconds apart at best, and a kept connection would outlive `watcher.close()`.
  headers.set("connection", "close");
  let firstSignal = options.signal;
  let latest: { etag: string | null; body: Uint8Array } | undefined;

  const request = async (signal: AbortSignal, maxBytes?: number): Promise<Uint8Array> => {
    const known = latest;
    const asked = new Headers(headers);
    if (known?.etag) asked.set("if-none-match", known.etag);
    const response = await fetch(url, { headers: asked, signal });
    if (known && response.status === NOT_MODIFIED) return known.body;
    if (!response.ok) throw new Error(`HTTP ${response.status} ${response.statusText}`.trim());
    const body = response.body ? await drain(response.body, name, maxBytes) : new Uint8Array();
    latest = { etag: response.headers.get("etag"), body };
    return body;
  };

  return {
    name,
    format,
    read: async ({ signal, maxBytes }) => {
      const signals = [signal, firstSignal];
      firstSignal = undefined;
      try {
        return await within(timeout, signals, (either) => request(either, maxBytes));
      } catch (cause) {
        if (cause instanceof IniError) throw cause;
        // fetch says only "fetch failed", and keeps the reason in its own cause.
        const reason = messageOf((cause as Error)?.cause ?? cause);
        throw new SourceError(`${name}: cannot read: ${reason}`, { cause });
      }
    },
  };
}

function toHeaders(given: RemoteOptions["headers"], name: string): Headers {
  try {
    return new Headers(given as Record<string, string>);
  } catch {
    // The platform's own message quotes the header, which may be a token.
    throw new SourceError(`${name}: a header has a character that HTTP does not allow, such as a line break`);
  }
}
