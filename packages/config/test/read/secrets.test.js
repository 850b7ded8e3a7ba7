import { inspect } from "node:util";
import { defaultSecrets, ParseError } from "@ini/config";
import { parse, defaultSecrets as parserSecrets } from "@ini/parser";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folder, fresh, from, root, serve, start, thrown } from "../setup.js";

const MARKER = "Zq7marker9Xw";
const PEM = `-----BEGIN RSA PRIVATE KEY-----\n${MARKER}\n${MARKER}\n-----END RSA PRIVATE KEY-----`;
const words = (text) => text.trim().split(/\s+/);
const redacted = (config, key) => config.explain(key, { redact: true });
const shown = (key, value, options) => redacted(fresh(options).set([key], value), [key]).value;
const printed = (result) =>
  inspect(result, { depth: 20, maxStringLength: null }) +
  (result instanceof ParseError ? result.describe() : "");

/** Everything that can be printed of a call's result or error. */
async function outcome(call) {
  try {
    return printed(await call());
  } catch (error) {
    return printed(error);
  }
}

describe("names", () => {
  test.each(
    words(`DB_PASS MYSQL_PWD PGPASSWORD passphrase _auth _authToken APP_KEY PresharedKey credentials apikey APIKey
      sasl.jaas.config pass pwd Pwd auth psk wpa_psk salt SLACK_WEBHOOK_URL SENTRY_DSN secrets.db secrets.path api_keys
      tokens.ci SECRET_KEY_BASE aws_secret_access_key STRIPE_KEY requirepass masterauth rootpw password2 passWord
      client-key-data api.key Authorization GITHUBTOKEN secret_id odbc.PWD`),
  )("%s is masked", (name) => {
    expect(shown(name, "x")).toBe("***");
  });

  test.each(
    words(`max_tokens maxOutputTokens tokenizer token_ttl token.ttl auth.token_ttl primary_key PublicKey author bypass
      compass PWD OLDPWD key key1 keyboard monkey key_buffer_size auth.host oauth password_min_length password_file
      salt_rounds secretary passive token_url cache_key`),
  )("%s is shown", (name) => {
    expect(shown(name, "x")).toBe("x");
  });

  test("defaultSecrets extends, and a user's own word matches inside other words", () => {
    const secrets = [...defaultSecrets, "pin"];
    const names = ["DB_PASS", "cardpin", "max_tokens"];
    expect(names.map((name) => shown(name, "x", { secrets }))).toEqual(["***", "***", "x"]);
    expect(names.map((name) => shown(name, "x", { secrets: ["token"] }))).toEqual(["x", "x", "***"]);
    expect(shown("a", "user=u;pin=1", { secrets })).toBe("user=u;pin=***");
    expect(parserSecrets).toBe(defaultSecrets);
  });
});

describe("inside a value", () => {
  test.each([
    "pg://u:§@h/d",
    "https://§@host/repo.git",
    "redis://:§@h",
    "http://a/x,http://u:§@b",
    "https://h/?a=1&password=§&b=2",
    "https://h/?sig=§",
    "https://hooks.slack.com/services/§",
    "u:§@tcp(h:3306)/d",
    "jdbc:oracle:thin:scott/§@h",
    "Server=h;Password=§;User Id=u",
    "DRIVER=x;UID=u;PWD=§;",
    "host=h password='§' dbname=d",
    "run --password=§ --verbose",
    "run --api-key § go",
    "java -Ddb.password=§ -jar a.jar",
    "mysql -u root -p§ shop",
    "docker login -p § h",
    "curl -u me:§ h",
    "redis-cli -h h -a §",
    "Authorization: §",
    "Bearer §",
    '{"user":"u","password":"§","port":1}',
    '{"secrets": §',
  ])("the secret at § in %s is masked", (pattern) => {
    expect(shown("a", pattern.replace("§", MARKER))).toBe(pattern.replace("§", "***"));
  });

  test.each([
    PEM,
    JSON.stringify({ a: PEM }),
    JSON.stringify(JSON.stringify({ token: MARKER })),
    `https://${MARKER}:x-oauth-basic@h`,
    `Authorization=Basic ${MARKER}==`,
    `Password={a;b=${MARKER}}`,
    `Password=two ${MARKER};Server=h`,
    [["--password", MARKER]],
    [[{ name: "DB_PASSWORD", value: MARKER }]],
  ])("%j is not shown", (value) => {
    expect(printed(shown("a", value))).not.toContain(MARKER);
  });

  test.each([
    "ssh://git@host/repo",
    "git@host:a/b.git",
    "https://h/@scope/name?page=2",
    "http://auth:8080/token",
    "mailto:me@example.com",
    "node:22@sha256:abc",
    "ssh -p 22 h",
    "mkdir -p out",
    "Basic settings",
    "max_tokens=5",
    "-----BEGIN CERTIFICATE-----\nabc\n-----END CERTIFICATE-----",
  ])("%j is shown", (value) => {
    expect(shown("a", value)).toBe(value);
  });

  // Work that grows with the square of the length would take minutes here.
  test.each([
    "a",
    "A",
    " ",
    "a:",
    "://",
    "://a?b",
    "-p ",
    "token=",
    'pwd="',
    "\\",
    "-----BEGIN ",
    "max ",
    "a.",
  ])("a long run of %j does not make masking slow", (piece) => {
    const text = piece.repeat(300_000 / piece.length);
    expect(shown("a", `x ${text}=1 password=${MARKER}`)).not.toContain(MARKER);
  });
});

describe("explain", () => {
  const env = { DB_PASSWORD: MARKER };

  test("masks every value of a key that a secret variable set", () => {
    const config = from("login = old", { env }).loadOSEnvs({ DB_PASSWORD: "login" }).set("login", "new");
    expect(redacted(config, "login")).toMatchObject({
      value: "***",
      overridden: [{ raw: "***", source: "env:DB_PASSWORD" }, { raw: "***" }],
    });
  });

  test("masks what a placeholder for a secret overrode", () => {
    const config = from("a = old", { env }).loadStrings("a = ${DB_PASSWORD}");
    expect(redacted(config, "a").overridden).toMatchObject([{ raw: "***" }]);
    expect(config.explain("a").overridden).toMatchObject([{ raw: "old" }]);
  });
});

describe("a planted marker", () => {
  const data = { db: { pass: MARKER } };
  const FILES = {
    "a.ini": `[db]\npass = ${MARKER}`,
    "include.ini": "!include a.ini",
    "a.json": JSON.stringify(data),
    "a.yaml": `db:\n  pass: ${MARKER}`,
    "a.toml": `[db]\npass = "${MARKER}"`,
    "a.json5": `{ db: { pass: '${MARKER}' } }`,
    "a.properties": `db.pass=${MARKER}`,
    "a.hcl": `db {\n  pass = "${MARKER}"\n}`,
  };
  const BAD_FILES = {
    "bad.ini": `pass ${MARKER}\nurl pg://u:secret${MARKER}@h\n[secrets]\n${MARKER}`,
    "pem.ini": `cert = ${PEM}\na = 1\n${PEM}`,
    "bad.env": `DB_PASS ${MARKER}`,
    "bad.json": `{"secrets": {\n  "db": ${MARKER}\n}}`,
    "bad.yaml": `secrets:\n  a: 1\n  db: "${MARKER}" x`,
    "bad.toml": `[secrets]\na = 1\ndb = ${MARKER}`,
    "long.toml": `pass = """\nabc\n${MARKER}\\q\n"""`,
    "bad.json5": `{ pass:\n'${MARKER}' x }`,
    "bad.properties": `pass=a\\\n${MARKER}\\u`,
    "bad.hcl": `credentials {\n  db = ${MARKER}\n}`,
  };
  const remote = async (config) => {
    const url = await serve((_request, response) => response.end(FILES["a.json"]));
    return config.loadRemote("json", `${url.replace("//", `//u:${MARKER}@`)}/c?s=${MARKER}&${MARKER}`);
  };
  const ROUTES = [
    ...Object.keys(FILES).map((name) => [name, "db.pass", (config, path) => config.loadFiles(path(name))]),
    [".env", "DB_PASS", (config) => config.loadSources("env", `DB_PASS=${MARKER}`)],
    ["loadData", "db.pass", (config) => config.loadData(data)],
    ["a list", "api_keys", (config) => config.loadData({ api_keys: [MARKER] })],
    ["loadEnv", "db.pass", (config) => config.loadStrings("[db]\npass = x").loadEnv("APP_")],
    ["loadOSEnvs", "db.login", (config) => config.loadOSEnvs({ APP_DB_PASS: "db.login" })],
    ["a flag", "db.pass", (config) => config.loadFlags(["db.pass"], [`--db.pass=${MARKER}`])],
    ["set", "db.pass", (config) => config.set("db.pass", `old${MARKER}`).loadData(data)],
    ["a URL", "db.pass", remote],
    ["a source", "db.pass", (config) => config.load({ name: `https://${MARKER}@h`, read: () => data })],
    ["a placeholder", "a", (config) => config.loadStrings("a = x${APP_DB_PASS}")],
    ["a reference", "a", (config) => config.loadOSEnvs({ APP_DB_PASS: "b" }).loadStrings("a = %(b)s")],
    ["a connection string", "a", (config) => config.set("a", `Server=h;Password=1,${MARKER}`)],
    ["a PEM block", "a", (config) => config.set("a", PEM)],
  ];

  test.each(ROUTES)("from %s is in no output", async (_name, key, load) => {
    const path = folder(FILES);
    const config = fresh({ env: { APP_DB_PASS: MARKER }, parseVar: true });
    await load(config, path);
    expect(config.string(key)).toContain(MARKER);

    const refuse = (text) => {
      throw new Error(`bad ${text}`);
    };
    const around = (object, leaf) =>
      key.split(".").reduceRight((inner, name) => object({ [name]: inner }), leaf);
    const zod = around(
      z.object,
      z.any().superRefine((value, context) => context.addIssue(`bad ${value}`)),
    );
    const getters = words(
      "int uint int64 float bool duration date mustInt mustFloat mustBool ints stringMap intMap",
    );
    const failing = [
      ...getters.map((getter) => () => config[getter](key)),
      () => config.mustString(`${key}x`),
      () => config.decode({ x: 0 }, { tags: { x: { key } } }),
      () => config.decode({ x: [0] }, { tags: { x: { key } } }),
      () => config.decode({ x: "" }, { tags: { x: { key, parse: refuse } } }),
      () => config.decode({ other: 1 }, { strict: true }),
      () => config.decode(zod),
      () => config.decode(around(v.object, v.picklist(["a"]))),
      () => config.reload({ validate: zod }),
      () => config.writeToFile(path("a.ini/below.ini")),
      () => config.set(key, [MARKER, null]).dump("toml"),
      () => config.save(path("a.ini")),
    ];
    const formats = ["json", "yaml", "ini", "toml", "hcl"];
    const outputs = [
      printed([config, redacted(config, key), redacted(config, key.split(".")[0])]),
      ...formats.flatMap((format) =>
        [false, true].map((resolve) => config.dump(format, { redact: true, resolve })),
      ),
    ];
    for (const call of failing) {
      const output = await outcome(call);
      expect(output, String(call)).toContain("ERR_INI");
      outputs.push(output);
    }
    expect([...outputs, ...config.warnings].filter((output) => output.includes(MARKER))).toEqual([]);
  });

  test.each(Object.keys(BAD_FILES))(
    "in %s is in no error of a load, a reload or the command",
    async (name) => {
      const path = folder({ [name]: name.includes("json") ? "{}" : "" });
      const config = fresh().loadFiles(path(name));
      path.write(name, BAD_FILES[name]);
      const outputs = [
        await outcome(() => fresh().loadFiles(path(name))),
        await outcome(() => config.reload()),
      ];
      for (const output of outputs) expect(output).toContain("ERR_INI_PARSE");
      const checked = await command(path, "check", name);
      expect(checked).toContain(`${name}:`);
      expect(outputs + checked + config.warnings).not.toContain(MARKER);
    },
  );

  test("in the name of a key is masked, and no key is lost", async () => {
    const header = (token) => `[url "https://${token}@host.com/"]\n\tinsteadOf = gh\n`;
    const path = folder({ ".gitconfig": header(MARKER) + header(`${MARKER}2`) });
    const config = fresh().loadFiles(path(".gitconfig"));
    const [key] = config.keys();
    const errors = [
      thrown(() => config.int(key)),
      thrown(() => config.mustInt(`${key}x`)),
      thrown(() => config.decode({ url: { a: 1 } }, { strict: true })),
    ];
    expect(printed([config, redacted(config, "url"), errors])).not.toContain(MARKER);
    expect(await command(path, "list", ".gitconfig")).toBe(
      "url.https://***@host.com/.insteadof=gh\nurl.https://***@host.com/.insteadof (2)=gh\n",
    );
    expect(await command(path, "list", ".gitconfig", "--reveal")).toContain(`${key}=gh`);
  });

  test("in the name of a source, or in a cause, is masked", async () => {
    const url = `https://u:${MARKER}@host/app.ini`;
    const cause = new Error("no connection", { cause: new Error(`Server=h;Password=${MARKER}`) });
    const named = from("a: b = x", { filename: url });
    const outputs = [
      await outcome(() => fresh().loadFiles(url)),
      await outcome(() => parse("[", { filename: url })),
      await outcome(() => fresh().load({ name: url, read: () => Promise.reject(cause) })),
      await outcome(() => fresh().loadFlags(["pass:int"], ["--pass", MARKER])),
      printed([named.warnings, named.explain("a: b")]),
      await command(folder(), "check", url, "--json"),
    ];
    expect(outputs.filter((output) => output.includes(MARKER) || !output.includes("***"))).toEqual([]);
  });

  test("is not in the command's list", async () => {
    const path = folder(FILES);
    for (const flags of [[], ["--origin"], ["--origin", "--json"]]) {
      const output = await command(path, "list", ...Object.keys(FILES), ...flags);
      expect(output).toContain("***");
      expect(output).not.toContain(MARKER);
    }
  });
});

async function command(path, ...args) {
  const { stdout, stderr } = await start(process.execPath, [`${root}packages/cli/bin/ini.js`, ...args], {
    cwd: path(),
  }).done;
  return stdout + stderr;
}

test.each(["ini", "json"])("a redacted %s dump masks a secret in a name", (format) => {
  const config = fresh({ dialect: "git" }).loadStrings('[url "https://u:hunter2@host/"]\ninsteadOf = h:');
  expect(config.dump(format, { redact: true })).toContain("https://u:***@host/");
});
