import { bindSchema, check, containerFor, readField } from "./bind.js";

/** Binding to a Standard Schema. */
export default function schemas() {
  return { bindSchema, check, containerFor, readField };
}
