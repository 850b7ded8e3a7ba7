import type { IncomingMessage } from "node:http";
import type { RequestOptions } from "node:https";
import type { SecureContext, SecureContextOptions } from "node:tls";
import { IniError, MASK, messageOf, SourceError } from "@ini/parser/internal";
import castArray from "lodash-es/castArray.js";
import { drain, parseUrl, TIMEOUT_MS, type TlsOptions, withTimeout } from "../remote/network.js";
import { send } from "../remote/send.js";

/** Where etcd is, and how to sign in. */
export interface GatewayOptions {
  /** The client URLs of the members, such as `http://127.0.0.1:2379`, as a list or joined by commas. */
  endpoints: string | readonly string[];
  /** The user to sign in as, if authentication is on. */
  username?: string | undefined;
  /** That user's password. */
  password?: string | undefined;
  /** The certificates for https. With them, an endpoint without a scheme is https. */
  tls?: TlsOptions | undefined;
  /** Milliseconds for one request, shared among the members that it tries: 10,000. */
  timeout?: number | undefined;
}

/** The options of one request. */
export interface EtcdCall {
  signal?: AbortSignal | undefined;
  maxBytes?: number | undefined;
  /** Set if the request must not keep the process alive. */
  isBackground?: boolean;
}

/** The header of every etcd response. */
export interface Header {
  cluster_id?: string;
  revision: string;
}

interface ErrorResponse {
  message?: string;
  error?: { message?: string };
}

// Matches a comma between endpoints, but not one in the password of a URL.
const SEPARATOR = /(?<=@[^,]*),|,(?![^/]*@)/;
// etcd's messages for a token that is missing, expired or out of date, where signing in again helps.
const TOKEN_ERROR = /auth token|user name is empty|revision (of|in) .*auth|auth store is old/i;
const AUTH_IS_OFF = "authentication is not enabled";
const NAMED_CLIENT = "CommonName of client sending a request against gateway";
const NOT_ETCD = "the answer is cut off, or is not etcd's";
const CAUSES = new Map<unknown, string>([
  [404, ": it is no etcd of 3.4 or later, or its JSON gateway is off; set enable-grpc-gateway: true"],
  [421, ": etcd does not allow this host name; add it to --host-whitelist, or use TLS"],
]);

/** A client for etcd's v3 JSON gateway, which fails over between the cluster's members. */
export class Gateway {
  readonly name: string;
  readonly timeout: number;
  readonly #members: URL[];
  readonly #user: { name: string; password: string } | undefined;
  readonly #tls: TlsOptions | undefined;
  /** Made once, so that no request parses the certificates again. */
  #secureContext: SecureContext | undefined;
  #current = 0;
  /** The auth token. It is `undefined` before signing in, and `""` if authentication is off. */
  #token: string | undefined;

  constructor({ endpoints, username, password, tls, timeout = TIMEOUT_MS }: GatewayOptions, name: string) {
    const parsed = membersOf(endpoints, tls);
    const [first] = parsed;
    if (!first) throw new TypeError("etcd needs at least one endpoint");
    const user = username ?? first.username;
    this.name = name;
    this.timeout = timeout;
    this.#members = parsed.map(({ url }) => url);
    this.#tls = tls && { ca: tls.ca, cert: tls.cert, key: tls.key };
    this.#user = user ? { name: user, password: password ?? first.password } : undefined;
  }

  get memberCount(): number {
    return this.#members.length;
  }

  /** Makes a request and returns its response, trying each member once. `check` throws to reject a response. */
  async call<Result extends { header: Header }>(
    path: string,
    body: object,
    call: EtcdCall,
    check: (result: Result) => void,
  ): Promise<Result> {
    const timeoutPerMember = Math.ceil(this.timeout / this.#members.length);
    const failures = new Map<string, unknown>();
    const first = this.#current;
    for (let tried = 0; tried < this.#members.length; tried++) {
      const index = (first + tried) % this.#members.length;
      const member = this.#members[index] as URL;
      try {
        const result = await withTimeout(timeoutPerMember, [call.signal], async (signal) => {
          const response = await this.#open(member, path, body, { ...call, signal });
          return this.#json<Result>(response, call);
        });
        if (!/^\d+$/.test(result.header?.revision)) throw new Error(NOT_ETCD);
        check(result);
        this.#current = index;
        return result;
      } catch (error) {
        if (error instanceof IniError || call.signal?.aborted) throw error;
        failures.set(member.origin, error);
      }
    }
    const reasons = Array.from(failures, ([origin, error]) => `${origin}: ${reasonOf(error)}`);
    throw new SourceError(`${this.name}: cannot read: ${reasons.join("; ")}`, {
      cause: [...failures.values()].at(-1),
    });
  }

  /** Opens a stream of responses from the member that answered last. */
  stream(path: string, body: object, call: EtcdCall): Promise<IncomingMessage> {
    return this.#open(this.#members[this.#current] as URL, path, body, call);
  }

  /** Switches to the next member, and drops the token so that the next request signs in again. */
  rotate(): void {
    this.#current = (this.#current + 1) % this.#members.length;
    this.#token = undefined;
  }

  /** Creates an error from a server's message, with secrets masked: a proxy may echo the request, though etcd never does. */
  serverError(serverMessage: unknown = NOT_ETCD): Error {
    let message = String(serverMessage);
    if (/^etcdserver: [a-z ,:]+$/i.test(message)) return new Error(message);
    for (const secret of [this.#token, this.#user?.password]) {
      if (secret) message = message.replaceAll(secret, MASK);
    }
    return new Error(message);
  }

  async #open(member: URL, path: string, body: object, call: EtcdCall): Promise<IncomingMessage> {
    if (this.#token !== undefined || !this.#user) {
      try {
        return await this.#post(member, path, body, call, this.#token);
      } catch (error) {
        if (!this.#user || !TOKEN_ERROR.test(messageOf(error))) throw error;
      }
    }
    this.#token = await this.#signIn(member, this.#user, call);
    return this.#post(member, path, body, call, this.#token);
  }

  async #signIn(member: URL, user: object, call: EtcdCall): Promise<string> {
    try {
      const response = await this.#post(member, "auth/authenticate", user, call);
      const { token } = await this.#json<{ token?: unknown }>(response, call);
      if (typeof token !== "string") throw new Error(NOT_ETCD);
      return token;
    } catch (error) {
      if (messageOf(error).includes(AUTH_IS_OFF)) return "";
      throw error;
    }
  }

  async #post(
    base: URL,
    path: string,
    body: object,
    call: EtcdCall,
    token?: string,
  ): Promise<IncomingMessage> {
    // A base cut off from its cluster would otherwise keep a watch open, and silent.
    const headers: Record<string, string> = {
      "content-type": "application/json",
      "grpc-metadata-hasleader": "true",
    };
    if (token) headers.authorization = token;
    const folder = base.pathname.endsWith("/") ? base.pathname : `${base.pathname}/`;
    const url = new URL(`${base.origin}${folder}v3/${path}`);
    const tls = url.protocol === "https:" ? this.#tls : undefined;
    const { createSecureContext } = process.getBuiltinModule("node:tls");
    if (tls) this.#secureContext ??= createSecureContext(tls as SecureContextOptions);
    // An agent tells its connections apart by the certificates, and not by the context.
    const options = { method: "POST", headers, ...(tls && { ...tls, secureContext: this.#secureContext }) };
    const { signal, isBackground } = call;
    const response = await send({
      url,
      options: options as RequestOptions,
      body: JSON.stringify(body),
      signal,
      isBackground,
    });
    if (response.statusCode === 200) return response;
    const text = await drain(response, this.name, call.maxBytes).then(String, () => "");
    if (text.includes(NAMED_CLIENT)) {
      throw new Error(
        "with authentication on, etcd's gateway refuses a client certificate that has a common name (CN); " +
          "use one without, and give username and password",
      );
    }
    throw this.serverError(
      messageIn(text) ?? `HTTP ${response.statusCode}${CAUSES.get(response.statusCode) ?? ""}`,
    );
  }

  async #json<Result>(response: IncomingMessage, { maxBytes }: EtcdCall): Promise<Result> {
    return parseResponse(String(await drain(response, this.name, maxBytes)));
  }
}

/** Parses a response body. The error of `JSON.parse` is dropped, since it quotes text that may be secret. */
export function parseResponse<Result>(text: string): Result {
  try {
    if (text.startsWith("{")) return JSON.parse(text) as Result;
  } catch {}
  throw new Error(NOT_ETCD);
}

/** Describes why a request failed. When every address of a host fails, Node's error has no message of its own. */
export function reasonOf(error: unknown): string {
  return error instanceof AggregateError ? error.errors.map(reasonOf).join(", ") : messageOf(error).trim();
}

function messageIn(text: string): string | undefined {
  try {
    const failure = parseResponse<ErrorResponse>(text);
    return failure.message ?? failure.error?.message;
  } catch {
    return undefined;
  }
}

/** Parses the URL and the login of each endpoint. One without a scheme is https if there are certificates. */
function membersOf(
  endpoints: string | readonly string[],
  tls: TlsOptions | undefined,
): ReturnType<typeof parseUrl>[] {
  return castArray(endpoints ?? [])
    .flatMap((list) => list.split(SEPARATOR))
    .map((endpoint) => endpoint.trim())
    .filter(Boolean)
    .map((endpoint) =>
      parseUrl(endpoint.includes("://") ? endpoint : `${tls ? "https" : "http"}://${endpoint}`),
    );
}
