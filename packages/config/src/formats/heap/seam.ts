import { checkRoom, needToDecode, needToEdit, needToRead, needToWrite } from "./estimates.js";

/** Estimates of the heap that a large text takes. */
export default function heap() {
  return { checkRoom, needToDecode, needToEdit, needToRead, needToWrite };
}
