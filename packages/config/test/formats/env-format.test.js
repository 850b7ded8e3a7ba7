import { WriteError } from "@ini/config";
import dotenv from "@ini/dotenv";
import { parse as original } from "dotenv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { RUNS, unlessRefused } from "../../../parser/test/arbitraries.js";
import { folder, fresh } from "../setup.js";

const TEXT = "export A=1\nB=2 #note\nH=h\nU=${H}/${OUT}\nP='a${b}c'\nL=x\nL=${L},y\nS=${S:-s}\nM=\"a\\nb\"\n";

test.each([".env", ".env.local", "prod.env"])("%s reads as @ini/dotenv reads it", (name) => {
  const env = { H: "outside", OUT: "out" };
  const config = fresh({ env }).loadFiles(folder({ [name]: TEXT })(name));
  const values = { A: "1", B: "2", H: "h", U: "h/out", P: "a${b}c", L: "x,y", S: "s", M: "a\nb" };
  expect([config.data(), config.explain("U").line, config.warnings]).toEqual([values, 4, []]);
  expect(dotenv.parse(TEXT, { expand: true, env })).toEqual(values);
});

test("a placeholder reads across .env files, but no other file's keys", () => {
  const config = fresh({ env: { C: "env" } })
    .loadStrings("C = ini")
    .loadSources("env", "A=${B}${C}\nB=1", "B=2");
  expect(config.get("A")).toBe("2env");
  expect(() => config.loadSources("env", "B=${A}").get("A")).toThrow(/A -> B -> A/);
});

test("a secret stays one inside another variable", () => {
  expect(fresh().loadSources("env", "TOKEN=t\nA=x${TOKEN}").explain("A", { redact: true }).value).toBe("***");
});

test("messages name the file, and say how to read INI", () => {
  const path = folder({ ".env": "ROOM=b#12", "a.env": "[db]\nport=1" });
  expect(fresh().loadFiles(path(".env")).warnings).toEqual([expect.stringContaining(`${path(".env")}:1`)]);
  expect(() => fresh().loadFiles(path("a.env"))).toThrow(/a.env:1:1: .*format "ini"/);
});

test("save changes only its own lines", () => {
  const path = folder({
    ".env": "# top\r\nexport A = 'x' # c\r\nM=\"1\r\n2\"\r\nB=1\r\nB=2\r\nE=#fill in\r\nU=${A}",
  });
  const config = fresh().loadFiles(path(".env")).set("A", "y z").set("E", 1).set("N", "${A}");
  config.delete("B");
  config.save(path(".env"));
  expect(path.read(".env")).toBe(
    "# top\r\nexport A = 'y z' # c\r\nM=\"1\r\n2\"\r\nE=1 #fill in\r\nU=${A}\r\nN='${A}'\r\n",
  );
});

test.each([
  ["a b", 1],
  ["L", ["a"]],
  ["M", {}],
])("%j set to %j is refused", (key, value) => {
  expect(() => fresh().set(key, value).dump("env")).toThrow(WriteError);
});

test("dotenv reads back what is written", () => {
  const unit = fc.constantFrom(..."a \n\r#\"'`\\$=n", "${A}", "$${A}");
  let written = 0;
  fc.assert(
    fc.property(fc.array(fc.string({ unit, maxLength: 5 }), { maxLength: 3 }), (values) => {
      const data = Object.fromEntries(values.map((value, index) => [`K${index}`, value]));
      unlessRefused(() => {
        const text = fresh().setData(data).dump("env");
        expect([original(text), fresh().loadSources("env", text).data()]).toEqual([data, data]);
        written++;
      });
    }),
    RUNS,
  );
  expect(written).toBeGreaterThan(RUNS.numRuns / 2);
});
