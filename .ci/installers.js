// Installs the packed tarballs with each installer, outside the checkout. Anyone could publish an @ini name, so that
// scope's registry is a loopback server, which must hear nothing. It needs the registry, and a build.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { findOrPack } from "./install/tarballs.js";

const scratch = mkdtempSync(join(tmpdir(), "ini-installers-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

const DRIVERS = [
  { format: "yaml", library: "yaml", old: "1.10.2", text: "port: 80", isBuiltIn: true },
  { format: "toml", library: "smol-toml", old: "1.4.2", text: "port = 80" },
  { format: "json5", library: "json5", old: "2.2.1", text: "{ port: 80 }" },
  { format: "properties", library: "dot-properties", old: "1.0.0", text: "port = 80" },
];
const BOOT = `import "@ini/dotenv";
import { Config } from "@ini/config";
console.log(new Config().loadStrings("port = 80").string("port"));`;
const DRIVE = `import { Config } from "@ini/config";
const [format] = process.argv.slice(2);
const config = new Config();
config.addDriver((await import("@ini/config/" + format)).default);
console.log(config.loadFiles("app." + format).string("port"));`;

async function run(cwd, command, ...args) {
  // Yarn would otherwise refuse to write a lockfile on CI.
  const env = { ...process.env, YARN_ENABLE_IMMUTABLE_INSTALLS: "false" };
  return (await promisify(execFile)(command, args, { cwd, env })).stdout;
}

function folder(name, files = {}) {
  const path = join(scratch, name);
  mkdirSync(path);
  for (const [file, text] of Object.entries(files)) writeFileSync(join(path, file), text);
  return path;
}

const tools = folder("tools", { "package.json": "{}" });
await run(
  tools,
  "npm",
  "install",
  "--ignore-scripts",
  "pnpm@10.34.9",
  "yarn@1",
  "berry@npm:@yarnpkg/cli-dist@4",
);
const tool = (path) => [process.execPath, join(tools, "node_modules", path)];
const INSTALLERS = {
  npm: ["npm", "install", "--no-audit"],
  pnpm: [...tool("pnpm/bin/pnpm.cjs"), "add"],
  // Yarn 1 caches a tarball by its name and version.
  "yarn-1": [...tool("yarn/bin/yarn.js"), "add", "--cache-folder", join(scratch, "cache")],
  "yarn-4": [...tool("berry/bin/yarn.js"), "add"],
};

const tarballs = findOrPack(scratch);
const tarballOf = (name) => tarballs.find((path) => basename(path).startsWith(`ini-${name}-`));

const asked = [];
const server = createServer((request, response) => {
  asked.push(decodeURIComponent(request.url));
  response.writeHead(404).end("{}");
});
await once(server.listen(0, "127.0.0.1").unref(), "listening");
const registry = (await run(scratch, "npm", "config", "get", "registry")).trim();

/** A new project that has installed these packages of ours, and these libraries. */
async function project(installer, name, ours, libraries = []) {
  const recorder = `http://127.0.0.1:${server.address().port}/${installer}/${name}/`;
  const app = folder(`${installer}-${name}`, {
    "package.json": '{ "private": true }',
    ".npmrc": `@ini:registry=${recorder}\n`,
    ".yarnrc": `registry "${registry}"\ndisable-self-update-check true\n`,
    ".yarnrc.yml": JSON.stringify({
      nodeLinker: "node-modules",
      enableTelemetry: false,
      npmRegistryServer: registry,
      npmScopes: { ini: { npmRegistryServer: recorder } },
      unsafeHttpWhitelist: ["127.0.0.1", new URL(registry).hostname],
    }),
    "boot.mjs": BOOT,
    "drive.mjs": DRIVE,
    ...Object.fromEntries(DRIVERS.map(({ format, text }) => [`app.${format}`, text])),
  });
  await run(app, ...INSTALLERS[installer], ...ours.map(tarballOf), ...libraries);
  return app;
}

async function everything(installer) {
  const app = await project(installer, "all", ["cli", "config", "dotenv", "parser"]);
  assert.equal(await run(app, process.execPath, "boot.mjs"), "80\n");
  for (const { format } of DRIVERS) {
    assert.equal(await run(app, join(app, "node_modules/.bin/ini"), "get", `app.${format}`, "port"), "80\n");
  }
}

async function oldLibraries(installer) {
  const libraries = DRIVERS.map(({ library, old }) => `${library}@${old}`);
  const app = await project(installer, "old", ["config", "dotenv", "parser"], libraries);
  assert.equal(await run(app, process.execPath, "boot.mjs"), "80\n");
  for (const { format, library, isBuiltIn } of DRIVERS) {
    if (isBuiltIn) {
      assert.equal(await run(app, process.execPath, "drive.mjs", format), "80\n");
      continue;
    }
    const stderr = new RegExp(`needs ${library} [\\d.]+ or later.*npm install ${library}@latest`);
    await assert.rejects(run(app, process.execPath, "drive.mjs", format), { stderr });
  }
}

async function missingParser(installer) {
  const app = await project(installer, "missing", ["config", "dotenv"]);
  await assert.rejects(run(app, process.execPath, "boot.mjs"), { stderr: /Cannot find .*@ini\/parser/ });
}

/** Silence proves something only if this installer's requests do reach the server. */
async function noNameAskedFor(installer) {
  const heard = () => asked.filter((url) => url.startsWith(`/${installer}/`));
  assert.deepEqual(heard(), []);
  await assert.rejects(project(installer, "control", [], ["@ini/parser@0.2.0"]));
  assert.match(heard().join(), /@ini\/parser/);
}

async function tryOut(installer) {
  for (const check of [everything, oldLibraries, missingParser, noNameAskedFor]) {
    try {
      await check(installer);
      console.log(`ok: ${installer}, ${check.name}`);
    } catch (error) {
      console.error(`failed: ${installer}, ${check.name}\n${error.message}\n${error.stdout ?? ""}`);
      process.exitCode = 1;
    }
  }
}

await Promise.all(Object.keys(INSTALLERS).map(tryOut));
