import { execFileSync } from "node:child_process";
import dotenv from "@ini/dotenv";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { folder, fresh, has, root, start, thrown } from "../../config/test/setup.js";
import { RUNS, unlessRefused } from "../../parser/test/arbitraries.js";

const env = { V: "1", EMPTY: "" };

/** The value of the last line and the warnings, from each of the two libraries. */
function both(text, syntax, name = "A") {
  const warnings = [];
  const values = dotenv.parse(text, { expand: syntax, env, onWarning: (message) => warnings.push(message) });
  const config = fresh({ parseEnv: syntax, env }).loadSources("env", text);
  config.get(name);
  return [
    [values[name], warnings],
    [config.get(name), config.warnings],
  ];
}

describe("a shell's syntax", () => {
  test.each([
    ["$V/$V.x", "1/1.x"],
    ["${T_NO-d} ${EMPTY-d} ${V-d}", "d  1"],
    ["${T_NO:+a},${EMPTY:+a},${V:+a$V}", ",,a1"],
    ["${T_NO+a},${EMPTY+a}", ",a"],
    ["${EMPTY?why}${T_NO-?x}", "?x"],
    ["\\$V \\${V} $$V $${V} $$ $$$V", "$V ${V} $V ${V} $ $1"],
    ["5$ $1 ${T_NO|x} $<V>", "5$ $1 x 1"],
    ["'$V'", "$V"],
  ])("%j gives %j", (text, value) => {
    for (const result of both(`A=${text}`, "shell")) expect(result).toEqual([value, []]);
  });

  test("${NAME?why} throws if the variable is unset", () => {
    expect(() => dotenv.parse("A=${T_NO?ask ops}", { expand: "shell" })).toThrow("variable T_NO: ask ops");
  });

  test.skipIf(!has("sh"))("agrees with sh", () => {
    // A shell reads from top to bottom, so a line uses only itself, earlier names and the environment.
    const word = (names, depth) => {
      const name = fc.constantFrom(...names);
      const pieces = [
        fc.constantFrom("a", "7", "_", "/", ":", "-", "+", ".", "\\$"),
        name.map((each) => `$${each}`),
        name.map((each) => `\${${each}}`),
        fc.constantFrom("${V?no}", "${V:?no}", "${EMPTY?no}"),
      ];
      if (depth > 0) {
        const parts = fc.tuple(name, fc.constantFrom("-", ":-", "+", ":+"), word(names, depth - 1));
        pieces.push({ weight: 3, arbitrary: parts.map((each) => `\${${each.join("")}}`) });
      }
      return fc.array(fc.oneof(...pieces), { maxLength: 4 }).map((each) => each.join(""));
    };
    const NAMES = ["KA", "KB", "KC", "KD"];
    const linesOf = (name, index) => {
      const value = word(["V", "EMPTY", "T_NO", ...NAMES.slice(0, index + 1)], 2);
      const line = fc
        .tuple(fc.constantFrom("", "export "), fc.constantFrom("", '"', "'"), value)
        .map(([prefix, quote, text]) => `${prefix}${name}=${quote}${text}${quote}\n`);
      return fc.array(line, { minLength: 1, maxLength: 2 });
    };
    const files = fc.sample(fc.tuple(...NAMES.map(linesOf)), RUNS).map((lines) => lines.flat().join(""));
    const print = `printf '%s|' ${NAMES.map((name) => `"$${name}"`).join(" ")}; echo`;
    const input = files.map((text) => `(\n${text}${print}\n)\n`).join("");
    const printed = execFileSync("sh", { input, env: { ...env, PATH: process.env.PATH }, encoding: "utf8" });
    const results = printed.split("\n");
    for (const [index, text] of files.entries()) {
      const values = results[index].split("|");
      const expected = Object.fromEntries(NAMES.map((name, at) => [name, values[at]]));
      expect(dotenv.parse(text, { expand: "shell", env, onWarning: () => {} }), text).toEqual(expected);
      expect(fresh({ parseEnv: "shell", env }).loadSources("env", text).data(), text).toEqual(expected);
    }
  });

  test.each(["ini", "env", "json", "hcl"])("text that is set reads back from %s", (format) => {
    const unit = fc.constantFrom(..."$$\\V{}-(' ", "${V}", "${V-x}", "$<V>", "${V:x}");
    let written = 0;
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 6 }), (value) => {
        unlessRefused(() => {
          const text = fresh({ parseEnv: "shell" }).set("A", value).dump(format);
          const config = fresh({ parseEnv: "shell", env }).loadSources(format, text);
          expect([config.get("A"), config.warnings]).toEqual([value, []]);
          written++;
        });
      }),
      RUNS,
    );
    expect(written).toBeGreaterThan(RUNS.numRuns / 2);
  });

  test("save quotes text, and leaves placeholders unescaped", () => {
    const path = folder({ ".env": "A=$V\n" });
    fresh({ parseEnv: "shell" })
      .loadStrings("C = ${V-x}")
      .loadFiles(path(".env"))
      .set("B", "$V")
      .writeToFile(path(".env"));
    expect(path.read(".env")).toBe("A=$V\nC=${V-x}\nB='$V'\n");
  });

  test.each([
    ["get .env B --expand-shell", "x/d\n", /^$/],
    ["get .env B", "$A/${T_NO-d}\n", /pass --expand-shell/],
    ["run --expand-shell -- printenv B", "x/d\n", /^$/],
    ["run --expand -- printenv B", "$A/${T_NO-d}\n", /pass --expand-shell/],
    ["get .env B --expand-shell --raw", "", /not both/],
  ])("the command ini %s prints %j", async (line, stdout, stderr) => {
    const cwd = folder({ ".env": "A=x\nB=$A/${T_NO-d}\n" })();
    const { done } = start(process.execPath, [`${root}packages/cli/bin/ini.js`, ...line.split(" ")], { cwd });
    expect(await done).toMatchObject({ stdout, stderr: expect.stringMatching(stderr) });
  });
});

describe("another tool's syntax", () => {
  test.each([
    ["${V-d}${V:+a}", true, "${V-d}${V:+a}", /: "shell"/],
    ["$V", true, "$V", /: "shell"/],
    ["${HOST:localhost}", true, "${HOST:localhost}", /write \$\{NAME:-x\}/],
    ["${V:=x}", "shell", "${V:=x}", /write \$\{NAME:-x\}/],
    ["$(date)", "shell", "$(date)", /command or pattern/],
    ["x\\${V}y", true, "x\\1y", /backslash/],
  ])("%j under %j keeps its meaning, and warns once", (text, syntax, value, warning) => {
    for (const result of both(`A=${text}`, syntax))
      expect(result).toEqual([value, [expect.stringMatching(warning)]]);
  });

  test.each(["$2b$10$abc", "'${V-d} $V'", "\\$${V}", "c:\\$<V>", "${a.b}"])("%j does not warn", (text) => {
    for (const [, warnings] of both(`A=${text}`, true)) expect(warnings).toEqual([]);
  });

  test("text that is not interpolated does not warn", () => {
    const config = fresh({ env, dialect: "systemd" }).loadStrings("[s]\na = ${V-d}").set("b", "${V-d} $V");
    const saved = fresh({ env }).loadSources("env", fresh().set("b", "${V-d} $V").dump("env"));
    expect([config.get("s.a"), config.get("b"), saved.get("b")]).toEqual([
      "${V-d}",
      "${V-d} $V",
      "${V-d} $V",
    ]);
    expect([...config.warnings, ...saved.warnings]).toEqual([]);
  });
});

describe("secrets", () => {
  test.each([
    ["PASSWORD", "k9$<Tr0ub>x"],
    ["PASSWORD", "k9${Tr0ub}x"],
    ["PASSWORD", "$Tr0ub"],
    ["PASSWORD", "k9${Tr0ub:x}"],
    ["URL", "pg://u:k9${Tr0ub}x@h/d"],
  ])("%s=%s warns without showing any of it", (name, text) => {
    for (const [, warnings] of both(`${name}=${text}`, "shell", name)) {
      expect(warnings).toEqual([expect.not.stringContaining("Tr0ub")]);
    }
  });

  test("an error about a required variable does not show the secret", () => {
    const text = "PASSWORD=k9${Tr0ub:?Tr0ub}x";
    const reads = [() => dotenv.parse(text, { expand: true }), () => fresh().loadStrings(text).data()];
    for (const read of reads) expect(thrown(read).message).toMatch(/^(?!.*Tr0ub).*needs a variable/);
  });

  test.each([
    ["PASSWORD", "${T_PASSWORD}"],
    ["URL", "pg://u:${T_PASSWORD}@h/d"],
  ])("%s=%s names the variable, which is the whole secret", (name, text) => {
    for (const [, warnings] of both(`${name}=${text}`, true, name)) {
      expect(warnings).toEqual([expect.stringContaining("uses T_PASSWORD")]);
    }
  });
});
