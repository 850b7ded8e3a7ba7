import { isInstanceOf, messageOf } from "@ini/parser/internal";
import { isSame } from "../store/comparing.js";

/** Calls a listener. If it throws or rejects, that becomes a warning about `subject`. */
export function callSafely(listener: () => unknown, subject: string, warn: (message: string) => void): void {
  const report = (error: unknown): void => warn(`a listener of ${subject} failed: ${messageOf(error)}`);
  try {
    const result = listener();
    if (isInstanceOf(result, Promise)) result.catch(report);
  } catch (error) {
    report(error);
  }
}

/** Returns a function that calls a listener if the result of `read` has changed since the last time. */
export function whenChanged<Value>(
  read: () => Value,
  listener: (next: Value, previous: Value) => unknown,
): () => unknown {
  let last = read();
  return () => {
    const previous = last;
    last = read();
    // The listener may change what it gets, so that is read once more.
    return isSame(last, previous, "exact") ? undefined : listener(read(), previous);
  };
}
