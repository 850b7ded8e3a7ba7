// Runs programs that may fail, and servers on loopback.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const HOST = "127.0.0.1";
/** Only a program that hangs takes this long, even on a busy machine. */
const TIME_LIMIT = 10 * 60_000;

/** Starts a command. `ended` gives its status and all that it printed, whether or not it failed. */
export function attempt(cwd, command, args, env = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    timeout: TIME_LIMIT,
    killSignal: "SIGKILL",
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
    });
  }
  const ended = once(child, "close").then(([status]) => ({ status, output }));
  return { child, ended, printed: () => output };
}

async function findFreePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/**
 * Runs a server that reads PORT and prints its URL. Calls `use` once it listens or has ended, and then stops it.
 * Next.js takes port 0 as 3000, so the port is chosen here, and again if another process takes it first.
 */
export async function withServer(cwd, file, env, use) {
  const port = await findFreePort();
  const origin = `http://${HOST}:${port}`;
  const address = { HOSTNAME: HOST, PORT: String(port) };
  const { child, ended, printed } = attempt(cwd, process.execPath, [file], { ...env, ...address });

  async function get(path) {
    const response = await fetch(origin + path).catch((error) => assert.fail(`${error}\n${printed()}`));
    assert.equal(response.status, 200, printed());
    return response.text();
  }

  try {
    let hasEnded = false;
    while (!hasEnded && !printed().includes(origin)) hasEnded = await Promise.race([ended, sleep(50)]);
    if (printed().includes("EADDRINUSE")) return await withServer(cwd, file, env, use);
    return await use({ get, ended });
  } finally {
    child.kill("SIGKILL");
    await ended;
  }
}
