// Sends one GET, and reports whether HTTP's framing can show that the body is complete.

import type { RequestOptions } from "node:http";
import type { Readable, Transform } from "node:stream";
import { fetchAtBoot } from "../../system.js";
import type { TlsOptions } from "./network.js";
import { clientFor, send } from "./send.js";

/** A GET request. The connection ends when `signal` aborts. */
export interface GetRequest {
  url: URL;
  headers: Record<string, string>;
  tls: TlsOptions | undefined;
  signal: AbortSignal;
  /** Set if the request must not keep the process alive. */
  isBackground: boolean;
}

/** A reply whose body has not been read. */
export interface Reply {
  status: number;
  header(name: string): string | undefined;
  body(): AsyncIterable<Uint8Array>;
  /** Whether reading the body fails if it was cut off. */
  detectsTruncation: boolean;
}

/** Sends a GET. `fetch` misses some truncated bodies, so it is used only if the program customized it but not Node's agent. */
export function sendGet(request: GetRequest): Promise<Reply> {
  return !request.tls && isFetchSetUp() && !isAgentSetUp(request.url)
    ? getWithFetch(request)
    : getWithNode(request);
}

function isAgentSetUp(url: URL): boolean {
  const { globalAgent, Agent } = clientFor(url);
  return globalAgent.constructor !== Agent || Reflect.get(globalAgent, "options")?.ca !== undefined;
}

function globalDispatcher(): object | undefined {
  return Reflect.get(globalThis, Symbol.for("undici.globalDispatcher.1"));
}

/** Whether `fetch` was replaced or has a custom dispatcher, such as a proxy. Node has no API to ask this. */
function isFetchSetUp(): boolean {
  if (globalThis.fetch && !isNodesFetch(globalThis.fetch)) return true;
  const dispatcher = globalDispatcher();
  if (!dispatcher) return false;
  const options = Object.getOwnPropertySymbols(dispatcher).find((key) => key.description === "options");
  return dispatcher.constructor.name !== "Agent" || !options || !!Reflect.get(dispatcher, options)?.connect;
}

/** Detects the built-in `fetch`. A mock or wrapper was installed after boot, or differs in name, arity or properties. */
function isNodesFetch(given: typeof fetch): boolean {
  const isBare = Reflect.ownKeys(given).every((key) => ["length", "name", "prototype"].includes(String(key)));
  return given === fetchAtBoot && given.name === "fetch" && given.length === 1 && isBare;
}

async function getWithFetch({ url, headers, signal }: GetRequest): Promise<Reply> {
  // fetch decompresses a truncated gzip stream without an error.
  const allHeaders = { "accept-encoding": "identity", ...headers };
  const response = await fetch(url, { headers: allHeaders, signal, redirect: "manual" });
  const header = (name: string): string | undefined => response.headers.get(name) ?? undefined;
  const isMock = response.type === "default" || "isMockActive" in (globalDispatcher() ?? {});
  // With `Connection: close`, fetch also mistakes a closed connection for the last chunk.
  const isChunked = endsInChunks(header) && !/close/i.test(header("connection") ?? "");
  const isFramed = isChunked || header("content-length") !== undefined;
  return {
    status: response.status,
    header,
    async *body() {
      yield* response.body ?? [];
    },
    detectsTruncation: isMock || (isFramed && !header("content-encoding")),
  };
}

async function getWithNode({ url, headers, tls, signal, isBackground }: GetRequest): Promise<Reply> {
  const defaults = { accept: "*/*", "accept-encoding": "gzip, deflate, br", "user-agent": "node" };
  const options = {
    ca: tls?.ca,
    cert: tls?.cert,
    key: tls?.key,
    headers: { ...defaults, ...headers },
  } as RequestOptions;
  const response = await send({ url, options, signal, isBackground });
  const header = (name: string): string | undefined => response.headers[name]?.toString();
  return {
    status: response.statusCode ?? 0,
    header,
    body: () => inflated(response, header("content-encoding") ?? ""),
    // A mock's reply did not come over a connection, so it cannot be truncated.
    detectsTruncation:
      endsInChunks(header) || header("content-length") !== undefined || !response.socket?.bytesRead,
  };
}

function endsInChunks(header: Reply["header"]): boolean {
  return /chunked$/i.test(header("transfer-encoding") ?? "");
}

const MAX_CODINGS = 5;

function inflated(response: Readable, codings: string): AsyncIterable<Uint8Array> {
  const names = codings.toLowerCase().match(/[^\s,]+/g) ?? [];
  if (names.length > MAX_CODINGS) throw new Error("the reply is compressed too many times over");
  return names.reduceRight<AsyncIterable<Uint8Array>>(inflate, response);
}

async function* inflate(body: AsyncIterable<Uint8Array>, coding: string): AsyncGenerator<Uint8Array> {
  const chunks = body[Symbol.asyncIterator]();
  const first = await chunks.next();
  const inflater = inflaterFor(coding, first.value?.[0] ?? 0);
  async function* all(): AsyncGenerator<Uint8Array> {
    if (!first.done) yield first.value;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  // The pipeline's error comes out of its last stream.
  yield* inflater ? process.getBuiltinModule("node:stream").pipeline(all, inflater, () => {}) : all();
}

function inflaterFor(coding: string, firstByte: number): Transform | undefined {
  const zlib = process.getBuiltinModule("node:zlib");
  if (coding === "gzip" || coding === "x-gzip") return zlib.createGunzip();
  if (coding === "br") return zlib.createBrotliDecompress();
  // Some servers leave out the zlib wrapper (RFC 9110, 8.4.1.2).
  if (coding === "deflate") return (firstByte & 0x0f) === 8 ? zlib.createInflate() : zlib.createInflateRaw();
  // Servers write "identity", "none" and "utf-8" here for plain text.
  return undefined;
}
