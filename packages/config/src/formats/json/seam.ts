import { decode, locate } from "./careful.js";

/** The careful reader of JSON. */
export default function carefulJson() {
  return { decode, locate };
}
