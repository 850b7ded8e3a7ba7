import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decrypt as open } from "@dotenvx/primitives";
import { Config } from "@ini/config";
import dotenv from "@ini/dotenv";
import { describe, expect, onTestFinished, test } from "vitest";
import { folder, root, start } from "../../../../testdata/sandbox.js";

function configWith(env, data = {}) {
  const warnings = [];
  const config = new Config({ env, onWarning: (message) => warnings.push(message) });
  return Object.assign(config.loadData(data), { warnings });
}

describe("a variable", () => {
  test("with typed, takes the type of what it overrides, and a new key only if that prints back the same", () => {
    const env = { SIGNUP: "false", PORT: "80", NAME: "12", A: "1.5", B: "007", C: "null", D: "true" };
    const config = configWith(env, { signup: true, port: 1, name: "x" }).loadEnv("", { typed: true });
    expect(config.data()).toEqual({
      signup: false,
      port: 80,
      name: "12",
      a: 1.5,
      b: "007",
      c: null,
      d: true,
    });
    expect(configWith(env, { on: true }).loadOSEnvs({ SIGNUP: "on" }, { typed: true }).get("on")).toBe(false);
  });

  test("without typed, warns when text is handed out for a boolean", () => {
    const config = configWith({ SIGNUP: "false" }, { signup: true }).loadEnv("");
    expect([config.bool("signup"), config.warnings]).toEqual([false, []]);
    expect([config.get("signup"), config.warnings]).toEqual(["false", [expect.stringContaining("typed")]]);
  });

  test("keeps its case unless it is all capitals", () => {
    const config = configWith({ APP_mail__options__requireTLS: "1", APP_MAIL__OPTIONS__HOST: "h" }).loadEnv(
      "APP_",
    );
    expect(config.get("mail.options")).toEqual({ requireTLS: "1", host: "h" });
  });

  test("that holds JSON merges into a map, and replaces a list", () => {
    const env = { APP_DB: '{"port":6}', APP_IDS: "[3]" };
    const config = configWith(env, { db: { host: "h", port: 5 }, ids: [1, 2] }).loadEnv("APP_");
    expect(config.data()).toEqual({ db: { host: "h", port: 6 }, ids: [3] });
  });

  test("that holds broken JSON says so", () => {
    const config = configWith({ APP_IDS: '["a","b"', APP_DB: '{"a":' }).loadEnv("APP_");
    config.strings("ids");
    expect(config.warnings).toEqual([expect.stringContaining("not valid JSON")]);
    expect(() => config.decode({ db: { a: 0 } })).toThrow('"db" is broken JSON, not a section');
  });

  test("that is more exact wins over another for the same key, with a warning", () => {
    const config = configWith(
      { server__port: "80", SERVER_PORT: "tcp://x" },
      { server: { port: 1 } },
    ).loadEnv("");
    expect([config.int("server.port"), config.warnings]).toEqual([
      80,
      [expect.stringContaining("SERVER_PORT")],
    ]);
  });

  test("never takes a section's place, and if empty, nor a number's", () => {
    const data = { mail: { from: "a" }, port: 6379 };
    expect(configWith({ MAIL: "/var/mail/x", PORT: "" }, data).loadEnv("").data()).toEqual(data);
  });
});

describe(".env files", () => {
  test("are below the process's variables, keep their lines, and are used to interpolate placeholders", () => {
    const path = folder({ a: "APP_X=1\nAPP_Y=1\nAPP_Z=1\nHOST=h\n", b: "\nAPP_Y=2\n" });
    const env = { APP_Z: "3" };
    const config = configWith(env)
      .loadStrings("url = ${HOST}")
      .loadEnv("APP_", { from: [path("a"), path("none"), path("b")] });
    expect(config.data()).toEqual({ url: "h", x: "1", y: "2", z: "3" });
    expect(config.explain("y")).toMatchObject({
      source: path("b"),
      line: 2,
      overridden: [{ source: path("a") }],
    });
    expect(env).toEqual({ APP_Z: "3" });
  });

  test("are followed by watch, also one that comes later", async () => {
    const path = folder();
    const config = configWith({}, { a: 1 }).loadEnv("APP_", { from: path(".env") });
    const watcher = await config.watch();
    onTestFinished(() => watcher.close());
    path.write(".env", "APP_A=2\n");
    await expect.poll(() => config.int("a")).toBe(2);
  });

  test("that are loaded as plain files warn, and a variable still wins", () => {
    const path = folder({ ".env": "DB_HOST=prod\n" });
    const config = configWith({ DB_HOST: "real" }, { db: { host: "h" } }).loadFiles(path(".env"));
    expect(config.warnings).toEqual([expect.stringContaining("from")]);
    expect(config.loadEnv("").string("db.host")).toBe("real");
  });

  test("that dotenv has loaded keep their file and line", () => {
    const path = folder({ ".env": "\nAPP_PORT=80a\n" });
    const env = {};
    dotenv.load(path(), { env });
    expect(() => configWith(env).loadEnv("APP_").int("port")).toThrow(`${path(".env")}:2: APP_PORT`);
  });

  test("are searched for upwards, as far as the first match", () => {
    const path = folder({ ".env": "A=1\nB=1\n", "a/.env": "A=2\n", "a/b/c/x": "" });
    expect(dotenv.load(path("a/b/c"), { up: true, env: {} }).values).toEqual({ A: "2" });
  });

  test("are named by DOTENV_CONFIG_PATH for @ini/dotenv/auto", async () => {
    const path = folder({ ".env.test": "FROM_TEST=yes\n" });
    const script = 'import "@ini/dotenv/auto"; console.log(process.env.FROM_TEST)';
    const env = { DOTENV_CONFIG_PATH: path(".env.test") };
    const { stdout } = await start(process.execPath, ["--input-type=module", "-e", script], { env }).done;
    expect(stdout).toBe("yes\n");
  });

  test("that dotenvx has encrypted are opened by decrypt, as secrets, and warn without it", () => {
    const path = folder({ ".env": "APP_GREETING=hello there\n" });
    const dotenvx = join(root, "node_modules/@dotenvx/dotenvx/src/cli/dotenvx.js");
    execFileSync(process.execPath, [dotenvx, "encrypt", "--no-armor", "--no-native"], {
      cwd: path(),
      env: { HOME: path() },
    });
    const key = dotenv.parse(readFileSync(path(".env.keys"))).DOTENV_PRIVATE_KEY;
    const decrypt = (text) => open(key, text);

    const config = configWith({}).loadEnv("APP_", { from: path(".env"), decrypt });
    expect([config.string("greeting"), config.dump("ini", { redact: true })]).toEqual([
      "hello there",
      expect.not.stringContaining("hello"),
    ]);
    expect(dotenv.load(path(), { env: {}, decrypt }).values.APP_GREETING).toBe("hello there");
    expect(configWith({}).loadEnv("APP_", { from: path(".env") }).warnings).toEqual([
      expect.stringContaining("decrypt"),
    ]);
  });
});

describe("a source", () => {
  const store = { name: "vault", read: async () => ({ DB_PASSWORD: "new", REGION: "north" }) };
  const data = { db: { password: "old" } };

  test("with variables overrides the keys that its names match, and warns without", async () => {
    const [matched, plain] = [configWith({}, data), configWith({}, data)];
    await Promise.all([matched.load(store, { variables: "" }), plain.load(store)]);
    expect([matched.string("db.password"), matched.warnings]).toEqual(["new", []]);
    expect([plain.string("db.password"), plain.warnings]).toEqual([
      "old",
      [expect.stringContaining("variables")],
    ]);
  });

  test("with secret is masked, and never written", async () => {
    const config = configWith({}, data);
    await config.load(store, { secret: true, variables: "" });
    const path = folder();
    config.writeToFile(path("out.json"));
    expect(config.string("region")).toBe("north");
    expect(readFileSync(path("out.json"), "utf8") + config.dump("json", { redact: true })).not.toContain(
      "north",
    );
  });

  test("with optional warns while it cannot be reached, and is taken up by a reload", async () => {
    let isUp = false;
    const flaky = { name: "flaky", read: async () => (isUp ? { a: 2 } : Promise.reject(new Error("down"))) };
    const config = configWith({}, { a: 1 });
    await config.load(flaky, { optional: true });
    expect([config.int("a"), config.warnings]).toEqual([1, [expect.stringContaining("down")]]);
    isUp = true;
    await config.reload();
    expect(config.int("a")).toBe(2);
  });
});

test("a secret's file may be named with the variables' prefix", () => {
  const path = folder({ APP_DB_PASSWORD: "new\n" });
  const config = configWith({}, { db: { password: "old" } })
    .loadEnv("APP_")
    .loadSecrets(path());
  expect(config.data()).toEqual({ db: { password: "new" } });
});
