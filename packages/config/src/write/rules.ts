import type { Stack } from "../store/stack.js";
import type { FileRules } from "./atomic.js";
import type { Target } from "./target.js";

/** How a target's file is locked and replaced. */
export function rulesOf(stack: Stack, { format, options }: Target): FileRules {
  const { lockSuffix } = format.traits(options);
  const rules = {
    maxBytes: options.maxBytes,
    lockSuffix,
    warn: (message: string) => stack.warnOnce(message),
  };
  return rules;
}
