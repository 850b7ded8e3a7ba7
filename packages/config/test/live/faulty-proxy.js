import { once } from "node:events";
import * as http from "node:http";
import * as https from "node:https";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** A fault in which the proxy sends its own response, without asking the server. */
export const replace =
  (status, body, type = "application/json") =>
  ({ response }) =>
    response.writeHead(status, { "content-type": type }).end(body);

/** The network faults that apply to any server. `share` is a number from 0 to 1. */
export const FAULTS = {
  refuse: ({ request }) => request.socket.destroy(),
  stall: () => {},
  cut: async ({ response, forward, share }) => {
    const answer = await forward();
    const body = await buffer(answer);
    response.writeHead(answer.statusCode);
    response.write(body.subarray(0, Math.floor(body.length * share)), () => response.socket?.end());
  },
  signInPage: replace(200, "<html><body>Sign in</body></html>", "text/html"),
  noContent: replace(204),
  unavailable: replace(503, "busy", "text/plain"),
};

/** Forwards a request, and returns the response unchanged. */
export async function pass({ response, forward }) {
  const answer = await forward();
  response.writeHead(answer.statusCode, answer.headers);
  answer.on("error", () => response.destroy()).pipe(response);
}

/** Starts a proxy to each target. `set` injects a fault into all of them, or none, and drops open connections. */
export async function faultyProxies(targets, tls) {
  const transport = tls ? https : http;
  let state = { fault: pass };
  const servers = targets.map((target) => {
    const server = transport.createServer({ ...tls, requestCert: true }, async (request, response) => {
      const forward = async () => {
        const { method, headers } = request;
        const sent = transport.request(target + request.url, { ...tls, method, headers, agent: false });
        response.on("close", () => sent.destroy());
        request.pipe(sent.on("error", () => response.destroy()));
        return (await once(sent, "response"))[0];
      };
      try {
        await state.fault({ request, response, forward, share: state.share });
      } catch {
        response.destroy();
      }
    });
    onTestFinished(() => server.close().closeAllConnections());
    return server.listen(0, "127.0.0.1");
  });
  await Promise.all(servers.map((server) => once(server, "listening")));
  return {
    urls: servers.map((server) => `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}`),
    set: (fault = pass, share = 0) => {
      state = { fault, share };
      if (fault !== pass) for (const server of servers) server.closeAllConnections();
    },
  };
}
