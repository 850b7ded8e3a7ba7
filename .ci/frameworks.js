// Installs examples/nestjs and examples/nextjs from tarballs, outside the checkout, and runs them on loopback.
// It needs the registry and a build.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { attempt, withServer } from "./install/servers.js";
import { asyncStep, root, run, scratch, step, tool } from "./install/steps.js";
import { findOrPack } from "./install/tarballs.js";

// The examples get only the values that a step gives them.
for (const name of Object.keys(process.env)) {
  if (/^(APP_.*|DATABASE_URL|NODE_ENV|FORCE_COLOR)$/.test(name)) delete process.env[name];
}
Object.assign(process.env, { NEXT_TELEMETRY_DISABLED: "1", NO_COLOR: "1" });

const DATABASE_URL = "postgres://db/shop";
const tarballs = findOrPack(scratch).filter((tarball) => /^ini-(config|parser)-/.test(basename(tarball)));

/** Installs a copy of an example, without the files that git ignores, such as a developer's .env or build. */
function install(name) {
  const example = join(root, "examples", name);
  const app = join(scratch, name);
  const files = run(example, "git", ["ls-files", "--cached", "--others", "--exclude-standard"]);
  for (const file of files.trim().split("\n")) cpSync(join(example, file), join(app, file));
  run(app, "npm", ["install", "--ignore-scripts", ...tarballs]);
  return app;
}

/** Starts a server that must end by itself, and name exactly these settings as not set. */
async function expectRefusal(cwd, file, env, missing) {
  const { status, output } = await withServer(cwd, file, env, (server) => server.ended);
  const named = Array.from(output.matchAll(/^ {2}"(.+)" is not set/gm), ([, name]) => name);
  assert.deepEqual(named, missing, output);
  assert.equal(status, 1, output);
}

const nest = step("NestJS: install and build", () => {
  const app = install("nestjs");
  run(app, "npm", ["run", "build"]);
  return app;
});

await asyncStep("NestJS: a wrong use of the injected settings does not compile", async () => {
  const code = `import type { AppSettings } from "./settings.js";
    export const timeout = (settings: AppSettings): string => settings.current.mail.timeout;
    export const typo = (settings: AppSettings) => settings.current.mail.sendr;`;
  writeFileSync(join(nest, "src", "wrong.ts"), code);
  const { output } = await attempt(nest, tool("tsc", nest), ["--noEmit"]).ended;
  assert.match(output, /wrong\.ts\(2,.*'number' is not assignable to type 'string'/);
  assert.match(output, /wrong\.ts\(3,.*'sendr' does not exist/);
});

step("NestJS: the Jest test passes without a secret", () => {
  const report = run(nest, "npm", ["test", "--silent", "--", "--json", "--no-cache", "--testTimeout=600000"]);
  assert.equal(JSON.parse(report).numPassedTests, 1);
});

await asyncStep("NestJS: a start lists what the app and its module lack", () =>
  expectRefusal(nest, "dist/main.js", {}, ["databaseUrl", "mail.apiKey"]),
);

await asyncStep("NestJS: a controller gets its module's settings", () => {
  const env = { DATABASE_URL, APP_MAIL_API_KEY: "example", APP_MAIL_TIMEOUT: "1m" };
  return withServer(nest, "dist/main.js", env, async ({ get }) => {
    assert.deepEqual(JSON.parse(await get("/mail")), { sender: "shop@example.com", timeout: 60_000 });
  });
});

const next = step("Next.js: install", () => install("nextjs"));
const deployed = join(scratch, "deployed");

await asyncStep("Next.js: a build without values prints no error or warning", async () => {
  const { status, output } = await attempt(next, "npm", ["run", "build"]).ended;
  assert.equal(status, 0, output);
  assert.doesNotMatch(output, /error|warning|is not set/i);
  // Away from the project, the server has only what the build gave it.
  cpSync(join(next, ".next", "standalone"), deployed, { recursive: true, verbatimSymlinks: true });
});

await asyncStep("Next.js: a start refuses a missing value", () =>
  expectRefusal(deployed, "server.js", { APP_REGION: "north" }, ["databaseUrl"]),
);

await asyncStep("Next.js: a route and a page read the file and a variable at run time", () => {
  // This fails if the build did not copy app.ini, because "r+" creates no file.
  writeFileSync(join(deployed, "app.ini"), "greeting = Good morning\n", { flag: "r+" });
  return withServer(deployed, "server.js", { DATABASE_URL, APP_REGION: "north" }, async ({ get }) => {
    assert.deepEqual(JSON.parse(await get("/api/status")), { greeting: "Good morning", region: "north" });
    assert.match(await get("/"), /<h1>Good morning from north<\/h1>/);
  });
});

await asyncStep("Next.js: an import in a client component fails the build", async () => {
  const code = `"use client";
    import { settings } from "../../settings";
    export default function Page() { return <p>{settings.current.region}</p>; }`;
  mkdirSync(join(next, "app", "client"));
  writeFileSync(join(next, "app", "client", "page.tsx"), code);
  const { status, output } = await attempt(next, "npm", ["run", "build"]).ended;
  assert.equal(status, 1, output);
  assert.match(output, /'server-only' cannot be imported from a Client Component/);
});
