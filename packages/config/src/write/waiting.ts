import { codeOf } from "@ini/parser/internal";

// This must be less than the age at which a draft counts as stale.
const GIVE_UP_MS = 3000;
const MAX_PAUSE_MS = 30;

/** Blocks for a random time, so that competing writers do not retry at the same moment. */
export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1 + Math.random() * MAX_PAUSE_MS);
}

/** Whether a failure may be Windows refusing a path that another process has open, or is removing. */
export function mayBeInUse(error: unknown): boolean {
  return process.platform === "win32" && /EPERM|EACCES|EBUSY/.test(codeOf(Object(error).cause ?? error));
}

/** Runs a file operation, and tries it again for a while if its path may be in use. */
export function retryWhileInUse<T>(operation: () => T): T {
  const deadline = Date.now() + GIVE_UP_MS;
  while (true) {
    try {
      return operation();
    } catch (error) {
      if (!mayBeInUse(error) || Date.now() > deadline) throw error;
      pause();
    }
  }
}
