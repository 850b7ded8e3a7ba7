// A user's app. CI type-checks it and runs it, as it is and bundled, on every runtime.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import ini, * as namespace from "@ini/config";
import dotenv from "@ini/dotenv";
import { ParseError, parseDocument } from "@ini/parser";

dotenv.load("./", ".env*");
ini.loadExists("testdata/test.ini", "not-exist.ini");
const sec1: { key: string; retries: number } = ini.mapStruct("sec1", { key: "", retries: 3 });
assert.deepEqual(
  [namespace.int("age"), ini.string("region"), sec1],
  [50, "eu-north", { key: "val0", retries: 3 }],
);
assert.throws(() => ini.loadStrings("oops"), ParseError);
assert.equal(parseDocument("a = 1 ; c").set("", "a", 2).toString(), "a = 2 ; c");

writeFileSync("live.ini", "a = 1\n");
const live = new namespace.Config().loadSources("json", '{"b": 1} // c').loadFiles("live.ini");
const watcher = await live.watch();
const giveUp = setTimeout(() => assert.fail("the watcher saw no change"), 20_000);
const changed = new Promise((resolve) => live.onChange("a", resolve));
new namespace.Config().set("a", 2).save("live.ini");
assert.equal(await changed, "2");
clearTimeout(giveUp);
await watcher.close();
console.log("ok");
