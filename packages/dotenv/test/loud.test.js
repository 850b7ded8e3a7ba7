import { generateKeyPairSync } from "node:crypto";
import { basename } from "node:path";
import dotenv from "@ini/dotenv";
import { afterEach, expect, test, vi } from "vitest";
import { folder, thrown } from "../../../testdata/sandbox.js";

afterEach(() => {
  dotenv.reset();
  vi.unstubAllEnvs();
});

/** Options with an environment of their own, and the list that gets their warnings. */
function withWarnings(options = {}) {
  const warnings = [];
  return [{ env: {}, onWarning: (message) => warnings.push(message), ...options }, warnings];
}

for (const [NODE_ENV, order, warns] of [
  ["production", ".env .env.test .env.production", true],
  ["production", ".env.test.local .env.prod .env.local", true],
  ["dev", ".env.staging .env.development", true],
  ["qa", ".env.test .env.qa", true],
  ["production", ".env .env.test", true],
  [undefined, ".env.production .env.test", true],
  [undefined, ".env .env.production .env.production.local", false],
  ["production", ".env .env.production .env.shared .env.local", false],
]) {
  test(`with NODE_ENV ${NODE_ENV ?? "unset"}, .env* loads ${order}`, () => {
    const path = folder(Object.fromEntries(order.split(" ").map((name) => [name, ""])));
    const [options, warnings] = withWarnings({ env: { NODE_ENV } });
    expect(dotenv.load(path(), ".env*", options).files.map((file) => basename(file))).toEqual(
      order.split(" "),
    );
    expect(warnings).toEqual(warns ? [expect.stringContaining("set mode")] : []);
  });
}

test("the process's NODE_ENV decides by default, and a mode of null takes no environment's file", () => {
  vi.stubEnv("NODE_ENV", "production");
  const path = folder({ ".env.production": "T_A=live", ".env.test": "T_A=test" });
  expect(dotenv.load(path(), ".env*", { onWarning: () => {} }).values).toEqual({ T_A: "live" });
  expect(dotenv.load(path(), ".env*", { mode: null }).files).toEqual([]);
});

test("a glob loads email-template.env, but skips template.env", () => {
  const names = ["email-template.env", "sample-rate.env", "template.env", "app-example.env", "a.dist.env"];
  const path = folder(Object.fromEntries(names.map((name) => [name, ""])));
  expect(dotenv.load(path(), "*.env").files).toEqual(names.slice(0, 2).map(path));
});

test("a line that a process variable overrides neither fails nor warns", () => {
  const path = folder({ ".env": "URL=${T_NO:?set it}\nB=${T_NO}\nC=${URL}" });
  const [options, warnings] = withWarnings({ expand: true, env: { URL: "own", B: "b" } });
  dotenv.load(path(), options);
  expect([options.env, warnings]).toEqual([{ URL: "own", B: "b", C: "own" }, []]);
  expect(() => dotenv.load(path(), { ...options, override: true })).toThrow("set it");
});

test("under upperKeys, getters and placeholders find a name as it was written", () => {
  dotenv.load(folder({ ".env": "t_n=4\nt_on=yes\nt_s=${t_n}x" })(), { upperKeys: true, expand: true });
  expect([dotenv.int("t_n"), dotenv.bool("t_on"), dotenv.get("t_s")]).toEqual([4, true, "4x"]);
});

test.each([
  ...["A= #fff", "A = #general", "A=#", "A=#1 fan", "TOKEN=#ab cd", "A=Room #12", "A=1px solid #fff"].map(
    (text) => [text, 1],
  ),
  ...["A=a, #b", 'A="ab #cd', 'A={"k": "a # b"}', 'A="ab"#cd"'].map((text) => [text, 1]),
  ...["A= # c", "A=# c", "A=80 #8080", "A=x #remark", "A=it's # c", 'A={"k": 1} # c', 'A="x"# c'].map(
    (text) => [text, 0],
  ),
])("%j gives %i warnings that its value is cut off", (text, count) => {
  const [options, warnings] = withWarnings();
  dotenv.parse(text, options);
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining("cut off")));
});

test.each([
  [
    "the dotenv package's path option gives a warning",
    (dir, options) => dotenv.loadExists(dir, { ...options, path: "custom.env" }),
    /no option "path"; name the files/,
  ],
  [
    "the dotenv package's processEnv option gives a warning",
    (dir, options) => dotenv.loadExists(dir, { ...options, processEnv: {} }),
    /write \{ env/,
  ],
  [
    "a misspelled option gives a warning",
    (dir, options) => dotenv.loadExists(dir, { ...options, overide: true }),
    /did you mean "override"/,
  ],
  [
    "an unknown value of expand gives a warning",
    (dir, options) => dotenv.loadExists(dir, { ...options, expand: "bash" }),
    /true, false, "shell"/,
  ],
  [
    "a mode without a glob gives a warning",
    (dir, options) => dotenv.loadExists(dir, ".env", { ...options, mode: "test" }),
    /only a glob/,
  ],
  [
    "a file name in place of the folder gives a warning",
    (dir, options) => dotenv.loadExists(`${dir}/.env.local`, ".env", options),
    /write loadExists\("\.", /,
  ],
  [
    "a glob in a missing folder gives a warning",
    (dir, options) => dotenv.load(`${dir}/none`, ".env*", options),
    /does not exist/,
  ],
  [
    "a load option passed to parse gives a warning",
    (_, options) => dotenv.parse("A=1", { ...options, mode: "test" }),
    /no option "mode"/,
  ],
  [
    "loadExists accepts a missing folder and an empty name without a warning",
    (dir, options) => dotenv.loadExists(`${dir}/none`, ".env", "", options),
  ],
])("%s", (_name, call, warning) => {
  const [options, warnings] = withWarnings();
  call(folder()(), options);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test.each([
  ["a list in place of a file name", () => dotenv.loadExists(".", [".env.local"])],
  ["null in place of the folder", () => dotenv.loadExists(null, ".env")],
  ["an empty file name in load", () => dotenv.load(".", "")],
  ["a maxBytes that is not a number", () => dotenv.loadExists({ maxBytes: "1kb" })],
  ["a getter without a variable name", () => dotenv.int(undefined)],
])("%s throws a TypeError", (_name, call) => {
  expect(call).toThrow(TypeError);
});

test.each([
  ["SIGNING=", {}],
  ['SIGNING="', {}],
  ["SIGNING=\n", {}],
  ["SIGNING=", { cipher: "aes-128-cbc", passphrase: "p" }],
])("a key that is pasted after %j is one error, which shows none of it", (head, encryption) => {
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const pem = privateKey.export({ type: "sec1", format: "pem", ...encryption });
  const text = `${head}${pem.replace(/\n[^\n]*\n(?=-----END)/, "\nZm9vYg==\n")}AFTER=1\n`;
  const [options] = withWarnings();
  expect(thrown(() => dotenv.parse(text, options)).describe()).toMatch(/^<string>:2:1: a key [a-z ;]+$/);
  expect(Object.keys(dotenv.parse(text, { ...options, onError: () => {} }))).toEqual(["SIGNING", "AFTER"]);
});
