import castArray from "lodash-es/castArray.js";
import { parseUrl, type TlsOptions } from "../remote/network.js";

// Matches a comma between endpoints, but not one in the password of a URL.
const SEPARATOR = /(?<=@[^,]*),|,(?![^/]*@)/;

/** Parses the URL and the login of each endpoint. One without a scheme is https if there are certificates. */
export function membersOf(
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
