import { checkSize, LONGEST_TIMER_MS, MASK, maskText, messageOf, SourceError } from "@ini/parser/internal";

/** How long a remote read may take by default. */
export const TIMEOUT_MS = 10_000;

/** The certificates of a TLS connection, each as PEM text or its bytes. */
export interface TlsOptions {
  /** The authorities to trust, in place of the usual ones. */
  ca?: string | Uint8Array | readonly (string | Uint8Array)[] | undefined;
  /** This client's certificate. */
  cert?: string | Uint8Array | undefined;
  /** The private key of that certificate. */
  key?: string | Uint8Array | undefined;
}

/** Returns the pause before a retry. It doubles with each failure up to `longest`, with jitter to spread out clients. */
export function backOff(failures: number, first: number, longest: number): number {
  return (Math.min(first * 2 ** (failures - 1), longest) * (1 + Math.random())) / 2;
}

// Matches a value in a query string, or a whole parameter that has no `=`.
const QUERY_VALUE = /(?<==)[^&]+|(?<=^\?|&)[^=&]+(?=&|$)/g;

/** Runs a request with a signal that aborts after a time, or when any of the given ones does. */
export async function withTimeout<T>(
  milliseconds: number,
  signals: (AbortSignal | undefined)[],
  request: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const abort = (): void => controller.abort(signals.find((signal) => signal?.aborted)?.reason);
  const timeout = new DOMException(`timed out after ${milliseconds} ms`, "TimeoutError");
  const timer = setTimeout(() => controller.abort(timeout), Math.min(milliseconds, LONGEST_TIMER_MS)).unref();
  for (const signal of signals) signal?.addEventListener("abort", abort);
  try {
    for (const signal of signals) signal?.throwIfAborted();
    return await request(controller.signal);
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    clearTimeout(timer);
    for (const signal of signals) signal?.removeEventListener("abort", abort);
    controller.abort();
  }
}

/** Reads a whole body, and throws as soon as it is too large. */
export async function drain(
  body: AsyncIterable<Uint8Array>,
  name: string,
  maxBytes?: number,
): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    checkSize(size, name, maxBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Splits an HTTP(S) URL into the URL without credentials, the credentials, and a display name without secrets. */
export function parseUrl(given: string | URL): {
  url: URL;
  name: string;
  username: string;
  password: string;
} {
  const url = URL.canParse(String(given)) ? new URL(given) : undefined;
  if (!url || !["http:", "https:"].includes(url.protocol)) {
    throw new SourceError("a remote source needs a valid http: or https: URL");
  }
  const { unescape: decode } = process.getBuiltinModule("node:querystring");
  const username = decode(url.username);
  const password = decode(url.password);
  url.username = "";
  url.password = "";
  // Signed URLs carry their credentials in the query, under any name.
  const name = maskText(url.origin + url.pathname) + url.search.replace(QUERY_VALUE, MASK);
  return { url, name, username, password };
}

/** Copies a network error's reason and `code`, without the packets and URLs that it may carry. */
export function networkCause(error: unknown): Error {
  // fetch says only "fetch failed", and keeps the reason in its own cause.
  const inner = (error as Error | undefined)?.cause ?? error;
  const { code } = Object(inner) as { code?: string };
  const reasons = inner instanceof AggregateError ? inner.errors : [inner];
  let reason = reasons.map(messageOf).join("; ").trim();
  if (code === "ECONNRESET") reason = `the connection closed before the reply was whole (${reason})`;
  if (code === "Z_BUF_ERROR") reason = "the compressed reply is cut off";
  return Object.assign(new Error(maskText(reason.replace(/\?\S+/g, `?${MASK}`))), code && { code });
}
