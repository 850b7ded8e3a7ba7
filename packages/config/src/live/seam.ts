import { Live } from "./live.js";

/** Events, reloading and watching. */
export default function live() {
  return { Live };
}
