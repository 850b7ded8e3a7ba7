import { expect, test } from "vitest";
import { folder, root, start } from "../../../testdata/sandbox.js";

const COMMAND = process.env.INI_COMMAND ?? `${root}packages/cli/bin/ini.js`;

async function ini(line, files, options) {
  const path = folder(files);
  return {
    path,
    ...(await start(process.execPath, [COMMAND, ...line.split(" ")], { cwd: path(), ...options }).done),
  };
}

test.each([
  ["get a.ini nope --default 5", "k = 1\n", "5\n"],
  ["get a.ini k --type bool", "k = on\n", "true\n"],
  ["get a.ini k --type duration", "k = 1m\n", "60000\n"],
  ["get a.ini k --bare-keys", "k\n", "true\n"],
  ["get a.ini k --delimiter :", "k: a=b\n", "a=b\n"],
  ["get a.ini k --duplicates array", "k = 1\nk = 2\n", "1\n2\n"],
  ["convert a.ini --to json --no-subsections", "[a.b]\nk = 1\n", '{\n  "a.b": {\n    "k": "1"\n  }\n}\n'],
  ["get a.ini k --skip-bad-lines", "oops\nk = 1\n", "1\n", /a.ini:1:\d: skipped/],
  ["get a.ini k --type int", "k = x\n", "", /a.ini:1/, 1],
  ["get a.ini k", "k\n", "", /--bare-keys/, 1],
  ["check a.ini", "k = 1\nk = 2\n", "", /drops its repeat/],
  ["check a.ini --strict", "k = 1\nk = 2\n", "", /drops its repeat/, 1],
  ["check a.ini --strict", "k = 1\n", ""],
])(
  "ini %s on %j gives the expected output and status",
  async (line, text, stdout, stderr = /^$/, status = 0) => {
    expect(await ini(line, { "a.ini": text })).toMatchObject({
      stdout,
      stderr: expect.stringMatching(stderr),
      status,
    });
  },
);

test.each([
  ["set a.yaml port 81", "port: 80 # c\n", "port: 81 # c\n"],
  ["set a.yaml tag 2", 'tag: "1"\n', 'tag: "2"\n'],
  ["set a.yaml on no", "on: true\n", "on: false\n"],
  ["set a.yaml port http", "port: 80\n", "port: 80\n", /"port".*--json/],
  ['set a.yaml port "http" --json', "port: 80\n", "port: http\n"],
  ["set a.yaml ports 443 --add", "ports:\n  - 80\n", "ports:\n  - 80\n  - 443\n"],
  ["del a.yaml ports --value 80", "ports:\n  - 80\n  - 443\n", "ports:\n  - 443\n"],
  ["set a.yaml m 0755", "m: 0644\n", "m: 0755\n"],
  ["set a.yaml py 3.10 --add", "py: [3.8, 3.9]\n", "py: [3.8, 3.9, 3.10]\n"],
  ["set a.yaml e false", "e: yes\n", "e: false\n"],
  ["set a.yaml e no", "e: yes\n", "e: no\n"],
  ["set a.yaml e no", "e: x\n", 'e: "no"\n'],
  ["set a.toml d 2025-02-02", "d = 2024-01-01\n", "d = 2025-02-02\n"],
  ["set a.toml l b", 'l = ["a"]\n', 'l = ["b"]\n'],
  ["set a.toml s.f x", 's = "1"\n', 's = "1"\n', /"s" is a value, and would be lost/],
  ["set a.json a 05", '{ "a": 1 }\n', '{ "a": 5 }\n'],
  ["set a.json a ${X}", '{ "a": "" }\n', '{ "a": "$${X}" }\n', /--raw/],
  ["set .env A it's$5", "A=1\n", "A='it's$5'\n", /a shell cannot/],
  ["set a.json n 5", '{ "a": 1 }\n', '{ "a": 1, "n": 5 }\n'],
  ["set a.json n 05", '{ "a": 1 }\n', '{ "a": 1, "n": "05" }\n'],
  ["set a.json n 1.10", '{ "a": 1 }\n', '{ "a": 1, "n": "1.10" }\n'],
  ["set a.json a 9007199254740993", '{ "a": 1 }\n', '{ "a": 9007199254740993 }\n'],
  ["set a.toml s.k [1,2] --json", "[s]\nk = 0 # c\n", "[s]\nk = [1, 2] # c\n"],
  ["set a.properties a.b 2", "# c\na.b: 1\n", "# c\na.b: 2\n"],
])("ini %s leaves the expected text and messages", async (line, before, after, message = /^$/) => {
  const name = line.split(" ")[1];
  const { path, stderr } = await ini(line, { [name]: before });
  expect([path.read(name), stderr]).toEqual([after, expect.stringMatching(message)]);
});

test.each([
  [
    "a.ini",
    "; c\n[db]\nport = 1 ; p\n",
    "b.yaml",
    "db: { port: 2, pw: '${PW}' }",
    "; c\n[db]\nport = 2 ; p\npw = ${PW}\n",
  ],
  ["a.ini", "k = 1\n", ".gitconfig", "[s]\nv = ${X}\n", "k = 1\n\n[s]\nv = $${X}\n"],
  ["a.toml", "a = 1\n", "b.toml", "v = 1.0\nd = 2024-01-01\n", "a = 1\nv = 1.0\nd = 2024-01-01\n"],
  ["a.yaml", "l:\n  - a # A\n  - b # B\n", "b.yaml", "l: [b, c]\nm: 0644", "l:\n  - b # B\n  - c\nm: 0644\n"],
  [".env", "A=1\n", "b.yaml", "a: ${X}\nb: $${Y}\n", "A=${X}\nB=$${Y}\n"],
  [".env", "# c\nDB_PORT=1\n", "b.ini", "[db]\nport = 2\n", "# c\nDB_PORT=2\n"],
  [
    "a.yaml",
    "db:\n  port: 1 # p\n  tag: '1'\n",
    "b.ini",
    "[db]\nport = 2\ntag = 2\n",
    "db:\n  port: 2 # p\n  tag: '2'\n",
  ],
  ["a.yaml", "m:\n  a.b: 1\nl: [1, 2]\n", "b.json", '{"m": {"a.b": 2}, "l": [3]}', "m:\n  a.b: 2\nl: [3]\n"],
])("ini merge updates %s, which has %j, from %s", async (name, before, source, text, after) => {
  const { path, stderr } = await ini(`merge ${name} ${source}`, { [name]: before, [source]: text });
  expect([path.read(name), stderr]).toEqual([after, ""]);
});

test("merge writes nothing if one source is bad", async () => {
  const { path, status } = await ini("merge a.ini b.ini c.ini", {
    "a.ini": "k = 1\n",
    "b.ini": "k = 2",
    "c.ini": "[",
  });
  expect([status, path.read("a.ini")]).toEqual([1, "k = 1\n"]);
});

test("check --schema names each error in the merged files", async () => {
  const files = {
    "a.ini":
      "greeting = hi\n[server]\nhost = h\nport = x\nrequest_timeout = 1s\nmax_body = 1K\n[api]\ntoken = long-enough",
    "b.ini": "[features]\nshout = maybe\n",
    "c.ini": "[server]\nport = 1\n[features]\nshout = no\n",
  };
  const schema = `--schema ${root}examples/service/schema.js`;
  const bad = await ini(`check a.ini b.ini --json ${schema}`, files);
  expect([bad.status, JSON.parse(bad.stdout)]).toMatchObject([
    1,
    [
      { file: "a.ini", line: 4, path: "server.port" },
      { file: "b.ini", line: 2, path: "features.shout" },
    ],
  ]);
  expect(await ini(`check a.ini b.ini c.ini ${schema}`, files)).toMatchObject({ status: 0, stderr: "" });
  expect(await ini("check a.ini --schema none.js", files)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/cannot load the schema/),
  });
});
