import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { Config } from "@ini/config";
import { expect, onTestFinished, test, vi } from "vitest";

function folder(files = {}, dir = fs.mkdtempSync(join(tmpdir(), "ini-secrets-"))) {
  onTestFinished(() => fs.rmSync(dir, { recursive: true, force: true }));
  fs.mkdirSync(dir, { recursive: true });
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(join(dir, name), text);
  return dir;
}

function rotate(dir, generation, files) {
  folder(files, join(dir, generation));
  fs.symlinkSync(generation, join(dir, "..next"));
  fs.renameSync(join(dir, "..next"), join(dir, "..data"));
}

function mount(files) {
  const dir = folder();
  rotate(dir, "..1", files);
  for (const name of Object.keys(files)) fs.symlinkSync(join("..data", name), join(dir, name));
  return dir;
}

test.each(["db_login", "DB_LOGIN", "db-login", "db.login", "db__login"])("%s sets db.login", (name) => {
  const dir = folder({ [name]: " %(x)s #\n\r\n" });
  expect(new Config().loadSecrets(dir).string("db.login")).toBe(" %(x)s #\n");
  const config = new Config().loadStrings("[db]\nlogin = old").loadSecrets(dir);
  expect(config.data()).toEqual({ db: { login: " %(x)s #\n" } });
  expect(config.explain("db.login").source).toBe(join(dir, name));
});

test("a secret is never shown or written", () => {
  const dir = folder({ port: "hunter2" });
  const config = new Config().loadStrings("port = 80").loadSecrets(dir);
  expect(() => config.int("port")).toThrow("***");
  expect(() => config.decode({ port: 0 })).toThrow("***");
  expect(inspect([config, config.explain("port", { redact: true })])).not.toContain("hunter2");
  config.writeToFile(join(dir, "out.ini"));
  expect(new Config().loadFiles(join(dir, "out.ini")).data()).toEqual({ port: "80" });
});

test.skipIf(process.platform === "win32")(
  "a binary file is skipped, and an unreadable one is an error",
  () => {
    const dir = folder({ ".hidden": "x", port: "\n", store: Buffer.from([0xfe, 0xed]) });
    folder({ a: "1" }, join(dir, "sub"));
    const onWarning = vi.fn();
    const config = new Config({ onWarning })
      .loadData({ port: 80 })
      .loadSecrets(dir)
      .loadSecrets(join(dir, "no"));
    expect([config.keys(), config.int("port")]).toEqual([["port"], 80]);
    expect(inspect(onWarning.mock.calls)).toContain("store: is not UTF-8");
    fs.symlinkSync("nowhere", join(dir, "broken"));
    expect(() => config.loadSecrets(dir)).toThrow("broken: cannot read");
  },
);

test.skipIf(process.platform === "win32")(
  "watch follows a rotation that adds and removes files",
  async () => {
    const dir = mount({ a: "1", b: "1" });
    const config = new Config().loadSecrets(dir);
    const named = new Config({ env: { APP_A_FILE: join(dir, "a") } }).loadEnv("APP_", { files: true });
    for (const watcher of [await config.watch(), await named.watch()]) onTestFinished(() => watcher.close());
    rotate(dir, "..2", { a: "2", c: "2" });
    await expect.poll(() => [config.data(), named.data()]).toEqual([{ a: "2", c: "2" }, { a: "2" }]);
  },
);

test.skipIf(process.platform === "win32")("a rotation during a read does not mix generations", () => {
  const dir = mount({ a: "1", b: "1" });
  const { closeSync } = fs;
  const spy = vi.spyOn(fs, "closeSync");
  onTestFinished(() => spy.mockRestore());
  spy.mockImplementationOnce((descriptor) => {
    closeSync(descriptor);
    rotate(dir, "..2", { a: "2", b: "2" });
  });
  expect(new Config().loadSecrets(dir).data()).toEqual({ a: "2", b: "2" });
});

test("a _FILE variable names a secret, unless it matches a loaded key", async () => {
  const dir = folder({ login: "hunter2\n", "app.ini": "[log]\nfile = a.log" });
  const env = { APP_DB_LOGIN_FILE: join(dir, "login"), APP_LOG_FILE: "b.log" };
  const config = new Config({ env }).loadFiles(join(dir, "app.ini")).loadEnv("APP_", { files: true });
  fs.writeFileSync(join(dir, "app.ini"), "");
  await config.reload();
  expect([config.string("db.login"), config.string("log.file")]).toEqual(["hunter2", "b.log"]);
  expect(inspect(config)).not.toContain("hunter2");
});

test("a missing file, or both forms, is an error that names the variable", () => {
  const load = (env) => () => new Config({ env }).loadEnv("APP_", { files: true });
  expect(load({ APP_A_FILE: join(folder(), "no") })).toThrow(/APP_A_FILE: .*no such file/);
  expect(load({ APP_A_FILE: "a", APP_A: "1" })).toThrow("APP_A_FILE: APP_A is set too");
});
