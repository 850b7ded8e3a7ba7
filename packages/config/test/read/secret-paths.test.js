import { inspect } from "node:util";
import { setting } from "@ini/config";
import { expect, test } from "vitest";
import { folder, fresh, root, start, thrown } from "../setup.js";

const shown = (config, key) => config.explain(key, { redact: true }).value;

test.each([
  "stripe.key",
  "session.keys",
  "stripe.key.live",
  "auth.header",
  "example.com.pass",
  "secrets.name",
  "totp.seed",
  "snmp.community",
])("%s is masked", (key) => {
  expect(shown(fresh().set(key, "x"), key)).toBe("***");
});

test.each([
  "token.issuer",
  "TOKEN_AUDIENCE",
  "cors.credentials",
  "withCredentials",
  "cache.key",
  "public.key",
  "secretName",
  "nginx.proxy_pass",
  "credential.helper",
  "tolerations.0.key",
])("%s is shown", (key) => {
  expect(shown(fresh().set(key, "x"), key)).toBe("x");
});

test("a YAML node is a secret wherever it stands, but equal text is not", () => {
  const text = `first: &p one
db: { password: *p, user: one }
credentials: &c { login: two }
copy: *c
merged: { <<: *c, host: h }
list: [*p]
`;
  const config = fresh().loadSources("yaml", text);
  expect(["first", "db.user", "copy.login", "merged", "list"].map((key) => shown(config, key))).toEqual([
    "***",
    "one",
    "***",
    { login: "***", host: "h" },
    ["***"],
  ]);
});

test.each([
  ["a.ini", "[secrets]\nhunter2\n"],
  ["a.ini", "[stripe]\nkey hunter2\n"],
  ["a.ini", "[secrets]\ndb hunter2\n"],
  ["a.json", '{"secrets": {\n"db": hunter2\n}}'],
  ["a.yaml", "stripe:\n  key: 'hunter2' x\n"],
  ["a.toml", "[stripe]\nkey = hunter2\n"],
])("ini check does not show the broken line of %s: %j", async (name, text) => {
  const path = folder({ [name]: text });
  for (const flags of [[], ["--json"]]) {
    const { status, stdout, stderr } = await start(process.execPath, [
      `${root}packages/cli/bin/ini.js`,
      "check",
      path(name),
      ...flags,
    ]).done;
    expect([status, stdout + stderr]).toEqual([1, expect.not.stringContaining("hunter2")]);
  }
});

test.each([
  [
    "an error with request headers",
    Object.assign(new Error("failed"), { request: { headers: { authorization: "hunter2" } } }),
  ],
  ["an AggregateError", new AggregateError([new Error("pg://u:hunter2@h")], "failed")],
  ["a plain object", { message: "failed", token: "hunter2" }],
  [
    "an error with a Headers object",
    Object.assign(new Error("failed"), { headers: new Headers({ authorization: "hunter2" }) }),
  ],
  ["an error of JSON.parse", thrown(() => JSON.parse('{"password": hunter2}'))],
])("a source's error has no secret in its cause, if that is %s", async (_name, cause) => {
  const error = await fresh()
    .load({ name: "store", read: () => Promise.reject(cause) })
    .catch((error) => error);
  expect(inspect(error, { depth: 9 })).not.toContain("hunter2");
});

test("a URL that was given as a file's path has no secret in its cause", () => {
  expect(inspect(thrown(() => fresh().loadFiles("pg://u:hunter2@h/x")))).not.toContain("hunter2");
});

test("a secret in a subfolder warns if it matches a known key", () => {
  const path = folder({ "db/password": "x", "mail/pin": "y", "kubernetes.io/serviceaccount/token": "z" });
  const warnings = [];
  const config = fresh({ onWarning: (message) => warnings.push(message) })
    .loadStrings("[db]\npassword = old")
    .loadSecrets(path());
  config.define({ mail: { pin: setting("string", { secret: true, optional: true }) } });
  expect(warnings).toEqual([
    `${path("db/password")}: it is in a subfolder, so it does not set "db.password"; move it up, and name it db_password`,
    expect.stringContaining('"mail.pin"'),
  ]);
});
