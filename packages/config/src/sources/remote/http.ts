import { IniError, messageOf, SourceError } from "@ini/parser/internal";
import { contentOf, type HttpBody, isWebPage, openingOf } from "./http-content.js";
import { type GetRequest, type Reply, sendGet } from "./http-request.js";
import { drain, networkCause, parseUrl, TIMEOUT_MS, type TlsOptions, withTimeout } from "./network.js";
import type { Source, SourceOptions } from "./source.js";

/** Options of `loadRemote`. */
export interface RemoteOptions extends SourceOptions {
  /** The authorities to trust, and a client certificate for the URL's origin. */
  tls?: TlsOptions | undefined;
  /** Sent with every request to the URL's origin. */
  headers?: Readonly<Record<string, string>> | Iterable<readonly [string, string]> | undefined;
  /** Milliseconds for the whole of each request, body included: 10,000. */
  timeout?: number | undefined;
  /** Aborts this load. Later reloads are not tied to it. */
  signal?: AbortSignal | undefined;
}

/** A downloaded body with its URL. The `ETag` is valid only for that URL. */
interface Download extends HttpBody {
  href: string;
  etag: string | undefined;
  isComplete: boolean;
}

type DownloadOptions = Pick<GetRequest, "signal" | "isBackground"> & { maxBytes: number | undefined };

const WITH_CONTENT = [200, 203];
const NOT_MODIFIED = 304;
const REDIRECTS = [301, 302, 303, 307, 308];
const BUSY = [429, 503];
const MAX_REDIRECTS = 20;
const LONGEST_PAUSE_MS = 300_000;

/** A source that fetches a URL. Once it has an `ETag`, it asks only for a changed body. */
export function httpSource(format: string, location: string | URL, options: RemoteOptions): Source {
  const { url, name, username, password } = parseUrl(location);
  const { timeout = TIMEOUT_MS, tls } = options;
  const headers = toHeaders(options.headers, name);
  if (username || password) {
    headers.authorization ??= `Basic ${Buffer.from(`${username}:${password}`).toString("base64")}`;
  }
  let firstSignal = options.signal;
  let latest: Download | undefined;
  let hadContent = false;
  let pause: { until: number; error: Error } | undefined;

  const download = async (call: DownloadOptions): Promise<Download> => {
    let request: GetRequest = { url, headers, tls, ...call };
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const { href } = request.url;
      const known = latest?.href === href ? latest : undefined;
      const condition: GetRequest["headers"] = known?.etag ? { "if-none-match": known.etag } : {};
      const reply = await sendGet({ ...request, headers: { ...request.headers, ...condition } });
      const { status, header } = reply;
      if (known?.etag && status === NOT_MODIFIED) return known;
      if (WITH_CONTENT.includes(status)) {
        const bytes = await drain(reply.body(), name, call.maxBytes);
        return {
          bytes,
          type: header("content-type") ?? "",
          href,
          etag: header("etag"),
          isComplete: reply.detectsTruncation,
        };
      }
      const target = REDIRECTS.includes(status) && header("location");
      if (!target) {
        // The server's own phrase could repeat a token.
        const phrase = process.getBuiltinModule("node:http").STATUS_CODES[status] ?? "";
        const error = new Error(`HTTP ${status} ${phrase}`.trim());
        if (BUSY.includes(status)) pause = { until: performance.now() + pauseOf(reply), error };
        throw error;
      }
      request = redirected(request, target);
    }
    throw new Error(`more than ${MAX_REDIRECTS} redirects`);
  };

  const downloadComplete = async (call: DownloadOptions): Promise<Download> => {
    const first = await download(call);
    if (first.isComplete) return first;
    // A body that is ended only by closing the connection looks the same when it is cut off (RFC 9112, 6.3).
    const second = await download(call);
    if (second.isComplete) return second;
    // Drop the ETag: if both were cut off at the same place, a 304 would keep the truncated body forever.
    if (second.bytes.equals(first.bytes)) return { ...second, etag: undefined };
    throw new Error("two replies differ, so one may be cut off; have the server send Content-Length");
  };

  return {
    name,
    format,
    read: async ({ signal, maxBytes, encoding }) => {
      const signals = [signal, firstSignal];
      firstSignal = undefined;
      // Only a watcher reads with a signal.
      const isBackground = signal !== undefined;
      try {
        if (pause && performance.now() < pause.until) throw pause.error;
        const version = await withTimeout(timeout, signals, (combined) =>
          downloadComplete({ signal: combined, maxBytes, isBackground }),
        );
        const content = contentOf(version, format, encoding);
        const opening = openingOf(content);
        const isEmpty = opening.trim() === "" && opening.length + 3 >= content.length;
        if (isWebPage(opening, version.type)) throw new Error("the reply is an HTML page, not configuration");
        if (isEmpty && hadContent)
          throw new Error("the reply has become empty; to clear it, send a comment or {}");
        hadContent = !isEmpty;
        latest = version;
        return content;
      } catch (error) {
        if (error instanceof IniError) throw error;
        const isAbort = error instanceof DOMException || signals.some((each) => each?.aborted);
        const cause = isAbort ? error : networkCause(error);
        throw new SourceError(`${name}: cannot read: ${messageOf(cause)}`, { cause });
      }
    },
  };
}

/** Builds the request that follows a redirect. Headers and the client certificate are not sent to another origin. */
function redirected(from: GetRequest, location: string): GetRequest {
  // Headers arrive as Latin-1, and servers write UTF-8 in this one.
  const target = Buffer.from(location, "latin1").toString();
  const url = URL.canParse(target, from.url.href) ? new URL(target, from.url) : undefined;
  if (!url || !["https:", from.url.protocol].includes(url.protocol)) {
    throw new Error(
      url?.protocol === "http:" ? "a redirect from https to http" : "a redirect to no HTTP(S) URL",
    );
  }
  url.username = "";
  url.password = "";
  if (url.origin === from.url.origin) return { ...from, url };
  return { ...from, url, headers: {}, tls: from.tls && { ca: from.tls.ca } };
}

/** Returns the milliseconds that `Retry-After` asks for. A date is measured by the server's clock. */
function pauseOf({ header }: Reply): number {
  const timeOf = (date = ""): number => Date.parse(date.endsWith("GMT") ? date : `${date} GMT`);
  const after = header("retry-after") ?? "0";
  const now = timeOf(header("date")) || Date.now();
  return Math.min(/^\d+$/.test(after) ? Number(after) * 1000 : timeOf(after) - now || 0, LONGEST_PAUSE_MS);
}

function toHeaders(given: RemoteOptions["headers"], name: string): Record<string, string> {
  try {
    return Object.fromEntries(new Headers(given as Record<string, string>));
  } catch {
    // The platform's own message quotes the header, which may be a token.
    throw new SourceError(`${name}: a header has a character that HTTP does not allow, such as a line break`);
  }
}
