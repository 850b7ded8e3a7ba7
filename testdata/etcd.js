// A real etcd cluster on loopback that asks for client certificates, for tests and benchmarks.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { request } from "node:https";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";

/** The URLs of ports on which nothing listens. */
export async function freeUrls(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const urls = servers.map((server) => `http://127.0.0.1:${server.address().port}`);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return urls;
}

function certify(dir, name, subject) {
  const own = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj ${subject} -keyout ${name}.key -out ${name}.crt`;
  const signed =
    "-CA ca.crt -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=IP:127.0.0.1";
  execFileSync("openssl", (name === "ca" ? own : `${own} ${signed}`).split(" "), { cwd: dir, stdio: "pipe" });
  const read = (file) => readFileSync(join(dir, file));
  return { ca: read("ca.crt"), cert: read(`${name}.crt`), key: read(`${name}.key`) };
}

/** Starts a cluster. `tls` has a certificate without a common name, which a server can use too. */
export async function secureCluster(size) {
  const dir = mkdtempSync(join(tmpdir(), "ini-etcd-"));
  certify(dir, "ca", "/CN=authority");
  certify(dir, "member", "/O=member");
  const tls = certify(dir, "client", "/O=client");
  const namedTls = certify(dir, "named", "/CN=root");
  const urls = await freeUrls(size * 2);
  const endpoints = urls.slice(0, size).map((url) => url.replace("http", "https"));
  const peers = urls.slice(size);

  const launch = (index) => {
    const flags = [
      `--name=m${index}`,
      `--listen-client-urls=${endpoints[index]}`,
      `--advertise-client-urls=${endpoints[index]}`,
      `--listen-peer-urls=${peers[index]}`,
      `--initial-advertise-peer-urls=${peers[index]}`,
      `--initial-cluster=${peers.map((peer, each) => `m${each}=${peer}`)}`,
      "--client-cert-auth",
      "--trusted-ca-file=ca.crt",
      "--cert-file=member.crt",
      "--key-file=member.key",
      "--max-txn-ops=1000",
      "--bcrypt-cost=4",
      "--heartbeat-interval=50",
      "--election-timeout=500",
    ];
    const child = spawn("etcd", flags, { cwd: dir, stdio: "ignore" });
    const closed = once(child, "close");
    return () => {
      child.kill("SIGKILL");
      return closed;
    };
  };
  const stops = endpoints.map((_, index) => launch(index));

  const post = async (url, body) => {
    const sent = request(url, { ...tls, method: "POST", signal: AbortSignal.timeout(1000) });
    const [response] = await once(sent.on("error", () => {}).end(JSON.stringify(body)), "response");
    const answer = await json(response);
    if (response.statusCode !== 200) throw new Error(answer.message);
    return answer;
  };
  const call = async (path, body) => {
    const deadline = Date.now() + 30_000;
    for (let tries = 0; ; tries++) {
      try {
        return await post(`${endpoints[tries % size]}/v3/${path}`, body);
      } catch (error) {
        if (Date.now() > deadline) throw error;
        await sleep(50);
      }
    }
  };

  return {
    endpoints,
    tls,
    namedTls,
    /** Makes a request, again and again until the cluster takes it. */
    call,
    /** Writes keys in one transaction. */
    write: (values) =>
      call("kv/txn", {
        success: Object.entries(values).map(([key, value]) => ({
          request_put: { key: btoa(key), value: btoa(value) },
        })),
      }),
    restart: async (index) => {
      await stops[index]();
      stops[index] = launch(index);
    },
    close: async () => {
      await Promise.all(stops.map((stop) => stop()));
      rmSync(dir, { recursive: true, force: true });
    },
  };
}
