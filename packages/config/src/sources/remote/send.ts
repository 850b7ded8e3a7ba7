// Sends one request with Node's own client, so that the program's agent, proxy and mocks see it.

import type { IncomingMessage } from "node:http";
import type { RequestOptions } from "node:https";

/** A request, which ends when `signal` aborts. */
export interface OutgoingRequest {
  url: URL;
  options: RequestOptions;
  body?: string;
  signal: AbortSignal | undefined;
  /** Set if the request must not keep the process alive. */
  isBackground: boolean | undefined;
}

/** Looks up Node's client for a URL on each call, since a mock may have replaced its functions. */
export function clientFor({
  protocol,
}: URL): Pick<typeof import("node:http"), "get" | "request" | "globalAgent" | "Agent"> {
  return process.getBuiltinModule(protocol === "https:" ? "node:https" : "node:http");
}

/** Sends a request that is safe to retry, and returns the reply with its body unread. */
export function send(outgoing: OutgoingRequest): Promise<IncomingMessage> {
  const { url, options, body, signal, isBackground } = outgoing;
  // An option that is `undefined` would override the agent's own.
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const client = clientFor(url);
    let isDone = false;
    const onReply = (response: IncomingMessage): void => {
      isDone = true;
      resolve(response);
    };
    const request =
      body === undefined ? client.get(url, given, onReply) : client.request(url, given, onReply).end(body);
    const fail = (error: NodeJS.ErrnoException): void => {
      if (isDone) return;
      isDone = true;
      // The server may close a keep-alive connection just as it is reused.
      if (request.reusedSocket && error.code === "ECONNRESET" && !signal?.aborted) resolve(send(outgoing));
      else reject(error);
    };
    request.on("error", fail).on("close", () => fail(new Error("the connection closed without a reply")));
    // The socket of a mock, or of a tunnel, may not have the method.
    if (isBackground) request.on("socket", (socket) => socket.unref?.());
    if (!signal) return;
    // A listener for each of 20 redirects would draw a leak warning.
    process.getBuiltinModule("node:events").setMaxListeners(0, signal);
    signal.addEventListener("abort", () => {
      // A request that is destroyed before its agent gives it a socket emits no event.
      fail(signal.reason);
      request.destroy();
    });
  });
}
