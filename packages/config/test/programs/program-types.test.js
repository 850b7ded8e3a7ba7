import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folder, fresh, from, has } from "../setup.js";

const git = (...texts) => fresh({ dialect: "git" }).loadStrings(...texts);
const systemd = (...texts) => fresh({ dialect: "systemd", filename: "a.service" }).loadStrings(...texts);
const FIELDS = {
  bool: [true, z.boolean().default(true)],
  int: [7, z.number().default(7)],
  strings: [[""], z.array(z.string())],
};

/** Checks that a getter, an object and a schema all read a key alike. */
function expectEveryWay(config, path, getter, expected) {
  const [section, key] = path.split(".");
  const [sample, schema] = FIELDS[getter];
  expect(config[getter](path, getter === "strings" ? undefined : sample)).toEqual(expected);
  expect(config.mapStruct(section, { [key]: sample })[key]).toEqual(expected);
  expect(config.mapStruct(section, z.object({ [key]: schema }))[key]).toEqual(expected);
}

describe("git", () => {
  const numbers = ["0", "2", "-1", "+5", "1k", "1M", "1g", "0660", "010k", "0x1F", "-0x10", "00", "0k"];
  test
    .skipIf(!has("git"))
    .each([
      ...numbers.map((text) => ["int", text]),
      ...[...numbers, "", "On", "no"].map((text) => ["bool", text]),
    ])("%s of %j is what git reads", (type, text) => {
    const path = folder({ ".gitconfig": `[a]\nk = ${text}\n` })(".gitconfig");
    const { stdout } = spawnSync("git", ["config", "-f", path, `--type=${type}`, "a.k"]);
    expectEveryWay(fresh().loadFiles(path), "a.k", type, JSON.parse(stdout));
  });

  test("an empty value is false over a repeat or a layer, and under an empty variable", () => {
    expectEveryWay(git("[a]\nk = true\nk ="), "a.k", "bool", false);
    const config = git("[a]\nk = true", "[a]\nk =");
    expectEveryWay(config, "a.k", "bool", false);
    expectEveryWay(config.withOptions({ env: { X_A_K: "" } }).loadEnv("X_"), "a.k", "bool", false);
  });

  test("what git refuses follows our rules, and ranges hold", () => {
    expectEveryWay(git("[a]\nk = 1_000"), "a.k", "int", 1000);
    expectEveryWay(git("[a]\nk = 1\nk ="), "a.k", "int", 7);
    expect(() => git("[a]\nk = -1k").uint("a.k")).toThrow(/"-1k", outside the range/);
  });

  test("a lone value is one item, unless a separator is given", () => {
    const config = git("[a]\nk = x,y");
    expectEveryWay(config, "a.k", "strings", ["x,y"]);
    expect(config.strings("a.k", ",")).toEqual(["x", "y"]);
    expect(config.mapStruct("a", z.object({ k: z.array(z.string()).or(z.string()) })).k).toBe("x,y");
  });
});

describe("systemd", () => {
  test.each([
    ["ExecStart", ["x a,b"], ["x a,b"]],
    ["ExecStart", ["x a", "y b"], ["x a", "y b"]],
    ["After", ["a  b", "by\\x2dlabel.device"], ["a", "b", "by\\x2dlabel.device"]],
    ["WantedBy", ["a b"], ["a", "b"]],
    ["ReadWritePaths", ['"/a b" -/c\\ d'], ["/a b", "-/c d"]],
    ["Environment", [`"A=1 2" B='x "y"'`, "C=\\xc3\\xa9\\s\\\\\\101"], ["A=1 2", 'B=x "y"', "C=é \\A"]],
  ])("%s with the lines %j is split into items as systemd splits it", (key, lines, expected) => {
    const config = systemd(`[S]\n${lines.map((line) => `${key}=${line}`).join("\n")}`);
    expectEveryWay(config, `S.${key}`, "strings", expected);
  });

  test.each([
    ['"A=1', /a.service:2: .* never closed/],
    ["A=\\d", /a.service:2: .* double the backslash/],
  ])("Environment=%s, which systemd ignores, is an error", (text, message) => {
    expect(() => systemd(`[S]\nEnvironment=${text}`).strings("S.Environment")).toThrow(message);
  });

  test("an empty value gives the default", () => {
    const config = systemd("[S]\nN=1\nB=no", "[S]\nN=\nB=");
    expectEveryWay(config, "S.N", "int", 7);
    expectEveryWay(config, "S.B", "bool", true);
  });

  test("a mode is octal", () => expectEveryWay(systemd("[S]\nUMask=027"), "S.UMask", "int", 0o27));

  const spans = ["90", "1.5", "1h 5", "1 2", "5min 20s", "2 hr", "1M", "1y 2 months", "3usec", "0"];
  test.skipIf(!has("systemd-analyze")).each(spans)("%j lasts as long as systemd says", (text) => {
    const { stdout } = spawnSync("systemd-analyze", ["timespan", text], { encoding: "utf8" });
    expect(systemd(`[S]\nT=${text}`).duration("S.T")).toBe(/s: (\d+)/.exec(stdout)[1] / 1000);
  });

  test("infinity and nanoseconds are durations", () => {
    const config = systemd("[S]\nT=infinity\nTimerSlackNSec=500");
    expect(config.mapStruct("S", { T: 0 }, { tags: { T: { type: "duration" } } }).T).toBe(Infinity);
    expect(config.duration("S.TimerSlackNSec")).toBe(0.0005);
  });
});

test("every dialect takes long units, but not systemd's months", () => {
  const durationOf = (text) => from(`t = ${text}`).duration("t");
  expect(["5min", "2sec", "1 hour 30 minutes"].map(durationOf)).toEqual([300_000, 2000, 5_400_000]);
  for (const text of ["1 month", "1y", "infinity"]) expect(() => durationOf(text)).toThrow(/not a duration/);
});
