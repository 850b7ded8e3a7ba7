// The README's table of other packages. Each test is one row: it runs all five, and compares the row with what they did.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Config } from "@ini/config";
import convict from "convict";
import dotenv from "dotenv";
import ini from "ini";
import { expect, test } from "vitest";
import { folder, root, start, thrown } from "../../testdata/sandbox.js";

const require = createRequire(import.meta.url);
const readme = readFileSync(join(root, "README.md"), "utf8").split("\n");
const manifest = (dir) => JSON.parse(readFileSync(join(root, "packages", dir, "package.json"), "utf8"));
const peers = ["ini", "dotenv", "convict", "config"].map((name) => manifest(`bench/node_modules/${name}`));
const answer = (isTrue) => (isTrue ? "yes" : "no");
const portSchema = () => ({ port: { format: "port", default: 1 } });
const loadDotenv = (path) => dotenv.config({ path, processEnv: {}, quiet: true });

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
  expect(readme).toContain(`| | @ini | \`ini\` ${a} | \`dotenv\` ${b} | convict ${c} | node-config ${d} |`);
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
    ini.parse("a=1", "b=2"),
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
  expect(ini.parse("port=80a").port).toBe("80a");
  expect(dotenv.parse("port=80a").port).toBe("80a");
  expect(convict(portSchema()).loadFile(file).validate().get("port")).toBe(80);
  expect(await evaluate(path, "config", 'peer.get("port")')).toBe("80a");
  expect(row("Refuses `80a` as a port")).toEqual(["yes", "no", "no", "no, reads 80", "no"]);
});

test("origins", async () => {
  const path = folder({ "app.ini": "\nport=80", "config/default.json": '{ "port": 80 }' });
  const origin = new Config().loadFiles(path("app.ini")).explain("port");
  expect(origin.line).toBe(2);
  expect(JSON.stringify(origin)).toContain("app.ini");
  expect(ini.parse(path.read("app.ini"))).toEqual({ port: "80" });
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
  expect(ini.stringify({ ...ini.parse(text), port: 81 }).trim()).toBe("port=81");
  const members = "[peer, peer.util].flatMap((o) => [o, Object.getPrototypeOf(o)]).flatMap(Reflect.ownKeys)";
  const calls = [Object.keys(dotenv), Object.keys(convict({})), await evaluate(path, "config", members)];
  expect(calls).toEqual(
    ["parse", "loadFile", "getConfigSources"].map((name) => expect.arrayContaining([name])),
  );
  expect(calls.flat().filter((name) => /write|save|dump|stringify/i.test(name))).toEqual([]);
  expect(row("Keeps comments when it writes a file")).toEqual([
    "yes",
    "no",
    ...Array(3).fill("does not write"),
  ]);
});

test("the file for NODE_ENV", async () => {
  const path = folder({
    ".env.production": "port=80",
    "config/production.ini": "port=80",
  });
  const json = folder({ "config/production.json": '{ "port": 80 }' });
  expect(await evaluate(json, "@ini/config", 'peer.default.exists("port")')).toBe(false);
  // Every call of `ini` works on text, so it finds no file.
  expect(await evaluate(path, "ini", "Object.keys(peer).sort().join()")).toBe(
    "decode,encode,parse,safe,stringify,unsafe",
  );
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
    () => ini.parse(path.read("config/default.js")).port,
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
