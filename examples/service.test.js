import { cpSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, root, start } from "../testdata/sandbox.js";

/** The service's files, with secrets laid out as Kubernetes mounts them. `rotate` swaps them as it does. */
function deployment(token) {
  const path = folder({ "secrets/..1/api_token": `${token}\n` });
  cpSync(join(root, "examples/service/config"), path("config"), { recursive: true });
  symlinkSync("..1", path("secrets/..data"), "dir");
  symlinkSync("..data/api_token", path("secrets/api_token"));
  const rotate = (next) => {
    path.write("secrets/..2/api_token", `${next}\n`);
    symlinkSync("..2", path("secrets/..data_tmp"), "dir");
    renameSync(path("secrets/..data_tmp"), path("secrets/..data"));
    rmSync(path("secrets/..1"), { recursive: true });
  };
  const env = {
    CONFIG_DIR: path("config"),
    SECRETS_DIR: path("secrets"),
    APP_SERVER_HOST: "127.0.0.1",
    APP_SERVER_PORT: "0",
  };
  return { path, rotate, run: () => start(process.execPath, ["examples/service/main.js"], { env }) };
}

async function serving({ run }) {
  const { output } = run();
  await expect.poll(() => output.stdout + output.stderr).toContain("runs with");
  const ask = async (token) => {
    const reply = await fetch(output.stdout.split(" ")[0], { headers: { authorization: `Bearer ${token}` } });
    return `${reply.status} ${(await reply.text()).trim()}`;
  };
  return { output, ask };
}

test("a bad boot lists every error with its file and line", async () => {
  const { path, run } = deployment("short");
  path.write("config/production.ini", "[server]\nrequest_timeout = soon\n[features]\nshout = loudly\n");
  const { status, stderr } = await run().done;
  expect(status).toBe(1);
  expect(stderr.trim().split("\n")).toEqual([
    expect.stringMatching(/production.ini:2: "server.requestTimeout"/),
    expect.stringMatching(/production.ini:4: "features.shout"/),
    expect.stringMatching(/secrets.api_token.*Too small/),
  ]);
});

test("a good edit takes effect, and a bad one is refused while requests are served", async () => {
  const deployed = deployment("first-token");
  const { output, ask } = await serving(deployed);
  expect(await ask("first-token")).toBe("200 Hello");
  deployed.path.write("config/production.ini", "greeting = Hej\n");
  await expect.poll(() => ask("first-token")).toBe("200 Hej");
  deployed.path.write("config/production.ini", "greeting = Hallo\n[features]\nshout = loudly\n");
  await expect.poll(() => output.stderr).toMatch(/last good settings:\n.*production.ini:3: "features.shout"/);
  expect(await ask("first-token")).toBe("200 Hej");
});

test.skipIf(process.platform === "win32")("a rotated secret is followed, and never printed", async () => {
  const deployed = deployment("first-token");
  const { output, ask } = await serving(deployed);
  deployed.rotate("second-token");
  await expect.poll(() => ask("second-token")).toBe("200 Hello");
  expect(await ask("first-token")).toMatch(/^401/);
  await expect.poll(() => output.stdout).toMatch(/reloaded Settings .*token: '\*\*\*'/s);
  expect(output.stdout + output.stderr).not.toMatch(/(first|second)-token/);
});
