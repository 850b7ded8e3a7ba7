import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { folder, has, root, start } from "../../../testdata/sandbox.js";

// CI runs these again with INI_COMMAND set to each installed command.
const COMMAND = process.env.INI_COMMAND ?? `${root}packages/cli/bin/ini.js`;
const FILES = {
  "app.ini":
    "; app\nhome = ${T_NO|/h}\nt[] = a\nt[] = b\n[db]\nport = 1 ; c\npassword = hunter2\nurl = %(port)s\n",
  "over.yaml": "db:\n  port: 9007199254740993\n",
  "bad.ini": "ok = 1\n  [oops\npassword hunter2\n[x\n",
  ".env": "T_A=1\n",
  ".env.test": "T_A=2\n",
};

function ini(args, { files = FILES, ...options } = {}) {
  const path = folder(files);
  return { path, ...start(process.execPath, [COMMAND, ...args], { cwd: path(), ...options }) };
}
const words = (line) => line.split(" ").filter(Boolean);

test.each([
  ["get app.ini db.port", "1\n"],
  ["get app.ini home", "/h\n"],
  ["get app.ini home --raw", "${T_NO|/h}\n"],
  ["get app.ini t", "a\nb\n"],
  ["get app.ini DB.URL --ignore-case --parse-var --json", '"1"\n'],
  ["get over.yaml db", '{\n  "port": 9007199254740993\n}\n'],
  ["get .env T_A", "1\n"],
  ["get - a --format toml", "5\n", "a = 5"],
  ["get - s.a --dialect mysql", "true\n", "[s]\na"],
  ["set - a 2", "; c\na=2\n!include x\n", "; c\na=1\n!include x\n"],
  ["list app.ini", 'home=/h\nt=["a","b"]\ndb.port=1\ndb.password=***\ndb.url=%(port)s\n'],
  ["list - --reveal --json", '{\n  "token": "x"\n}\n', "token = x"],
  [
    "list - over.yaml --origin",
    "db.port=9007199254740993\tover.yaml:2\n  overrode 1\t<stdin>:2\n",
    "[db]\nport = 1",
  ],
  ["convert - over.yaml --to toml", 'a = "${T_NO|x}"\n\n[db]\nport = 9007199254740993\n', "a = ${T_NO|x}"],
  ["convert - --to yaml --resolve", "a: x\n", "a = ${T_NO|x}"],
  ["check app.ini over.yaml .env", ""],
  ["--version", "0.2.0\n"],
])("ini %s prints the expected output", async (line, stdout, input) => {
  expect(await ini(words(line), { input }).done).toMatchObject({ status: 0, stdout, stderr: "" });
});

test.each([
  ["get app.ini db.prot", 1, /did you mean "db.port"/],
  ["get none.ini a", 1, /none.ini: cannot read: no such file/],
  ["del app.ini none", 1, /is not set/],
  ["set app.ini db x", 1, /is a section/],
  ["set bad.ini a 1", 1, /bad.ini:3:1/],
  ["convert app.ini --to properties", 1, /cannot write "t"/],
  ["run -- no-such-program", 127, /command not found/],
  ["", 2, /no command/],
  ["frob", 2, /unknown command/],
  ["get app.ini", 2, /usage: ini get FILE KEY/],
  ["get app.ini a --to x", 2, /--to/],
  ["get app.ini a --dialect x", 2, /unknown dialect/],
  ["get app.ini a --format x", 2, /unknown format/],
  ["convert app.ini", 2, /--to/],
])("ini %s exits with %i", async (line, status, message) => {
  const result = await ini(words(line)).done;
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
  expect(result.stderr).not.toMatch(/^\s+at |hunter2/m);
});

test.each([
  ["set app.ini db.port -5", "app.ini", FILES["app.ini"].replace("= 1", "= -5")],
  ["del app.ini db", "app.ini", FILES["app.ini"].split("[db]")[0]],
  ["set new.ini s.a ${HOME}", "new.ini", "[s]\na = $${HOME}\n"],
  ["set new.ini a ${HOME} --raw", "new.ini", "a = ${HOME}\n"],
  ["convert over.yaml --out o.hcl", "o.hcl", "db {\n  port = 9007199254740993\n}\n"],
])("ini %s writes its file", async (line, name, content) => {
  const { path, done } = ini(words(line));
  expect([(await done).stderr, path.read(name)]).toEqual(["", content]);
});

test("a .env file reads as it does through the libraries", async () => {
  const files = { ".env": "export H=h\nU=${H}/x\nP='a${b}c'\nROOM=b#12" };
  const { stdout, stderr } = await ini(words("list .env"), { files }).done;
  expect([stdout, stderr]).toEqual(["H=h\nU=h/x\nP=a${b}c\nROOM=b\n", expect.stringContaining(" .env:4: ")]);
});

test("set needs no included file to exist", async () => {
  const { path, done } = ini(words("set my.cnf s.a 2"), {
    files: { "my.cnf": "[s]\na=1\n!includedir /no/such\n" },
  });
  expect([(await done).stderr, path.read("my.cnf")]).toEqual(["", "[s]\na=2\n!includedir /no/such\n"]);
});

test.skipIf(!has("git"))("git reads what set writes", async () => {
  const value = ' !f() { echo "a;b" \\ #c; }\n';
  const { path, done } = ini(["set", ".gitconfig", "alias.Sub.myKey", value]);
  await done;
  expect(String(execFileSync("git", ["config", "-f", path(".gitconfig"), "alias.Sub.myKey"]))).toBe(
    `${value}\n`,
  );
});

test("check shows every error in every file", async () => {
  const files = { "a.ini": "[ok]\n  [oops\n", "b.json": "{,}" };
  const { status, stderr } = await ini(words("check a.ini b.json"), { files }).done;
  expect([status, stderr]).toEqual([
    1,
    'a.ini:2:3: expected "]" to close the section header\n    [oops\n    ^\nb.json:1:2: not valid JSON: expected a value\n  {,}\n   ^\n',
  ]);
  const { stdout } = await ini(words("check a.ini --json"), { files }).done;
  expect(JSON.parse(stdout)).toEqual([{ file: "a.ini", line: 2, column: 3, message: expect.any(String) }]);
});

test.each(["--help", "set --help"])("%s has examples", async (line) => {
  expect((await ini(words(line)).done).stdout).toMatch(/Examples:\n.*ini set php.ini/s);
});

test("a closed pipe is quiet", async () => {
  const { child, done } = ini(words("list -"), {
    input: Array.from({ length: 50_000 }, (_, n) => `k${n} = v`).join("\n"),
  });
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await done).toMatchObject({ status: 0, stderr: "" });
});

test.skipIf(!has("script") || process.platform !== "linux")(
  "colour is for terminals without NO_COLOR",
  async () => {
    const onTerminal = async (NO_COLOR) =>
      (
        await start("script", ["-qc", `"${process.execPath}" "${COMMAND}" frob`, "/dev/null"], {
          env: { ...process.env, TERM: "xterm", NO_COLOR },
        }).done
      ).stdout;
    expect([await onTerminal(""), await onTerminal("1")].map((text) => text.includes("\x1b[31m"))).toEqual([
      true,
      false,
    ]);
  },
);

describe("run", () => {
  const script = (code) => ["--", process.execPath, "-e", code];

  test.each([
    ["", "1"],
    ["--env .env*", "2"],
    ["--env .env* --mode production", "1"],
    ["--env -", "3"],
  ])(
    "with the flags %j, loads the files, uses no shell, and passes on the exit status",
    async (flags, value) => {
      const args = [
        "run",
        ...words(flags),
        ...script("console.log(process.env.T_A, process.argv[1]); process.exitCode = 7"),
        "$T_A;",
      ];
      expect(await ini(args, { input: "T_A=3" }).done).toMatchObject({
        status: 7,
        stdout: `${value} $T_A;\n`,
      });
    },
  );

  test.skipIf(!process.getuid).each([
    ["handles it", 'process.on("SIGTERM", () => process.exit(9));', { status: 9 }],
    ["does not handle it", "", { signal: "SIGTERM" }],
  ])("forwards a signal to a command that %s", async (_name, handler, ending) => {
    const { child, output, done } = ini([
      "run",
      ...script(`${handler} console.log("on"); setTimeout(() => {}, 30000)`),
    ]);
    await expect.poll(() => output.stdout).toBe("on\n");
    child.kill("SIGTERM");
    expect(await done).toMatchObject(ending);
  });

  test.skipIf(!process.getuid || !has("python3")).each([
    ["Ctrl-C", "key"],
    ["a SIGINT for ini alone", "kill"],
    ["each of several interrupts", "key kill key"],
  ])("at a terminal, %s reaches the command once", async (_name, steps) => {
    const terminal = `
import os, pty, signal, sys, time
pid, fd = pty.fork()
if pid == 0: os.execv(sys.argv[2], sys.argv[2:])
def until(word):
    text = b""
    while word not in text: text += os.read(fd, 999)
    sys.stdout.write(text.decode())
until(b"ready")
for step in sys.argv[1].split():
    os.write(fd, b"\\x03") if step == "key" else os.kill(pid, signal.SIGINT)
    until(b"interrupted")
    time.sleep(0.3)
os.kill(pid, signal.SIGTERM)
until(b"ended")`;
    const code = `process.on("SIGINT", () => console.log("interrupted"));
      process.on("SIGTERM", () => { console.log("ended"); process.exit(); });
      console.log("ready"); setTimeout(() => {}, 30000)`;
    const args = ["-c", terminal, steps, process.execPath, COMMAND, "run", ...script(code)];
    const { stdout } = await start("python3", args, { cwd: folder()() }).done;
    expect(stdout.match(/interrupted|ended/g)).toEqual([...words(steps).map(() => "interrupted"), "ended"]);
  });
});
