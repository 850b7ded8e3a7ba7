// The installed packages in a running process: its stack traces, its globals, and the loss of its install folder.
import { chmodSync, cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expectOk, project, root, step } from "./steps.js";

/** Installs the tarballs under a folder that only its owner may read, and runs each program there. */
export function tryProcesses(tarballs) {
  const app = project("processes", [...tarballs, "zod@4"]);
  cpSync(join(root, ".ci", "consumer"), app, { recursive: true });
  chmodSync(app, 0o700);

  step("stack traces name the installed files", () => expectOk(app, process.execPath, "stacks.mjs"));
  step("no global is set", () => expectOk(app, process.execPath, "globals.cjs"));

  const asRoot = process.getuid() === 0 ? [] : ["sudo"];
  for (const [loss, prefix] of [
    ["setuid", asRoot],
    ["move", []],
  ]) {
    for (const entry of ["unreadable-import.mjs", "unreadable-require.cjs"]) {
      step(`${entry} works after ${loss}`, () => {
        const data = mkdtempSync(join(tmpdir(), "ini-data-"));
        chmodSync(data, 0o777);
        try {
          expectOk(data, ...prefix, process.execPath, join(app, entry), loss);
        } finally {
          rmSync(data, { recursive: true });
        }
      });
    }
  }
}
