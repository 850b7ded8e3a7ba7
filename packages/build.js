// Builds every package into its dist/. It needs no pnpm, because npm runs it when installing from git.
import { execFileSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { buildCommand, buildLibrary } from "./build/bundle.js";
import { copyManual, PACKAGES, writeExports } from "./build/files.js";
import { buildTypes } from "./build/types.js";

// Every file in this folder is a driver, and gets the subpath of its name.
const drivers = readdirSync(join(PACKAGES, "config/src/formats/drivers"))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => [basename(file, ".ts"), `formats/drivers/${basename(file, ".ts")}`])
  .sort();

// The subpaths of each library, with their source files. The first is what boot loads.
const LIBRARIES = {
  parser: { entries: { internal: "shipped", index: "index" }, browser: "index" },
  config: {
    entries: {
      index: "index",
      etcd: "sources/etcd/index",
      internal: "internal",
      ...Object.fromEntries(drivers),
    },
  },
  dotenv: { entries: { index: "index", auto: "auto" } },
};

for (const name of [...Object.keys(LIBRARIES), "cli"]) {
  rmSync(join(PACKAGES, name, "dist"), { recursive: true, force: true });
}
const exported = {};
for (const [name, library] of Object.entries(LIBRARIES)) {
  exported[name] = await buildLibrary(name, library);
  writeExports(name, library);
}
execFileSync(process.execPath, [join(PACKAGES, "build/warm-up.js")], {
  env: { TMPDIR: tmpdir(), TEMP: tmpdir() },
  stdio: "inherit",
});
await buildCommand();
copyManual("config");
buildTypes(LIBRARIES, exported);
