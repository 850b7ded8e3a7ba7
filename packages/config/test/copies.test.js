import { cpSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { ConversionError, IniError, ParseError } from "@ini/config";
import { expect, test } from "vitest";
import { folder, fresh, from, root, start, thrown } from "./setup.js";

/** A folder with the built packages installed in each of these subfolders. */
function installed(apps, files) {
  const path = folder(files);
  for (const app of apps) {
    for (const name of ["parser", "config", "dotenv"]) {
      for (const part of ["dist", "package.json"]) {
        cpSync(join(root, "packages", name, part), path(`${app}/node_modules/@ini/${name}/${part}`), {
          recursive: true,
        });
      }
    }
  }
  return path;
}

test("two copies share the global instance, the loaded .env files and the errors", async () => {
  const exporting = 'module.exports = { ...require("@ini/config"), dotenv: require("@ini/dotenv") };';
  const path = installed(["a", "b"], {
    "a/index.cjs": exporting,
    "b/index.cjs": exporting,
    ".env": "COPIES=1",
    "main.cjs": `const [a, b] = [require("./a/index.cjs"), require("./b/index.cjs")];
      a.loadStrings("n = 99999999999999999999\\nport = 80");
      a.dotenv.load(".", ".env");
      class Mine extends b.ConversionError {}
      try { b.int("n"); } catch (error) {
        const kinds = [b.IniError, b.ConversionError, b.OverflowError, b.ParseError, Mine];
        console.log(JSON.stringify([a.Config === b.Config, b.int("port"), b.dotenv.loadedFiles().length, kinds.map((kind) => error instanceof kind)]));
      }`,
  });
  const { stdout } = await start(process.execPath, ["main.cjs"], { cwd: path() }).done;
  expect(JSON.parse(stdout)).toEqual([false, 80, 1, [true, true, true, false, false]]);
});

test.each([
  ['ini.loadStrings("n = x").int("n")', "ConversionError"],
  ['ini.loadStrings("[oops")', "ParseError"],
  ['ini.loadStrings("n = x").decode({ n: 0 })', "BindError"],
  ['dotenv.load(".", "missing.env")', "SourceError"],
  ['parse("[oops")', "ParseError"],
])("the stack of an uncaught %s starts at the caller", async (call, name) => {
  const imports =
    'import ini from "@ini/config"; import dotenv from "@ini/dotenv"; import { parse } from "@ini/parser";';
  const path = installed(["."], { "app.mjs": `${imports}\n${call};` });
  const { stderr } = await start(process.execPath, ["app.mjs"], { cwd: path() }).done;
  expect(stderr).toMatch(new RegExp(`^${name}: .*\\n +at file:.*app.mjs:2:`, "m"));
});

test("values from another realm are recognized by their type", () => {
  const foreign = runInNewContext("({ at: new Date(5), map: new Map([['k', 1]]), set: new Set([1]) })");
  const config = fresh().loadData(foreign).set("also", foreign.at);
  expect(config.data()).toStrictEqual({ at: new Date(5), map: { k: 1 }, set: [1], also: new Date(5) });
  expect(config.decode({ at: runInNewContext("new Date(0)") }).at).toStrictEqual(new Date(5));
  expect(fresh().loadSources("ini", runInNewContext("Uint8Array.of(97, 61, 49)")).int("a")).toBe(1);
});

test("instanceof still tells the errors apart", () => {
  const error = thrown(() => from("n = x").int("n"));
  const kinds = [IniError, ConversionError, ParseError];
  expect(
    [error, new Error("x"), null].map((each) => kinds.filter((kind) => each instanceof kind).length),
  ).toEqual([2, 0, 0]);
});
