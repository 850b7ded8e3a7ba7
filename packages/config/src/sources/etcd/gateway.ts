import { request as http, type IncomingMessage } from "node:http";
import { request as https } from "node:https";
import { IniError, messageOf, SourceError } from "@ini/base";
import castArray from "lodash-es/castArray.js";
import { drain, parseUrl, TIMEOUT_MS, within } from "../network.js";

/** Where etcd is, and how to sign in. */
export interface GatewayOptions {
  /** The client URLs of the members, such as `http://127.0.0.1:2379`. */
  endpoints: string | readonly string[];
  username?: string | undefined;
  password?: string | undefined;
  /** Milliseconds for one request, shared among the members that it tries: 10,000. */
  timeout?: number | undefined;
}

/** Who asked for a request, and on what terms. */
export interface Call {
  signal?: AbortSignal | undefined;
  maxBytes?: number | undefined;
  /** Whether the request may not keep the process alive. */
  isBackground?: boolean;
}

interface FailureAnswer {
  message?: string;
  error?: { message?: string };
}

// What etcd says when a token is missing, expired or out of date, so that signing in again helps.
const TOKEN_FAULT = /auth token|user name is empty|revision (of|in) .*auth|auth store is old/i;

/** Speaks to etcd's v3 JSON gateway, through whichever member answers. */
export class Gateway {
  readonly name: string;
  readonly timeout: number;
  readonly #members: URL[];
  readonly #user: { name: string; password: string } | undefined;
  #current = 0;
  #token: string | undefined;

  constructor({ endpoints, username, password, timeout = TIMEOUT_MS }: GatewayOptions, name: string) {
    const urls = castArray(endpoints ?? []).map((each) => (each.includes("://") ? each : `http://${each}`));
    const parsed = urls.map(parseUrl);
    const [first] = parsed;
    if (!first) throw new TypeError("etcd needs at least one endpoint");
    const user = username ?? first.username;
    this.name = name;
    this.timeout = timeout;
    this.#members = parsed.map(({ url }) => url);
    this.#user = user ? { name: user, password: password ?? first.password } : undefined;
  }

  /** How many members there are. */
  get size(): number {
    return this.#members.length;
  }

  /** Makes a request and returns its answer, trying each member once. */
  async call<Answer>(path: string, body: object, call: Call): Promise<Answer> {
    const share = Math.ceil(this.timeout / this.#members.length);
    const failures = new Map<string, unknown>();
    const first = this.#current;
    for (let tried = 0; tried < this.#members.length; tried++) {
      const index = (first + tried) % this.#members.length;
      const member = this.#members[index] as URL;
      try {
        const answer = await within(share, [call.signal], async (signal) => {
          const response = await this.#open(member, path, body, { ...call, signal });
          return this.#json<Answer>(response, call);
        });
        this.#current = index;
        return answer;
      } catch (error) {
        if (error instanceof IniError || call.signal?.aborted) throw error;
        failures.set(member.origin, error);
      }
    }
    const reasons = Array.from(failures, ([origin, error]) => `${origin}: ${messageOf(error)}`);
    throw new SourceError(`${this.name}: cannot read: ${reasons.join("; ")}`, {
      cause: [...failures.values()].at(-1),
    });
  }

  /** Opens a stream of answers from the member that answered last. */
  stream(path: string, body: object, call: Call): Promise<IncomingMessage> {
    return this.#open(this.#members[this.#current] as URL, path, body, call);
  }

  /** Moves on to the next member, and signs in afresh there. */
  rotate(): void {
    this.#current = (this.#current + 1) % this.#members.length;
    this.#token = undefined;
  }

  async #open(member: URL, path: string, body: object, call: Call): Promise<IncomingMessage> {
    if (this.#token || !this.#user) {
      try {
        return await this.#post(member, path, body, call, this.#token);
      } catch (error) {
        if (!this.#user || !TOKEN_FAULT.test(messageOf(error))) throw error;
      }
    }
    const response = await this.#post(member, "auth/authenticate", this.#user, call);
    const { token } = await this.#json<{ token: string }>(response, call);
    this.#token = token;
    return this.#post(member, path, body, call, this.#token);
  }

  async #post(member: URL, path: string, body: object, call: Call, token?: string): Promise<IncomingMessage> {
    // A member cut off from its cluster would otherwise keep a watch open, and silent.
    const headers: Record<string, string> = {
      "content-type": "application/json",
      "grpc-metadata-hasleader": "true",
    };
    if (token) headers.authorization = token;
    const folder = member.pathname.endsWith("/") ? member.pathname : `${member.pathname}/`;
    const url = `${member.origin}${folder}v3/${path}`;
    const send = member.protocol === "https:" ? https : http;
    // Not fetch: its sockets cannot be told to let the process exit.
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const request = send(url, { method: "POST", headers, agent: false, signal: call.signal }, resolve);
      if (call.isBackground) request.on("socket", (socket) => socket.unref());
      request.on("error", reject);
      request.end(JSON.stringify(body));
    });
    if (response.statusCode === 200) return response;
    const failure = await this.#json<FailureAnswer>(response, call).catch(() => undefined);
    throw new Error(failure?.message ?? failure?.error?.message ?? `HTTP ${response.statusCode}`);
  }

  async #json<Answer>(response: IncomingMessage, { maxBytes }: Call): Promise<Answer> {
    const text = String(await drain(response, this.name, maxBytes));
    if (!text.startsWith("{")) throw new Error("the answer is not etcd's");
    return JSON.parse(text) as Answer;
  }
}
