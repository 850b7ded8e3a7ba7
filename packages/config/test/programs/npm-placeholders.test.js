import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { folder, fresh, from, has } from "../setup.js";

const env = { X: "x", "a.b": "dotted" };
const npmrc = (text) => from(text, { dialect: "npm", env });
const keyed = (texts) => Object.fromEntries(texts.map((text, index) => [`k${index}`, text]));

function readByNpm(path) {
  const { stdout } = spawnSync("npm", ["config", "list", "--json", "--no-update-notifier"], {
    cwd: path(),
    env: { ...env, PATH: process.env.PATH, HOME: path() },
  });
  return JSON.parse(stdout);
}

test.each([
  ["${X} ${X?} [${U?}] ${a.b}", "x x [] dotted"],
  ["\\${X} \\${U?} \\${U|d}", "${X} ${U?} ${U|d}"],
  ["a\\\\\\\\${X}", "a\\x"],
  ["$${X}", "$x"],
  ["${U|d} ${U:-${X}} $<X>", "d x x"],
])("%s reads as %s", (text, expected) => {
  const config = npmrc(`k=${text}`);
  expect(config.string("k")).toBe(expected);
  expect(config.warnings).toEqual([]);
});

test("an unset variable stays, and warns", () => {
  const config = npmrc("k=${U}");
  expect(config.string("k")).toBe("${U}");
  expect(config.warnings).toEqual(['app.ini:1: "k" uses U, which is not set; write ${U?} to allow that']);
});

test.skipIf(!has("npm"))("npm reads the text that was set", () => {
  const data = keyed(["${X}", "$${X}", "\\${X}", "a\\\\${X};", "${X?}", "${X|d}", "${a.b}", "$X \\ ${"]);
  const path = folder({ ".npmrc": "kept=${X}\n" });
  const config = fresh({ env }).loadFiles(path(".npmrc"));
  for (const [key, text] of Object.entries(data)) config.set(key, text);
  config.save(path(".npmrc"));
  expect(readByNpm(path)).toMatchObject({ ...data, kept: "x" });
  expect(fresh({ env }).loadFiles(path(".npmrc")).data()).toEqual({ ...data, kept: "x" });
});

test("text that npm's syntax cannot escape is refused", () => {
  expect(() => npmrc("").set("k", "$<X>").dump()).toThrow(/cannot write "k": .* parseEnv: false/);
});

test("a dump keeps the meaning of placeholders in the other syntax", () => {
  const theirs = npmrc("a=\\${X}\nb=${U?}\nc=${X}").withOptions({ dialect: "default" });
  expect(from(theirs.dump(), { env }).data()).toEqual({ a: "${X}", b: "", c: "x" });
  const ours = from("a=$${X}\nb=${a.b}\nc=${X}\nd=\\${X}", { env }).withOptions({ dialect: "npm" });
  expect(npmrc(ours.dump()).data()).toEqual({ a: "${X}", b: "${a.b}", c: "x", d: "\\x" });
});
