import { pathToFileURL } from "node:url";
import dotenv, { ConversionError, LimitError, ParseError, ResolveError, SourceError } from "@ini/dotenv";
import { parse as original } from "dotenv";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { folder, root, start, thrown } from "../../../testdata/sandbox.js";
import { RUNS } from "../../parser/test/arbitraries.js";

afterEach(() => {
  dotenv.reset();
  vi.unstubAllEnvs();
});

describe("parse", () => {
  test("gives the values of the dotenv package for whatever it accepts", () => {
    const unit = fc.constantFrom(..."ab \t\n\n#\"'`\\=:$", "\nA=", "\nexport B = ", "\nC: ", "\\n", "\r\n");
    let accepted = 0;
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 12 }), (tail) => {
        const text = `A=${tail}`;
        let isAccepted = true;
        const values = dotenv.parse(text, { onWarning: () => {}, onError: () => (isAccepted = false) });
        if (isAccepted) expect(values).toEqual(original(text, { fast: true }));
        accepted += Number(isAccepted);
      }),
      { ...RUNS, numRuns: RUNS.numRuns * 10 },
    );
    expect(accepted).toBeGreaterThan(RUNS.numRuns);
  });

  test("lists every line that dotenv would skip, and shows no secret", () => {
    const error = thrown(() =>
      dotenv.parse('A="x\ny"\nMY KEY=1\nTOKEN=a\nhunter2\n=1', { filename: ".env" }),
    );
    expect([error.constructor, error.issues.map(({ line }) => line)]).toEqual([ParseError, [3, 5, 6]]);
    expect(error.describe()).not.toContain("hunter2");
  });

  test.each([
    ["A=ab#cd", "ab", /:1: the value of A is cut off at "#"/],
    ["A=#fff", "", /cut off/],
    ['A="x', '"x', /never closed/],
    ["A=x # c", "x"],
    ["A=#fill this in", ""],
    ['A="a#b"', "a#b"],
    ["\u00a0A\u00a0=\u00a0x", "x"],
  ])("%j reads as %j", (text, value, warning) => {
    const warnings = [];
    expect(dotenv.parse(text, { onWarning: (message) => warnings.push(message) })).toEqual({ A: value });
    expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  test("accepts UTF-16, and __proto__ as a name", () => {
    expect(JSON.stringify(dotenv.parse(Buffer.from("\ufeff__proto__=é\r\n", "utf16le")))).toBe(
      '{"__proto__":"é"}',
    );
  });
});

describe("load", () => {
  const NAMES = [
    ".env.local",
    ".env.production",
    ".env",
    ".env.test",
    ".env.production.local",
    "app.env",
    "sub/.env",
    "sub/deep/.env.b",
  ];
  const SKIPPED = [
    ".env.d/x",
    ".envrc",
    ".env.keys",
    ".env.vault",
    ".env.example",
    ".env.sample",
    ".env.local.template",
    ".env.dist",
    ".env~",
    ".env.bak",
    ".env.orig",
    ".env.swp",
    "node_modules/.env",
    ".git/.env",
  ];

  test.each([
    [[], {}, [".env"]],
    [[".env*"], {}, [".env", ".env.production", ".env.test", ".env.local", ".env.production.local"]],
    [[".env*"], { mode: "production" }, [".env", ".env.local", ".env.production", ".env.production.local"]],
    [[], { mode: "test" }, [".env", ".env.local", ".env.test"]],
    [["**/.env", "*/**/.env.?"], {}, [".env", "sub/.env", "sub/deep/.env.b"]],
    [[".env.{test,none}", "[a-c]pp.env", "none*", "none/*"], {}, [".env.test", "app.env"]],
    [[".env.example", ".env"], {}, [".env.example", ".env"]],
  ])("%j with %j reads %j", (names, options, files) => {
    const path = folder(Object.fromEntries([...NAMES, ...SKIPPED].map((name) => [name, `FROM=${name}`])));
    const env = {};
    expect(dotenv.load(path(), ...names, { ...options, env })).toEqual({
      files: files.map(path),
      values: { FROM: files.at(-1) },
    });
    expect([env, process.env.FROM]).toEqual([{ FROM: files.at(-1) }, undefined]);
  });

  test("the process's own variables win unless overridden, later loads win, and reset undoes all", () => {
    vi.stubEnv("T_OWN", "own");
    const path = folder({ ".env": "T_OWN=1\nT_N=1\nt_flag=on", two: "T_N=2" });
    dotenv.load(pathToFileURL(path()), ".env", { upperKeys: true });
    dotenv.loadExists(path(), "two", "none");
    expect([dotenv.get("T_OWN"), dotenv.int("T_N"), dotenv.bool("T_FLAG"), dotenv.loadedFiles()]).toEqual([
      "own",
      2,
      true,
      [".env", "two"].map(path),
    ]);
    expect([
      dotenv.get("T_NO", "x"),
      dotenv.int("T_NO", 7),
      dotenv.bool("T_NO"),
      dotenv.get("toString"),
    ]).toEqual(["x", 7, false, ""]);
    expect(() => dotenv.int("T_OWN", 1)).toThrow(ConversionError);
    dotenv.load(path(), { override: true });
    expect(process.env.T_OWN).toBe("1");
    dotenv.reset();
    expect([process.env.T_OWN, process.env.T_N, dotenv.loadedFiles()]).toEqual(["own", undefined, []]);
  });

  test("a bad or missing file sets nothing", () => {
    const path = folder({ good: "T_A=1", bad: "T_B=1\noops", ".env/pyvenv.cfg": "" });
    expect(() => dotenv.load(path(), "good", "bad")).toThrow(`${path("bad")}:2:1`);
    expect(() => dotenv.load(path(), "good", "none")).toThrow(SourceError);
    expect(() => dotenv.load(path())).toThrow(/is a directory/);
    expect(() => dotenv.load(path("good"))).toThrow(/first argument is a folder/);
    expect([dotenv.loadExists(path()).files, process.env.T_A, process.env.T_B]).toEqual([
      [],
      undefined,
      undefined,
    ]);
  });

  test("auto loads .env if there is one", async () => {
    const auto = pathToFileURL(`${root}packages/dotenv/dist/auto.js`).href;
    const run = async (cwd) =>
      (await start(process.execPath, ["--import", auto, "-p", "process.env.T_A"], { cwd }).done).stdout;
    expect([await run(folder({ ".env": "T_A=1" })()), await run(folder()())]).toEqual(["1\n", "undefined\n"]);
  });
});

describe("expand", () => {
  test("resolves across files and the environment, once", () => {
    const path = folder({
      a: "URL=${HOST}:${PORT}\nHOST=a\nPORT=1\nLIST=x\nRAW='${HOST}'\nCOPY=${RAW}${OUT}\nSELF=${SELF:-s}",
      b: "HOST=b\nLIST=${LIST},y",
    });
    const env = { PORT: "80", OUT: "${HOST}" };
    dotenv.load(path(), "a", "b", { expand: true, env });
    expect(env).toEqual({
      URL: "b:80",
      HOST: "b",
      PORT: "80",
      LIST: "x,y",
      RAW: "${HOST}",
      COPY: "${HOST}${HOST}",
      SELF: "s",
      OUT: "${HOST}",
    });
    expect(dotenv.parse("A=${B}")).toEqual({ A: "${B}" });
  });

  test("warns of an unset variable once, and refuses cycles and exponential growth", () => {
    const warnings = [];
    const expand = (text) =>
      dotenv.parse(text, { expand: true, onWarning: (message) => warnings.push(message) });
    expect([expand("A=${T_NO}${T_NO}"), warnings.length]).toEqual([{ A: "" }, 1]);
    expect(() => expand("A=${B}\nB=${A}")).toThrow(
      new ResolveError("<string>:1: A refers to itself: A -> B -> A"),
    );
    expect(() => expand(`A=x\n${"A=${A}${A}\n".repeat(40)}`)).toThrow(LimitError);
  });
});
