import { spawn } from "node:child_process";

const KEYBOARD_SIGNALS = ["SIGINT", "SIGQUIT"] as const;
const OTHER_SIGNALS = ["SIGHUP", "SIGTERM", "SIGUSR1", "SIGUSR2"] as const;

interface SignalProbe {
  /** Whether the probe has not been killed by SIGINT or SIGQUIT. */
  hasSurvived(): Promise<boolean>;
  stop(): void;
}

/** Calls `forward` with each signal that the child did not receive itself. Returns a function that stops this. */
export function relaySignals(forward: (signal: NodeJS.Signals) => void): () => void {
  // A Windows console signals all of its processes, and forwarding a signal there would kill the child.
  if (process.platform === "win32") return listen(["SIGINT", "SIGBREAK"], () => {});

  let probe: SignalProbe | undefined = startProbe();
  const stopOthers = listen(OTHER_SIGNALS, forward);
  const stopKeyboard = listen(KEYBOARD_SIGNALS, async (signal) => {
    const currentProbe = probe;
    if (!currentProbe || (await currentProbe.hasSurvived())) forward(signal);
    else if (probe === currentProbe) probe = startProbe();
  });
  return () => {
    stopOthers();
    stopKeyboard();
    probe?.stop();
    probe = undefined;
  };
}

function listen(signals: readonly NodeJS.Signals[], listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of signals) process.on(signal, listener);
  return () => {
    for (const signal of signals) process.off(signal, listener);
  };
}

// A terminal signals the whole process group, including the child, and Node does not say who sent a signal.
// So an idle `cat` runs in the group as a probe: if the signal killed it, the child received that signal too.
function startProbe(): SignalProbe | undefined {
  const cat = spawn("/bin/sh", ["-c", "ulimit -c 0; exec cat"], { stdio: ["pipe", "pipe", "ignore"] });
  cat.on("error", () => {});
  if (cat.pid === undefined) return undefined;
  cat.stdin.on("error", () => {});
  // A probe that exits for any other reason counts as having survived.
  const exited = new Promise<boolean>((resolve) => {
    cat.on("exit", (_status, signal) => resolve(!KEYBOARD_SIGNALS.some((each) => each === signal)));
  });
  return {
    hasSurvived() {
      const answer = new Promise<boolean>((resolve) => cat.stdout.once("data", () => resolve(true)));
      cat.stdin.write("?");
      return Promise.race([answer, exited]);
    },
    stop: () => cat.stdin.end(),
  };
}
