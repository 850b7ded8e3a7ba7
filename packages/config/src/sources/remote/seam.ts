import { httpSource } from "./http.js";
import { sourceLoader } from "./source.js";

/** Sources that are not on this machine. */
export default function remote() {
  return { httpSource, sourceLoader };
}
