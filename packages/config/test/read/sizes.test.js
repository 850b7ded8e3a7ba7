import { Config } from "@ini/config";
import { expect, test } from "vitest";

const size = (text) => new Config().loadData({ text }).size("text", 7);

test.each([
  ["", 7],
  [12, 12],
  ["100B", 100],
  ["512m", 2 ** 29],
  ["1.5 GiB", 1.5 * 2 ** 30],
  ["1T", 2 ** 40],
  ["10KB", 1e4],
  ["4.35mb", 4_350_000],
  ["1.1K", 1126],
])("%j is %d bytes", (text, bytes) => {
  expect(size(text)).toBe(bytes);
});

test.each(["-1K", "5 apples", "K", "1.5", "1,5G", "8192T"])("%s is refused", (text) => {
  expect(() => size(text)).toThrow(/size|bytes/);
});

test("tags and flags take the type", () => {
  const config = new Config().loadStrings("a = 2K").loadFlags(["b:size"], ["--b=1kB"]);
  expect(config.decode({ a: 0, b: 0 }, { tags: { a: { type: "size" } } })).toEqual({ a: 2048, b: 1000 });
});
