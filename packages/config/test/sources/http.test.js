import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { inspect } from "node:util";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { LimitError } from "@ini/config";
import { expect, onTestFinished, test, vi } from "vitest";
import { folder, fresh } from "../setup.js";

async function listen(handler, tls) {
  const server = tls ? https.createServer(tls, handler) : http.createServer(handler);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}/`;
}
const reply = (status, headers, body) => (_, response) => response.writeHead(status, headers).end(body);
const raw = (text) => (request) => request.socket.end(`HTTP/1.1 200 OK\r\n${text}`);
const load = (url, options) => fresh().loadRemote("ini", url, options);
const TEXT = "a = é";
const good = reply(200, {}, TEXT);

test.each([
  ["cut chunks", raw("connection: close\r\ntransfer-encoding: chunked\r\n\r\n3\r\na=5\r\n"), /closed/],
  ["a short body", raw("content-length: 9\r\n\r\na=5"), /closed/],
  ["cut gzip", reply(200, { "content-encoding": "gzip" }, gzipSync(TEXT).subarray(0, -6)), /cut off/],
  ["202", reply(202, {}, "a=5"), /202/],
  ["204", reply(204), /204/],
  ["206", reply(206, {}, "a=5"), /206/],
  ["a page", reply(200, {}, '<html lang="en">'), /HTML/],
  ["words typed as HTML", reply(200, { "content-type": "text/html" }, "Please sign in"), /HTML/],
  ["nothing", reply(200, {}, "\n"), /empty/],
  ["a loop", reply(302, { location: "/?sig=hush" }), /redirects/],
])("a bad reply (%s) leaves the last good state", async (_, bad, message) => {
  let handler = good;
  const config = await load(await listen((...args) => handler(...args)));
  handler = bad;
  const error = await config.reload().catch((error) => error);
  expect(error.message).toMatch(message);
  expect(inspect(error)).not.toContain("hush");
  expect(config.data()).toEqual({ a: "é" });
});

test.each([
  [{ "content-encoding": "gzip" }, gzipSync(TEXT)],
  [{ "content-encoding": "deflate" }, deflateSync(TEXT)],
  [{ "content-encoding": "deflate" }, deflateRawSync(TEXT)],
  [{ "content-encoding": "br" }, brotliCompressSync(TEXT)],
  [{ "content-type": "text/html" }, TEXT],
  [{ "content-type": "text/plain; charset=macintosh" }, Buffer.from("a = \x8e", "latin1")],
  [{ "content-type": "text/plain; charset=latin1" }, `\ufeff${TEXT}`],
])("a reply with %j loads", async (headers, body) => {
  expect((await load(await listen(reply(200, headers, body)))).data()).toEqual({ a: "é" });
});

test("a body without framing must come twice", async () => {
  const bodies = ["a=5", "a=54", "a=54", "a=54"];
  const url = await listen((request) => raw(`\r\n${bodies.shift()}`)(request));
  await expect(load(url)).rejects.toThrow(/differ/);
  expect((await load(url)).data()).toEqual({ a: "54" });
});

test("headers stay with their origin, and an ETag with its URL", async () => {
  const seen = [];
  const other = await listen((request, response) => {
    seen.push([request.headers["x-api-key"], request.headers["if-none-match"]]);
    reply(200, { etag: '"1"' }, TEXT)(request, response);
  });
  const paths = ["a", "b", "b"];
  const url = await listen((...args) => reply(302, { location: other + paths.shift() })(...args));
  const config = await load(url, { headers: { "x-api-key": "k" } });
  await config.reload();
  await config.reload();
  expect(seen).toEqual([
    [undefined, undefined],
    [undefined, undefined],
    [undefined, '"1"'],
  ]);
});

test.each([
  ["seconds", "60"],
  ["a date", new Date(Date.now() + 1e6).toUTCString()],
])("Retry-After with %s holds requests back", async (_name, after) => {
  const handler = vi.fn(reply(503, { "retry-after": after })).mockImplementationOnce(good);
  const config = await load(await listen(handler));
  await expect(config.reload()).rejects.toThrow(/503/);
  await expect(config.reload()).rejects.toThrow(/503/);
  expect(handler).toHaveBeenCalledTimes(2);
});

test("a replaced fetch is used", async () => {
  vi.stubGlobal("fetch", async () => new Response("a = mock"));
  onTestFinished(() => vi.unstubAllGlobals());
  expect((await load(await listen(good))).data()).toEqual({ a: "mock" });
});

test.skipIf(spawnSync("openssl", ["version"]).error)("tls holds for its origin only", async () => {
  const path = folder({});
  const make =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=t -addext subjectAltName=IP:127.0.0.1";
  spawnSync("openssl", [...make.split(" "), "-keyout", path("key"), "-out", path("cert")]);
  const cert = readFileSync(path("cert"));
  const tls = { ca: cert, cert, key: readFileSync(path("key")) };
  const server = { ...tls, requestCert: true, rejectUnauthorized: false };
  const url = await listen((request, response) => response.end(`a = ${request.socket.authorized}`), server);
  const via = async (location) => load(await listen(reply(302, { location }), server), { tls });
  expect((await load(url, { tls })).data()).toEqual({ a: "true" });
  expect((await via(url)).data()).toEqual({ a: "false" });
  await expect(load(url)).rejects.toThrow(/self.signed/);
  await expect(via(await listen(good))).rejects.toThrow(/https to http/);
});

test("the size limit counts inflated bytes", async () => {
  const url = await listen(reply(200, { "content-encoding": "gzip" }, gzipSync(`a = ${"x".repeat(5000)}`)));
  await expect(fresh({ maxBytes: 1000 }).loadRemote("ini", url)).rejects.toThrow(LimitError);
});
