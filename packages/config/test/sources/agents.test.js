// Requests use the agents, proxies and mocks that the program has set up for `http.get`.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { etcd } from "@ini/config/etcd";
import { HttpProxyAgent } from "http-proxy-agent";
import { expect, onTestFinished, test } from "vitest";
import { folder, fresh, node, serve } from "../setup.js";

function useAgent(client, agent) {
  const usual = client.globalAgent;
  client.globalAgent = agent;
  onTestFinished(() => {
    client.globalAgent = usual;
    agent.destroy();
  });
}

const PAGE = JSON.stringify({ header: { revision: "1" }, kvs: [{ key: btoa("/a"), value: btoa("1") }] });

test("a proxy agent carries the requests of both sources", async () => {
  const asked = [];
  const target = await serve((_, response) => response.writeHead(500).end());
  const proxy = await serve(({ url }, response) => {
    asked.push(url);
    response.end(url.endsWith("range") ? PAGE : "b = 2");
  });
  useAgent(http, new HttpProxyAgent(proxy));
  const config = await fresh().loadRemote("ini", `${target}/x`, { headers: { a: "b" } });
  await config.load(etcd({ endpoints: target, prefix: "/" }));
  expect([config.data(), asked]).toEqual([{ a: "1", b: "2" }, [`${target}/x`, `${target}/v3/kv/range`]]);
  expect(config.warnings).toEqual([]);
});

test.skipIf(spawnSync("openssl", ["version"]).error)("the agent's own authorities are trusted", async () => {
  const path = folder();
  const make =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=t -addext subjectAltName=IP:127.0.0.1";
  spawnSync("openssl", [...make.split(" "), "-keyout", path("key"), "-out", path("cert")]);
  const [cert, key] = [readFileSync(path("cert")), readFileSync(path("key"))];
  const server = https
    .createServer({ cert, key }, (_, response) => response.end(PAGE))
    .listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  const url = `https://127.0.0.1:${server.address().port}`;
  useAgent(https, new https.Agent({ ca: cert }));
  expect((await fresh().loadRemote("json", url)).get("header.revision")).toBe("1");
  expect((await fresh().load(etcd({ endpoints: url, prefix: "/" }))).data()).toEqual({ a: "1" });
});

test("nock's mocks answer", async () => {
  const url = await serve((_, response) => response.writeHead(500).end());
  const code = `import nock from "nock"; import ini from "@ini/config"; import { etcd } from "@ini/config/etcd";
    nock("${url}").get("/x").twice().reply(200, "b = 2").post("/v3/kv/range").reply(200, ${PAGE});
    await ini.loadRemote("ini", "${url}/x");
    await ini.loadRemote("ini", "${url}/x", { tls: {} });
    await ini.load(etcd({ endpoints: "${url}", prefix: "/" }));
    console.log(JSON.stringify(ini.data()));`;
  expect(await node(code).done).toMatchObject({ status: 0, stdout: '{"b":"2","a":"1"}\n', stderr: "" });
});

test("reads share a connection, and take a new one if the server has just closed it", async () => {
  const sockets = [];
  const url = await serve((request, response) => {
    if (sockets.push(request.socket) === 3) request.socket.destroy();
    else response.end(PAGE);
  });
  const config = await fresh().load(etcd({ endpoints: url, prefix: "/" }));
  await config.reload();
  await config.reload();
  expect(sockets.map((socket) => sockets.indexOf(socket))).toEqual([0, 0, 0, 3]);
});

test.each([
  ["JSON in UTF-8", "json", Buffer.from('{"a": "é"}')],
  ["JSON in Latin-1", "json", Buffer.from('{"a": "é"}', "latin1")],
  ["YAML in UTF-8", "yaml", Buffer.from("a: é")],
])("%s that is served as Latin-1 is not garbled", async (_name, format, body) => {
  const url = await serve((_, response) =>
    response.writeHead(200, { "content-type": "text/plain; charset=ISO-8859-1" }).end(body),
  );
  expect((await fresh().loadRemote(format, url)).data()).toEqual({ a: "é" });
});
