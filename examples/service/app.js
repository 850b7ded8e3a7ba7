import { createHash, timingSafeEqual } from "node:crypto";
import { settings } from "./settings.js";

const digest = (text) => createHash("sha256").update(text).digest();

/** The answer to a request with these headers. */
export function answer({ authorization = "", "content-length": length = 0 }) {
  // One look at `current` gives one whole state, even if a reload comes in the middle of a request.
  const { api, features, greeting, server } = settings.current;
  if (!timingSafeEqual(digest(authorization), digest(`Bearer ${api.token}`)))
    return { status: 401, body: "Who are you?" };
  if (Number(length) > server.maxBody) return { status: 413, body: "That is too much" };
  return { status: 200, body: features.shout ? greeting.toUpperCase() : greeting };
}
