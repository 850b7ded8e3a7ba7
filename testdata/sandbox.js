// What the tests of all packages share: real folders and real processes.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** A folder with these files, removed after the test. Calling it gives a path in it. */
export function folder(files = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "ini-test-")));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  const path = (name = "") => join(dir, name);
  path.read = (name) => readFileSync(path(name), "utf8");
  path.write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) path.write(name, content);
  return path;
}

/** Starts a process, killed after the test. `done` gives how it ended and what it printed. */
export function start(command, args, { input, ...options } = {}) {
  const child = spawn(command, args, { cwd: root, ...options });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  child.stdin.on("error", () => {}).end(input);
  const done = once(child, "close").then(([status, signal]) => ({ status, signal, ...output }));
  return { child, output, done };
}

/** Starts a module, which can import the built packages, in a new Node process. */
export function node(code, { flags = [], ...options } = {}) {
  return start(process.execPath, [...flags, "--input-type=module", "-e", code], options);
}

/** What a call throws. */
export function thrown(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("the call did not throw");
}

/** Whether a program is installed. */
export function has(program) {
  return !spawnSync(program, ["--version"]).error;
}

/** Compiles TypeScript files under `strict`, against the built packages. Gives the compiler's complaints. */
export async function compile(files, ...flags) {
  const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
  const options = [
    "--ignoreConfig",
    "--strict",
    "--skipLibCheck",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    "--types",
    "node",
  ];
  const { status, stdout, stderr } = await start(process.execPath, [tsc, ...options, ...flags, ...files])
    .done;
  return status === 0 ? "" : stdout + stderr || `exit status ${status}`;
}
