import { bindSchema, check } from "./bind.js";

/** Binding to a Standard Schema. */
export default function schemas() {
  return { bindSchema, check };
}
