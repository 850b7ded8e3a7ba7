// One request by Node's own client, so that the program's agent, proxy and mocks see it.

import type { IncomingMessage } from "node:http";
import type { RequestOptions } from "node:https";

/** What is sent. The request ends when `signal` aborts. */
export interface Sending {
  url: URL;
  options: RequestOptions;
  body?: string;
  signal: AbortSignal | undefined;
  /** Whether it may not keep the process alive. */
  isBackground: boolean | undefined;
}

/** Node's client for a URL, as it is now: a mock may have replaced its functions. */
export function clientFor({
  protocol,
}: URL): Pick<typeof import("node:http"), "get" | "request" | "globalAgent" | "Agent"> {
  return process.getBuiltinModule(protocol === "https:" ? "node:https" : "node:http");
}

/** Sends a request that may be repeated, and gives the reply, whose body has not been read. */
export function send(sending: Sending): Promise<IncomingMessage> {
  const { url, options, body, signal, isBackground } = sending;
  // An option that is `undefined` would hide that of the agent.
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const client = clientFor(url);
    let isSettled = false;
    const onReply = (response: IncomingMessage): void => {
      isSettled = true;
      resolve(response);
    };
    const request =
      body === undefined ? client.get(url, given, onReply) : client.request(url, given, onReply).end(body);
    const fail = (error: NodeJS.ErrnoException): void => {
      if (isSettled) return;
      isSettled = true;
      // The server may close a connection that was kept just as it is used again.
      if (request.reusedSocket && error.code === "ECONNRESET" && !signal?.aborted) resolve(send(sending));
      else reject(error);
    };
    request.on("error", fail).on("close", () => fail(new Error("the connection closed without a reply")));
    // The socket of a mock, or of a tunnel, may not have the method.
    if (isBackground) request.on("socket", (socket) => socket.unref?.());
    if (!signal) return;
    // A listener for each of 20 redirects would draw a leak warning.
    process.getBuiltinModule("node:events").setMaxListeners(0, signal);
    signal.addEventListener("abort", () => {
      // While an agent has given it no socket, a request that is destroyed says nothing.
      fail(signal.reason);
      request.destroy();
    });
  });
}
