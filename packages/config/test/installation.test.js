import { chmodSync, cpSync, readFileSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, root, start } from "./setup.js";

const FILES = {
  "a.ini": "wait = 5s\nurl = ${HOST|h}/x\nport = 80a\n",
  "b.json": '{\n"on": "maybe" }',
  "c.hcl": "n = 1\n",
};
const LOADING = `const fs = require("node:fs");
  const { Config } = require("@ini/config");
  const config = new Config().addDriver(require("@ini/config/hcl")).loadFiles("data/a.ini", "data/b.json", "data/c.hcl");
  const attempt = (work) => { try { return work(); } catch (error) { return String(error); } };`;

/** An app with the built packages installed. */
function app(code) {
  const data = Object.entries(FILES).map(([name, text]) => [`data/${name}`, text]);
  const path = folder({ ...Object.fromEntries(data), "main.cjs": code });
  for (const name of ["parser", "config"]) {
    for (const part of ["dist", "package.json"]) {
      const filter = (file) => !/dist.(types|docs|examples)/.test(file);
      cpSync(join(root, "packages", name, part), path(`node_modules/@ini/${name}/${part}`), {
        recursive: true,
        filter,
      });
    }
  }
  return path;
}

async function output(path, ...flags) {
  const { stdout, stderr } = await start(process.execPath, [...flags, "main.cjs"], { cwd: path() }).done;
  if (stderr) throw new Error(stderr);
  return JSON.parse(stdout);
}

test.skipIf(process.platform === "win32")(
  "a process that has lost its install folder reads, edits, saves and reloads",
  async () => {
    const path = app(`${LOADING}
    fs.renameSync("node_modules", "gone");
    const schema = { "~standard": { vendor: "mine", validate: (value) => ({ value: value.n }) } };
    const results = [config.int("nope", 5), config.duration("wait"), config.string("url"), config.decode(schema)];
    results.push(attempt(() => config.int("port")), attempt(() => config.bool("on")));
    config.set("n", 2).save("data/c.hcl").revert().set("wait", "1s").save("data/a.ini");
    config.reload().then(() => console.log(JSON.stringify([...results, config.get("n")])));`);
    expect(await output(path)).toEqual([
      5,
      5000,
      "h/x",
      1,
      'ConversionError: data/a.ini:3: "port" is "80a", not an integer',
      'ConversionError: data/b.json:2: "on" is "maybe", not a boolean; use true or false',
      2,
    ]);
    expect(path.read("data/a.ini")).toMatch(/^wait = 1s\n/);
  },
);

test.skipIf(process.getuid?.() !== 0)(
  "a process that has dropped its privileges saves, or is told that it may not",
  async () => {
    const path = app(`${LOADING}
    process.setuid(65534);
    config.set("wait", "1s").save("data/a.ini");
    console.log(JSON.stringify(attempt(() => config.loadFiles("main.cjs"))));`);
    chmodSync(path(), 0o755);
    chmodSync(path("node_modules"), 0o700);
    chmodSync(path("main.cjs"), 0o600);
    chmodSync(path("data"), 0o777);
    chmodSync(path("data/a.ini"), 0o666);
    expect(await output(path)).toBe("SourceError: main.cjs: cannot read: permission denied");
    expect(path.read("data/a.ini")).toMatch(/^wait = 1s\n/);
  },
);

const NAMING = `const { Config } = require("@ini/config");
  const isSame = Config === require("./node_modules/@ini/config/dist/index.cjs").Config;
  console.log(JSON.stringify([Config.name, isSame, new Config().defSection(), new Config().dump()]));`;

test.each([[[]], [["--no-opt"]], [["--enable-source-maps"]]])(
  "with the flags %j, there is one Config, of that name",
  async (flags) => {
    expect(await output(app(NAMING), ...flags)).toEqual(["Config", true, "__default", ""]);
  },
);

test("a patch to the built code counts, even if the file keeps its length and its time", async () => {
  const path = app(NAMING);
  const file = "node_modules/@ini/parser/dist/internal.cjs";
  const { atime, mtime } = statSync(path(file));
  path.write(file, readFileSync(path(file), "utf8").replace('"__default"', '"__patched"'));
  utimesSync(path(file), atime, mtime);
  expect(await output(path)).toEqual(["Config", true, "__patched", ""]);
});
