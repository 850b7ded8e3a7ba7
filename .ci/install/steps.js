import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The checkout. */
export const root = fileURLToPath(new URL("../..", import.meta.url));
/** A folder outside the checkout, removed at exit. */
export const scratch = mkdtempSync(join(tmpdir(), "ini-install-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** The path of an installed command. */
export const tool = (name, folder = root) => join(folder, "node_modules", ".bin", name);
/** Runs a command, and returns what it prints. */
export const run = (cwd, command, args, env = {}) =>
  execFileSync(command, args, {
    cwd,
    encoding: "utf8",
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
/** Runs a program that must print "ok". */
export const expectOk = (cwd, command, ...args) => assert.equal(run(cwd, command, args), "ok\n");

function pass(name, started, result) {
  console.log(`ok: ${name} (${Math.round((Date.now() - started) / 1000)} s)`);
  return result;
}

function fail(name, error) {
  console.error(`failed: ${name}\n${error.message}\n${error.stdout ?? ""}`);
  process.exit(1);
}

/** Does one named check, and ends the process if it fails. */
export function step(name, work) {
  const started = Date.now();
  try {
    return pass(name, started, work());
  } catch (error) {
    fail(name, error);
  }
}

/** Like `step`, for a check that returns a promise. */
export async function asyncStep(name, work) {
  const started = Date.now();
  try {
    return pass(name, started, await work());
  } catch (error) {
    fail(name, error);
  }
}

/** Makes an app with these packages installed by npm. */
export function project(name, packages, manifest = {}) {
  const app = join(scratch, name);
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), JSON.stringify({ private: true, ...manifest }));
  run(app, "npm", ["install", ...packages]);
  return app;
}
