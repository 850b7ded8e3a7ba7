// Uses the packages as a user would: from tarballs, outside the checkout, on every runtime.
// It needs the registry, chromium and a build.
import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { tryProcesses } from "./install/processes.js";
import { expectOk, project, root, run, scratch, step, tool } from "./install/steps.js";
import { findOrPack } from "./install/tarballs.js";
import { tryToolchains } from "./install/toolchains.js";
import { use, useCommand } from "./install/use.js";

const tarballs = step("pack, publint and arethetypeswrong", () => {
  const all = findOrPack(scratch);
  assert.equal(all.length, 4);
  for (const tarball of all) {
    run(root, tool("publint"), ["run", tarball, "--strict"]);
    if (!tarball.includes("ini-cli-")) run(root, tool("attw"), [tarball]);
  }
  return all;
});

const app = step("the libraries from tarballs, without the drivers' libraries", () => {
  const app = project(
    "tarballs",
    tarballs.filter((tarball) => !tarball.includes("ini-cli-")),
  );
  for (const library of ["json5", "smol-toml", "dot-properties"])
    assert(!existsSync(join(app, "node_modules", library)));
  use(app, "boot.mts", "require.cts");
  return app;
});

step("bundled by esbuild", () => {
  for (const [entry, format, outfile] of [
    ["boot.mjs", "esm", "bundle.mjs"],
    ["require.cjs", "cjs", "bundle.cjs"],
  ]) {
    buildSync({
      absWorkingDir: app,
      entryPoints: [entry],
      bundle: true,
      platform: "node",
      format,
      outfile: join(scratch, outfile),
    });
    expectOk(app, process.execPath, join(scratch, outfile));
  }
});

step("the command and the drivers from tarballs", () => {
  run(app, "npm", ["install", ...tarballs]);
  use(app, "drivers.mts");
  useCommand(app);
});

tryProcesses(tarballs);
tryToolchains(tarballs);

for (const runtime of ["node@20", "node@22", "node@24", "bun@1", "deno@2"]) {
  step(runtime, () => {
    const [name] = runtime.split("@");
    const command = tool(name, project(runtime, [runtime], { allowScripts: { [name]: true } }));
    const flags = name === "deno" ? ["run", "--allow-all", "--no-lock"] : [];
    for (const file of ["boot.mjs", "require.cjs", "drivers.mjs"]) expectOk(app, command, ...flags, file);
    assert.equal(
      run(app, command, [...flags, "node_modules/@ini/cli/bin/ini.js", "get", "testdata/test.ini", "age"]),
      "50\n",
    );
  });
}

step("the parser in Chromium", () => {
  buildSync({
    absWorkingDir: app,
    entryPoints: ["browser.mts"],
    bundle: true,
    platform: "browser",
    outfile: "page.js",
  });
  writeFileSync(join(app, "page.html"), '<!doctype html><body><script src="page.js"></script>');
  const quiet = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
  ];
  const asRoot = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  const args = [
    "--headless",
    ...quiet,
    ...asRoot,
    `--user-data-dir=${join(scratch, "profile")}`,
    "--dump-dom",
    pathToFileURL(join(app, "page.html")).href,
  ];
  assert.match(run(app, process.env.CHROMIUM ?? "chromium", args), /parser ok/);
});
