// What has to work on Windows. It is run in a project that has the packages installed.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Config } from "@ini/config";
import dotenv from "@ini/dotenv";

assert.equal(process.platform, "win32");

async function check(name, work) {
  try {
    await work();
    console.log(`ok: ${name}`);
  } catch (error) {
    console.log(`failed: ${name}\n${error.stack}`);
    process.exitCode = 1;
  }
}

function write(path, text) {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, text);
}

async function until(isDone) {
  for (let tries = 0; !isDone(); tries++) {
    assert(tries < 500, `never true: ${isDone}`);
    await sleep(20);
  }
}

const read = (path) => fs.readFileSync(path, "utf8");
const load = (path) => new Config().loadFiles(path);
const node = (code) =>
  once(spawn(process.execPath, ["-e", code], { stdio: ["ignore", "inherit", "inherit"] }), "exit");

function run(...args) {
  fs.rmSync("seen.json", { force: true });
  const command = ["node_modules/@ini/cli/bin/ini.js", "run", "--env", "run.env", "--", ...args];
  const { status } = spawnSync(process.execPath, command, { stdio: "ignore" });
  return { status, seen: fs.existsSync("seen.json") ? JSON.parse(read("seen.json")) : undefined };
}

await check("boot, with variables and file names in any case", () => {
  write("etc/app.ini", "port = 1\r\n");
  process.env.app_port = "2";
  assert.equal(load("etc\\app.ini").loadEnv("APP_").int("port"), 2);
  write("etc/My.ini", "[mysqld]\r\nskip-networking\r\nport = 3 # c\r\n");
  assert.equal(load(resolve("etc/My.ini")).string("mysqld.port"), "3");
});

await check("globs", () => {
  write("envs/a/one.env", "G_ONE=1\ng_both=1");
  write("envs/b/Two.ENV", "G_BOTH=2");
  dotenv.load(".", "envs\\**\\*.env");
  assert.deepEqual([process.env.G_ONE, process.env.G_BOTH], ["1", "2"]);
  const env = {};
  dotenv.load(".", resolve("envs/a/*.env"), { env });
  assert.equal(env.G_ONE, "1");
});

await check("save beside a reader", async () => {
  write("read.ini", "n = 1\r\n");
  const config = load("read.ini").set("n", 2);
  const reader = node('fs.openSync("read.ini"); fs.writeFileSync("opened", ""); setTimeout(() => {}, 700)');
  await until(() => fs.existsSync("opened"));
  config.save("read.ini");
  await reader;
  assert.equal(read("read.ini"), "n = 2\r\n");

  const descriptor = fs.openSync("read.ini");
  assert.throws(() => config.set("n", 3).save("read.ini"), /another program has it open/);
  fs.closeSync(descriptor);
  assert.equal(read("read.ini"), "n = 2\r\n");
});

await check("save beside other writers", async () => {
  write("shared/app.ini", "");
  const writer = (name) =>
    node(`const config = new (require("@ini/config").Config)();
      for (let n = 0; n < 15; n++) config.set("${name}" + n, n).save("shared/app.ini");`);
  const endings = await Promise.all(["a", "b", "c", "d"].map(writer));
  assert.deepEqual(
    endings.map(([status]) => status),
    [0, 0, 0, 0],
  );
  assert.equal(load("shared/app.ini").keys().length, 60);
  assert.deepEqual(fs.readdirSync("shared"), ["app.ini"]);
});

await check("watch", async () => {
  write("live/app.ini", "n = 1\n");
  const config = load("live\\app.ini");
  const watcher = await config.watch();
  write("live/app.ini", "n = 2\n");
  await until(() => config.int("n") === 2);
  load("live/app.ini").set("n", 3).save("live/app.ini");
  await until(() => config.int("n") === 3);
  await watcher.close();
});

write("run.env", "FROM_FILE=yes\nAPP_PORT=9\n");
write(
  "show.cjs",
  `const seen = [process.env.FROM_FILE, process.env.APP_PORT, ...process.argv.slice(2)];
  require("fs").writeFileSync("seen.json", JSON.stringify(seen));
  process.exitCode = 7;`,
);
write("my tools/pass.cmd", `@"${process.execPath}" show.cjs %*\r\n`);
process.env.PATH += `;${resolve("my tools")}`;
const passes = (command, args) =>
  assert.deepEqual(run(...command, ...args), { status: 7, seen: ["yes", "2", ...args] });

await check("ini run with a program", () =>
  passes([process.execPath, "show.cjs"], ["a&b", "%PATH%", '"&x', "^", "a b", "", "a\nb"]),
);
await check("ini run with a .cmd", () => {
  passes(["pass"], ["start", "a b", "", "end\\", "a&b", "a|b", "<a>", "(a)", "a^b"]);
  passes(["pass"], ['say "hi"', '"&echo x', '"', "a&b"]);
});

// Wine's cmd.exe does not follow Windows' rules for percent signs.
if (process.env.WINEPREFIX) console.log("skipped under Wine: ini run with a .cmd and percent signs");
else await check("ini run with a .cmd and percent signs", () => passes(["pass"], ["%PATH%", "50%"]));

await check("ini run refuses a line break for a .cmd", () =>
  assert.deepEqual(run("pass", "a\nb"), { status: 126, seen: undefined }),
);

await check("ini run with a missing command", () => assert.equal(run("no-such-command").status, 127));

if (!process.exitCode) console.log("all passed");
