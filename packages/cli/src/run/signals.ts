import { spawn } from "node:child_process";

const FROM_KEYBOARD = ["SIGINT", "SIGQUIT"] as const;
const OTHERS = ["SIGHUP", "SIGTERM", "SIGUSR1", "SIGUSR2"] as const;

interface Witness {
  /** Whether no signal from a keyboard has reached it. */
  wasSpared(): Promise<boolean>;
  dismiss(): void;
}

/** Calls `passOn` with each signal that the command has not had by itself. Gives the function that stops this. */
export function relaySignals(passOn: (signal: NodeJS.Signals) => void): () => void {
  // A Windows console tells all of its processes, and to pass a signal on there would kill the command.
  if (process.platform === "win32") return listen(["SIGINT", "SIGBREAK"], () => {});

  let witness: Witness | undefined = startWitness();
  const stopOthers = listen(OTHERS, passOn);
  const stopKeyboard = listen(FROM_KEYBOARD, async (signal) => {
    const asked = witness;
    if (!asked || (await asked.wasSpared())) passOn(signal);
    else if (witness === asked) witness = startWitness();
  });
  return () => {
    stopOthers();
    stopKeyboard();
    witness?.dismiss();
    witness = undefined;
  };
}

function listen(signals: readonly NodeJS.Signals[], listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of signals) process.on(signal, listener);
  return () => {
    for (const signal of signals) process.off(signal, listener);
  };
}

// A terminal signals the whole process group, the command included, and Node does not say who sent a signal.
// So an idle `cat` stands in the group: if the signal killed it, the command has had that signal too.
function startWitness(): Witness | undefined {
  const cat = spawn("/bin/sh", ["-c", "ulimit -c 0; exec cat"], { stdio: ["pipe", "pipe", "ignore"] });
  cat.on("error", () => {});
  if (cat.pid === undefined) return undefined;
  cat.stdin.on("error", () => {});
  // One that ends for another reason has seen nothing.
  const ending = new Promise<boolean>((resolve) => {
    cat.on("exit", (_status, signal) => resolve(!FROM_KEYBOARD.some((each) => each === signal)));
  });
  return {
    wasSpared() {
      const answer = new Promise<boolean>((resolve) => cat.stdout.once("data", () => resolve(true)));
      cat.stdin.write("?");
      return Promise.race([answer, ending]);
    },
    dismiss: () => cat.stdin.end(),
  };
}
