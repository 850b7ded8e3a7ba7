// The README's table of other packages. Each test is one row: it runs all five, and compares the row with what they did.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Config, setting } from "@ini/config";
import convict from "convict";
import dotenv from "dotenv";
import * as envalid from "envalid";
import { expect, test } from "vitest";
import { folder, root, start, thrown } from "../../testdata/sandbox.js";

const require = createRequire(import.meta.url);
const readme = readFileSync(join(root, "README.md"), "utf8").split("\n");
const manifest = (dir) => JSON.parse(readFileSync(join(root, "packages", dir, "package.json"), "utf8"));
const peers = ["envalid", "dotenv", "convict", "config"].map((name) =>
  manifest(`bench/node_modules/${name}`),
);
const answer = (isTrue) => (isTrue ? "yes" : "no");
const portSchema = () => ({ port: { format: "port", default: 1 } });
const loadDotenv = (path) => dotenv.config({ path, processEnv: {}, quiet: true });

function cleaned(env, specs) {
  const reporter = ({ errors }) => {
    if (Object.keys(errors).length > 0) throw new Error(Object.keys(errors).join());
  };
  return envalid.cleanEnv(env, specs, { reporter });
}

function row(title) {
  const line = readme.find((text) => text.startsWith(`| ${title} |`));
  return line.slice(2, -2).split(" | ").slice(1);
}

/** The value of an expression in a new production process, in the folder. */
async function evaluate(path, name, expression) {
  const code = `const peer = require(${JSON.stringify(require.resolve(name))});
    console.log(JSON.stringify(${expression}));`;
  const options = { cwd: path(), env: { NODE_ENV: "production" } };
  const { stdout, stderr, status } = await start(process.execPath, ["-e", code], options).done;
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Whether a call gives 80. One that throws does not. */
function gives80(call) {
  try {
    return Number(call()) === 80;
  } catch {
    return false;
  }
}

test("the heading names the versions that are run", () => {
  const [a, b, c, d] = peers.map(({ version }) => Number.parseInt(version, 10));
  expect(readme).toContain(`| | @ini | envalid ${a} | \`dotenv\` ${b} | convict ${c} | node-config ${d} |`);
});

test("merging files", async () => {
  const path = folder({
    "a.env": "a=1",
    "b.env": "b=2",
    "config/default.json": '{ "a": "1" }',
    "config/local.json": '{ "b": "2" }',
  });
  const json = [path("config/default.json"), path("config/local.json")];
  const results = [
    new Config().loadFiles(...json).data(),
    // envalid reads no file: it checks the one object that it is given.
    cleaned({ a: "1" }, { a: envalid.str(), b: envalid.str({ default: "" }) }),
    loadDotenv([path("a.env"), path("b.env")]).parsed,
    convict({ a: "", b: "" }).loadFile(json).getProperties(),
    await evaluate(path, "config", "peer"),
  ];
  expect(row("Merges several files")).toEqual(results.map(({ a, b }) => answer(a === "1" && b === "2")));
});

test("a malformed port", async () => {
  const path = folder({ "config/default.json": '{ "port": "80a" }' });
  const file = path("config/default.json");
  expect(thrown(() => new Config().loadFiles(file).int("port")).message).toContain("not an integer");
  expect(() => cleaned({ port: "80a" }, { port: envalid.port() })).toThrow("port");
  expect(dotenv.parse("port=80a").port).toBe("80a");
  expect(convict(portSchema()).loadFile(file).validate().get("port")).toBe(80);
  expect(await evaluate(path, "config", 'peer.get("port")')).toBe("80a");
  expect(row("Refuses `80a` as a port")).toEqual(["yes", "yes", "no", "no, reads 80", "no"]);
});

test("missing settings", async () => {
  const namesBoth = (call) => answer(/first.*second/s.test(thrown(call).message));
  const required = { format: String, default: null };
  const path = folder({ "config/default.json": "{}" });
  const fromGet =
    '(() => { try { peer.get("first"); peer.get("second"); } catch (error) { return error.message; } })()';
  expect(row("Lists all missing settings at once")).toEqual([
    namesBoth(() => new Config().define({ first: setting("string"), second: setting("string") })),
    namesBoth(() => cleaned({}, { first: envalid.str(), second: envalid.str() })),
    answer(/first/.test(loadDotenv(path(".env")).error.message)),
    namesBoth(() => convict({ first: { ...required }, second: { ...required } }).validate()),
    answer(/first.*second/s.test(await evaluate(path, "config", fromGet))),
  ]);
});

test("origins", async () => {
  const path = folder({ "app.ini": "\nport=80", "config/default.json": '{ "port": 80 }' });
  const origin = new Config().loadFiles(path("app.ini")).explain("port");
  expect(origin.line).toBe(2);
  expect(JSON.stringify(origin)).toContain("app.ini");
  expect({ ...cleaned({ port: "80" }, { port: envalid.port() }) }).toEqual({ port: 80 });
  expect(loadDotenv(path("app.ini"))).toEqual({ parsed: { port: "80" } });
  const state = JSON.stringify({ ...convict(portSchema()).loadFile(path("config/default.json")) });
  expect(state).toContain('"port":80');
  expect(state).not.toContain("default.json");
  expect(await evaluate(path, "config", "peer.util.getConfigSources()")).toMatchObject([
    { name: path("config/default.json"), parsed: { port: 80 } },
  ]);
  expect(row("Says where a value came from")).toEqual(["file and line", "no", "no", "no", "file"]);
});

test("writing", async () => {
  const text = "; why\nport=80\n";
  const path = folder({ "app.ini": text, "config/default.json": "{}" });
  new Config().loadFiles(path("app.ini")).set("port", 81).save(path("app.ini"));
  expect(path.read("app.ini")).toBe("; why\nport=81\n");
  const members = "[peer, peer.util].flatMap((o) => [o, Object.getPrototypeOf(o)]).flatMap(Reflect.ownKeys)";
  const calls = [
    Object.keys(envalid),
    Object.keys(dotenv),
    Object.keys(convict({})),
    await evaluate(path, "config", members),
  ];
  expect(calls).toEqual(
    ["cleanEnv", "parse", "loadFile", "getConfigSources"].map((name) => expect.arrayContaining([name])),
  );
  expect(calls.flat().filter((name) => /write|save|dump|stringify/i.test(name))).toEqual([]);
  expect(row("Changes a file, and keeps its comments")).toEqual(["yes", ...Array(4).fill("no")]);
});

test("the file for NODE_ENV", async () => {
  const path = folder({
    ".env.production": "port=80",
    "config/production.ini": "port=80",
  });
  const json = folder({ "config/production.json": '{ "port": 80 }' });
  expect(await evaluate(json, "@ini/config", 'peer.default.exists("port")')).toBe(false);
  expect(
    await evaluate(path, "envalid", "peer.cleanEnv(process.env, { port: peer.port({ default: 1 }) }).port"),
  ).toBe(1);
  expect(await evaluate(path, "dotenv", "peer.config({ quiet: true }).parsed")).toEqual({});
  expect(await evaluate(json, "convict", 'peer({ port: 1 }).get("port")')).toBe(1);
  expect(await evaluate(json, "config", 'peer.get("port")')).toBe(80);
  expect(row("Finds the file for `NODE_ENV` by itself")).toEqual([
    "no, you name it",
    "no",
    "no",
    "no",
    "yes",
  ]);
});

test("a file of JavaScript", async () => {
  const path = folder({ "config/default.js": "module.exports = { port: 40 * 2 };" });
  const file = path("config/default.js");
  const port = await evaluate(path, "config", 'peer.get("port")');
  const reads = [
    () => new Config().loadFiles(file).get("port"),
    () => cleaned(file, { port: envalid.port() }).port,
    () => loadDotenv(file).parsed.port,
    () => convict(portSchema()).loadFile(file).get("port"),
    () => port,
  ];
  expect(row("Runs config files written in JavaScript")).toEqual(reads.map(gives80).map(answer));
});

test("dependencies", () => {
  const needs = [manifest("config"), ...peers].map((it) => ({ ...it.dependencies, ...it.peerDependencies }));
  expect(row("Needs no other package")).toEqual(
    needs.map((names) => answer(Object.keys(names).length === 0)),
  );
});
