// Each sample of docs/moving.md runs beside the package that it replaces, with the same files and variables.
// The two give the same settings, except for the rows of the page's tables, which are read from the page and checked too.
// Most of these packages read process.env, argv or the working directory, so each comparison has a process of its own.
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Config } from "@ini/config";
import { describe, expect, test } from "vitest";
import { folder, node, root } from "../testdata/sandbox.js";

const page = readFileSync(join(root, "docs/moving.md"), "utf8");
const pageFiles = Object.fromEntries(
  Array.from(page.matchAll(/^```\w+ file=(\S+)\n([\s\S]*?)^```/gm), ([, name, text]) => [name, text]),
);

const SECRET = "a${HOME}$b${c:-d}$$";
const SERVICE_LINK = "tcp://10.0.0.1:6379";
const KUBERNETES = { REDIS_PORT: SERVICE_LINK, REDIS_SERVICE_HOST: "10.0.0.1", REDIS_SERVICE_PORT: "6379" };
const FILE = JSON.parse(pageFiles["config/default.json"]);

/** For each package, a program that prints what the page's sample prints. */
const PROGRAMS = {
  envalid: `
    import dotenv from "dotenv";
    import { bool, cleanEnv, num, port, str } from "envalid";
    dotenv.config({ quiet: true });
    const validators = {
      PORT: port({ default: 3000 }),
      RATE: num({ default: 1.5 }),
      SIGNUP: bool({ default: true }),
      LEVEL: str({ choices: ["debug", "info"], default: "info" }),
      API_KEY: str(),
    };
    function reporter({ errors }) {
      if (Object.keys(errors).length > 0) throw new Error(Object.keys(errors).join());
    }
    console.log(JSON.stringify({ ...cleanEnv(process.env, validators, { reporter }) }));`,
  "t3-env": `
    import { createEnv } from "@t3-oss/env-core";
    import { z } from "zod";
    const env = createEnv({
      server: {
        PORT: z.coerce.number().default(3000),
        SIGNUP: z.stringbool().default(true),
        LEVEL: z.enum(["debug", "info"]).default("info"),
        API_KEY: z.string(),
      },
      runtimeEnv: process.env,
      emptyStringAsUndefined: true,
      onValidationError(issues) {
        throw new Error(issues.map((issue) => issue.path).join());
      },
    });
    console.log(JSON.stringify(env));`,
  convict: `
    import convict from "convict";
    const config = convict({
      port: { format: "port", default: 8080, env: "PORT" },
      signup: { format: Boolean, default: false, env: "SIGNUP" },
      hosts: { format: Array, default: [], env: "HOSTS" },
      redis: {
        port: { format: "port", default: 6379 },
        password: { format: String, default: "", env: "REDIS_PASSWORD", sensitive: true },
      },
    });
    config.loadFile("config/default.json").validate({ allowed: "strict" });
    console.log(JSON.stringify(config.getProperties()));`,
  "node-config": `
    import config from "config";
    console.log(JSON.stringify(config.util.toObject()));`,
  nconf: `
    import nconf from "nconf";
    nconf.env({ separator: "__", parseValues: true }).file("config/default.json");
    console.log(JSON.stringify(nconf.get()));`,
  rc: `
    import { readFileSync } from "node:fs";
    import rc from "rc";
    const { _, config, configs, ...settings } = rc("shop", JSON.parse(readFileSync("config/default.json", "utf8")));
    console.log(JSON.stringify(settings));`,
};

const NODE_CONFIG_VARIABLES = JSON.stringify({
  port: { __name: "PORT", __format: "number" },
  signup: { __name: "SIGNUP", __format: "boolean" },
  redis: { password: "REDIS_PASSWORD" },
});

/**
 * Runs the page's sample and then the package's program. Gives `{ settings }` or `{ error }` for each.
 * The sample goes first, because dotenv and t3-env change process.env.
 */
async function runBoth(peer, env, { files = {}, args = [] } = {}) {
  const path = folder({
    ...pageFiles,
    "package.json": '{ "type": "module" }',
    "config/custom-environment-variables.json": NODE_CONFIG_VARIABLES,
    "peer.js": PROGRAMS[peer],
    ...files,
  });
  symlinkSync(join(root, "node_modules"), path("node_modules"), "junction");
  const code = `
    process.argv = ${JSON.stringify(["node", "shop", ...args])};
    for (const file of ["./from-${peer}.js", "./peer.js"]) {
      await import(file).catch((error) => console.log(JSON.stringify({ thrown: error.message })));
    }`;
  const home = { HOME: path("home"), USERPROFILE: path("home") };
  const { status, stdout, stderr } = await node(code, { cwd: path(), env: { ...home, ...env } }).done;
  expect(status, stderr).toBe(0);
  const [ours, theirs] = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .map((printed) => (printed.thrown ? { error: printed.thrown } : { settings: printed }));
  return { ours, theirs };
}

/** The settings that both give. It fails if they differ. */
async function sharedSettings(peer, env, options) {
  const { ours, theirs } = await runBoth(peer, env, options);
  expect(ours).toEqual({ settings: theirs.settings });
  return ours.settings;
}

/** Asserts that both throw, and that each error names all of these keys. */
async function expectBothRefuse(peer, env, keys) {
  const { ours, theirs } = await runBoth(peer, env);
  for (const key of keys) {
    expect(ours.error).toContain(key);
    expect(theirs.error).toContain(key);
  }
}

test("without exact, a variable in another spelling reaches a key, as the page warns", () => {
  const config = new Config({ env: { ...KUBERNETES, http_proxy: "proxy.test" } })
    .loadData({ redis: { port: 6379 }, HTTP_PROXY: "" })
    .loadEnv("");
  expect([config.string("redis.port"), config.string("HTTP_PROXY")]).toEqual([SERVICE_LINK, "proxy.test"]);
});

describe.each(["envalid", "t3-env"])("%s and its recipe", (peer) => {
  test("convert variables, and keep a secret's dollar signs", async () => {
    const env = { ...KUBERNETES, PORT: "80", SIGNUP: "false", LEVEL: "debug", API_KEY: SECRET };
    const expected = { PORT: 80, SIGNUP: false, LEVEL: "debug", API_KEY: SECRET };
    expect(await sharedSettings(peer, env)).toMatchObject(expected);
  });

  test("take the defaults for empty variables", async () => {
    const env = { PORT: "", RATE: "", SIGNUP: "", LEVEL: "", API_KEY: "k" };
    expect(await sharedSettings(peer, env)).toMatchObject({ PORT: 3000, SIGNUP: true, LEVEL: "info" });
  });

  // Windows ignores the case of a variable's name.
  test.skipIf(process.platform === "win32")("ignore a name in another case", async () => {
    const env = { port: "80", Level: "debug", API_KEY: "k" };
    expect(await sharedSettings(peer, env)).toMatchObject({ PORT: 3000, LEVEL: "info" });
  });

  test("refuse a service link as a port, and an empty required variable", async () => {
    await expectBothRefuse(peer, { PORT: SERVICE_LINK, API_KEY: "" }, ["PORT", "API_KEY"]);
  });
});

describe("envalid with dotenv and its recipe", () => {
  test("read a .env file below the process, and keep a secret's dollar signs", async () => {
    const files = { ".env": `PORT=1\nRATE=2.5\nAPI_KEY=${SECRET}\n` };
    const settings = await sharedSettings("envalid", { PORT: "80" }, { files });
    expect(settings).toMatchObject({ PORT: 80, RATE: 2.5, API_KEY: SECRET });
  });

  test("refuse port 0", async () => {
    await expectBothRefuse("envalid", { PORT: "0", API_KEY: "k" }, ["PORT"]);
  });

  test("differ for an empty variable over a .env file's value", async () => {
    const { ours, theirs } = await runBoth(
      "envalid",
      { PORT: "" },
      { files: { ".env": "PORT=80\nAPI_KEY=k" } },
    );
    expect([theirs.settings.PORT, ours.settings.PORT]).toEqual([3000, 80]);
  });
});

describe.each(["convict", "node-config"])("%s and its recipe", (peer) => {
  test("convert the declared variables, and keep a secret's dollar signs", async () => {
    const settings = await sharedSettings(peer, { PORT: "80", SIGNUP: "false", REDIS_PASSWORD: SECRET });
    expect(settings).toEqual({ ...FILE, port: 80, signup: false, redis: { port: 6379, password: SECRET } });
  });

  test("ignore Kubernetes' variables, and keep a file's dollar signs", async () => {
    expect(await sharedSettings(peer, KUBERNETES)).toEqual(FILE);
  });
});

describe("convict and its recipe", () => {
  test("clear text with an empty variable", async () => {
    expect((await sharedSettings("convict", { REDIS_PASSWORD: "" })).redis.password).toBe("");
  });

  test("refuse a service link as a port", async () => {
    await expectBothRefuse("convict", { PORT: SERVICE_LINK }, ["port"]);
  });
});

describe("node-config and its recipe", () => {
  const files = {
    "config/development.json": '{ "port": 1 }',
    "config/production.json": '{ "port": 2, "hosts": ["b.test"], "signup": false }',
    "config/local.json": '{ "hosts": ["c.test"], "redis": { "port": 3 } }',
    "config/local-production.json": '{ "redis": { "port": 4 } }',
  };

  test("ignore empty variables", async () => {
    expect(await sharedSettings("node-config", { PORT: "", SIGNUP: "", REDIS_PASSWORD: "" })).toEqual(FILE);
  });

  test("read development's file if NODE_ENV is not set", async () => {
    expect(await sharedSettings("node-config", {}, { files })).toMatchObject({ port: 1, signup: true });
  });

  test("merge the files of a mode in the same order", async () => {
    const settings = await sharedSettings("node-config", { NODE_ENV: "production" }, { files });
    expect(settings).toMatchObject({ port: 2, signup: false, hosts: ["c.test"], redis: { port: 4 } });
  });
});

describe("nconf and its recipe", () => {
  test("convert variables, and keep a secret's dollar signs", async () => {
    const env = { port: "80", signup: "false", hosts: '["b"]', redis__password: SECRET };
    const expected = { port: 80, signup: false, hosts: ["b"], redis: { port: 6379, password: SECRET } };
    expect(await sharedSettings("nconf", env)).toMatchObject(expected);
  });

  test("keep names in capitals, such as Kubernetes', apart from the file's keys", async () => {
    const settings = await sharedSettings("nconf", { ...KUBERNETES, PORT: "80", REDIS__PORT: "1" });
    expect(settings).toMatchObject({ ...FILE, PORT: 80, REDIS: { PORT: 1 }, REDIS_PORT: SERVICE_LINK });
  });

  test("clear text with an empty variable", async () => {
    expect((await sharedSettings("nconf", { redis__password: "" })).redis.password).toBe("");
  });
});

describe("rc and its recipe", () => {
  test("keep variables as text, with a secret's dollar signs", async () => {
    const settings = await sharedSettings("rc", { shop_port: "80", shop_redis__password: SECRET });
    expect(settings).toEqual({ ...FILE, port: "80", redis: { port: 6379, password: SECRET } });
  });

  test("keep names in capitals apart from the file's keys, and ignore Kubernetes' variables", async () => {
    expect(await sharedSettings("rc", { ...KUBERNETES, shop_PORT: "80" })).toEqual({ ...FILE, PORT: "80" });
  });

  test("clear text with an empty variable", async () => {
    expect((await sharedSettings("rc", { shop_redis__password: "" })).redis.password).toBe("");
  });

  test("put the project's file over the user's, and flags over variables", async () => {
    const files = { "home/.shoprc": '{ "signup": false, "hosts": ["b"] }', ".shoprc": '{ "hosts": ["c"] }' };
    const settings = await sharedSettings("rc", { shop_port: "1" }, { files, args: ["--port", "80"] });
    expect(settings).toEqual({ ...FILE, port: 80, signup: false, hosts: ["c"] });
  });
});

/** The rows of the table of differences in a package's section, without their backticks. */
function differencesOf(peer) {
  const section = page.split(/^## /m).find((text) => text.startsWith(`${peer}\n`));
  return Array.from(section.matchAll(/^\| (`.*) \|$/gm), ([, row]) => {
    const [variable, key, theirs, ours] = row.replaceAll("`", "").split(" | ");
    return { peer, variable, key, theirs, ours };
  });
}

/** A result as the tables show it. An error counts only if it is about the key. */
function cellFor({ settings, error }, key) {
  if (error) return error.toLowerCase().includes(key.toLowerCase()) ? "error" : error;
  const value = key.split(".").reduce((section, name) => section[name], settings);
  return JSON.stringify(value) ?? "not set";
}

describe("the tables of differences", () => {
  const rows = Object.keys(PROGRAMS).flatMap(differencesOf);

  test("exist for each package but t3-env", () => {
    const peers = new Set(rows.map(({ peer }) => peer));
    expect([...peers]).toEqual(["envalid", "convict", "node-config", "nconf", "rc"]);
  });

  test.each(rows)("$peer differs as stated for $variable", async ({ peer, variable, key, theirs, ours }) => {
    const [name, value] = variable.split("=");
    const results = await runBoth(peer, { API_KEY: "k", [name]: value });
    expect([cellFor(results.theirs, key), cellFor(results.ours, key)]).toEqual([theirs, ours]);
    expect(ours).not.toBe(theirs);
  });
});
