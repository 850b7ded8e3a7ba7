// The exports are public API. A change to these snapshots may add a name, but never remove one.
import { readFileSync } from "node:fs";
import ini, * as named from "@ini/config";
import { expect, test } from "vitest";
import { root } from "./setup.js";

const entries = ["parser", "config", "dotenv"].flatMap((name) =>
  Object.keys(JSON.parse(readFileSync(`${root}packages/${name}/package.json`)).exports)
    .filter((path) => !/internal|auto|package/.test(path))
    .map((path) => `@ini/${name}${path.slice(1)}`),
);

test.each(entries)("the exports of %s", async (entry) => {
  expect(Object.keys(await import(entry)).sort()).toMatchSnapshot();
});

test("every method of the global instance is a named export, and is in the reference", () => {
  const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(ini)).filter(
    (name) => name !== "constructor",
  );
  const reference = readFileSync(`${root}docs/api.md`, "utf8");
  expect(
    methods.filter((name) => typeof named[name] !== "function" || !reference.includes(`\`${name}`)),
  ).toEqual([]);
});
