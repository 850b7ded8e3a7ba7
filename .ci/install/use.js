import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expectOk, root, run, tool } from "./steps.js";

/** Type-checks the consumer's files in a project, and runs them. */
export function use(app, ...files) {
  cpSync(join(root, ".ci", "consumer"), app, { recursive: true });
  cpSync(join(root, "testdata"), join(app, "testdata"), { recursive: true });
  for (const name of [".env", ".env.local"]) cpSync(join(root, "testdata", name), join(app, name));
  const types = ["--types", "node", "--typeRoots", join(root, "node_modules", "@types")];
  run(app, tool("tsc"), ["--strict", "--module", "nodenext", "--target", "es2022", ...types, ...files]);
  for (const file of files) expectOk(app, process.execPath, file.replace(/ts$/, "js"));
}

/** Runs the command's tests on the one that a project has installed. */
export function useCommand(app) {
  assert.equal(run(app, tool("ini", app), ["get", "testdata/defaults.yaml", "db.port"]), "5432\n");
  // The long tables of paths and of other programs' files need nothing that these do not.
  const tests = ["cli", "convert", "edit", "options", "program"].map(
    (name) => `packages/cli/test/${name}.test.js`,
  );
  run(root, tool("vitest"), ["run", "--project", "unit", ...tests], { INI_COMMAND: tool("ini", app) });
}
