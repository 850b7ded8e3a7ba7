import { execFileSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { Config } from "@ini/config";
import { parse } from "dotenv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folder, root, start } from "../../../testdata/sandbox.js";
import { RUNS } from "../../parser/test/arbitraries.js";

const COMMAND = process.env.INI_COMMAND ?? `${root}packages/cli/bin/ini.js`;
const posix = test.skipIf(process.platform === "win32");

async function convert(line, files) {
  const path = folder(files);
  const args = [COMMAND, "convert", ...Object.keys(files), ...line.split(" ")];
  return { path, ...(await start(process.execPath, args, { cwd: path(), env: { T_SET: "on" } }).done) };
}

/** The variables with these names, after a shell has read a text. */
function throughShell(text, names) {
  const script = `${text}\nprintf '%s\\0' ${names.map((name) => `"$${name}"`).join(" ")}`;
  const values = execFileSync("sh", ["-ec", script], { cwd: folder()(), encoding: "utf8" }).split("\0");
  return Object.fromEntries(names.map((name, index) => [name, values[index]]));
}

const APP = { "a.yaml": "db:\n  host: a b\n  maxConns: 1.10\nnone:\nhooks:\n  - url: u\n" };
const ESCAPES = { "a.ini": "[S]\nlive = ${T_NO:?}\ntext = $${X}\n" };
const LITERAL = { ".env": "a='${X}'\n" };

test.each([
  ["--to env", APP, 'DB_HOST="a b"\nDB_MAX_CONNS=1.10\nNONE=\nHOOKS_0_URL=u\n'],
  [
    "--to sh",
    APP,
    "export DB_HOST='a b'\nexport DB_MAX_CONNS='1.10'\nexport NONE=''\nexport HOOKS_0_URL='u'\n",
  ],
  ["--to sh", { ".env": "myVar=1\nA__B=2" }, "export myVar='1'\nexport A__B='2'\n"],
  [
    "--to env",
    { ".env": "# c\nmyVar = a b # d\nL='x'\nL=${L},y\n" },
    "# c\nmyVar=\"a b\" # d\nL='x'\nL=${L},y\n",
    /repeat/,
  ],
  ["--to env", { ".env": "myVar=1", "a.ini": "myKey=2" }, "myVar=1\nMY_KEY=2\n"],
  ["--to env", { ".env": 'A=`it\'s "x"`\n' }, 'A=`it\'s "x"`\n', /shell would misread the line of "A"/],
  ["--to env --resolve", { ".env": "A='${X}'\nB=${A}${T_SET}\n" }, "A='${X}'\nB='${X}on'\n"],
  ["--to env", ESCAPES, "S_LIVE=\"${T_NO:?}\"\nS_TEXT='${X}'\n"],
  ["--to sh", ESCAPES, "export S_LIVE='${T_NO:?}'\nexport S_TEXT='${X}'\n"],
  ["--to yaml", ESCAPES, "S:\n  live: ${T_NO:?}\n  text: $${X}\n"],
  ["--to yaml", LITERAL, "a: $${X}\n"],
  ["--to yaml --raw", LITERAL, "a: ${X}\n"],
  ["--to yaml", { "a.service": "[S]\nA=${X}\n" }, "S:\n  A: $${X}\n"],
  ["--to yaml --parse-var", { "a.ini": "a = %(a)s" }, 'a: "%(a)s"\n'],
  ["--to yaml", { ".env": "H=h\nU=${H}/x" }, "H: h\nU: ${H}/x\n", /\.env:2: "U" refers to .* H.*--resolve/],
  ["--to yaml", { ".env": "H=h\nU='${H}'\nP=${P}:x" }, "H: h\nU: $${H}\nP: ${P}:x\n"],
])("convert %s of %j prints the expected text", async (line, files, stdout, message = /^$/) => {
  expect(await convert(line, files)).toMatchObject({
    status: 0,
    stdout,
    stderr: expect.stringMatching(message),
  });
});

test.each([
  ["--to env", { "a.ini": "db_host=1\n[db]\nhost=2" }, /"db.host": "db_host" becomes DB_HOST too/],
  ["--to sh", { "a.ini": "2fa=1" }, /"2fa": a shell's names/],
  ["--to env", { "a.ini": "straße=1" }, /a shell's names/],
  ["--to sh", { ".env": "a-b=1" }, /"a-b": a shell's names/],
  ["--to sh", { "a.json": '{"a": "\\u0000"}' }, /NUL/],
  ["--to env", { "a.json": '{"a": "it\'s $5"}' }, /"A": no spelling.*--to sh/],
])("convert %s of %j is refused", async (line, files, message) => {
  expect(await convert(line, files)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("loadEnv finds the keys again, and strings the lists", async () => {
  const lists = { plain: ["a", "b"], odd: ["a,b", " it's", ""], one: ["[1]"], none: [] };
  const data = { db: { maxConns: "5", "read-only": "no" }, hooks: [{ url: "u" }], lists };
  const { stdout } = await convert("--to env", { "a.json": JSON.stringify(data) });
  const old = { db: { maxConns: 0, "read-only": 0 }, hooks: [{ url: 0 }] };
  const config = new Config({ env: parse(stdout) }).loadData(old).loadEnv("");
  expect(config.data()).toMatchObject({ db: data.db, hooks: data.hooks });
  for (const [name, items] of Object.entries(lists)) expect(config.strings(["lists", name])).toEqual(items);
});

const unit = fc.constantFrom(..."a \t\n\r#\"'`\\$=n~!;*é\u2028", "${A}", "$${A}", "$(echo)");
const values = fc.sample(fc.string({ unit, maxLength: 5 }), RUNS);
const named = (texts) => Object.fromEntries(texts.map((text, index) => [`K${index}`, text]));
const escaped = (data) => ({ "a.json": JSON.stringify(data).replaceAll("${A}", () => "$${A}") });

posix("a shell reads back any value from --to sh", async () => {
  const data = named(values);
  const { stdout } = await convert("--to sh", escaped(data));
  expect(throughShell(stdout, Object.keys(data))).toEqual(data);
});

posix("a shell, dotenv and the library read back what --to env does not refuse", async () => {
  const isHard = (text) => /['\r\u2028]|\\$/.test(text);
  const batches = [
    values.filter((text) => !isHard(text)),
    ...values
      .filter(isHard)
      .slice(0, 12)
      .map((text) => [text, "'", '"']),
  ];
  const refused = [];
  for (const data of batches.map(named)) {
    const { stdout, stderr } = await convert("--to env", escaped(data));
    refused.push(/"K0": no spelling/.test(stderr));
    if (refused.at(-1)) continue;
    const own = new Config({ env: {}, onWarning() {} }).loadSources("env", stdout).data();
    expect([parse(stdout), throughShell(stdout, Object.keys(data)), own]).toEqual([data, data, data]);
  }
  expect(refused[0]).toBe(false);
  expect(refused.slice(1)).toContain(false);
});

test("--out follows the target's dialect, where an escape would be text", async () => {
  const { path, stderr } = await convert("--out b.service", ESCAPES);
  expect([path.read("b.service"), stderr]).toEqual([expect.stringMatching(/^text ?= ?\$\{X\}$/m), ""]);
});

posix.each([
  ["--out b.json", "password = x", true],
  ["--out b.sh", "url = postgres://me:pw@host/db", true],
  ["--out b.env --resolve", "a = ${T_TOKEN|x}", true],
  ["--out b.json", "a = ${T_NO:?}", false],
])("%s of %j makes the file private only if it has a secret", async (line, text, isPrivate) => {
  const { path } = await convert(line, { "a.ini": text });
  const mode = (name) => statSync(path(name)).mode & 0o777;
  expect(mode(line.split(" ")[1])).toBe(isPrivate ? 0o600 : mode("a.ini"));
});

posix("--out on a full disk leaves the old file", async () => {
  const text = `a = ${"x".repeat(1e5)}\n`;
  const path = folder({ "a.ini": text });
  const command = [process.execPath, COMMAND, "convert", "a.ini", "--out", "a.ini"];
  const { stderr } = await start("sh", ["-c", 'ulimit -f 1; exec "$@"', "sh", ...command], { cwd: path() })
    .done;
  expect([stderr, path.read("a.ini"), readdirSync(path())]).toEqual([
    expect.stringMatching(/too large/),
    text,
    ["a.ini"],
  ]);
});

posix("--out takes a device", async () => {
  const path = folder({ "a.ini": "a = 1" });
  const command = [process.execPath, COMMAND, "convert", "a.ini", "--to", "env", "--out", "/dev/stdout"];
  const { stdout } = await start("sh", ["-c", '"$@" | cat', "sh", ...command], { cwd: path() }).done;
  expect(stdout).toBe("A=1\n");
});
