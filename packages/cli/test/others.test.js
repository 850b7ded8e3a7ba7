import { execFileSync, spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { ini, onFile } from "./command.js";

const TEMPLATE = "Description: a\nBucket: !Ref Name\nArn: !Join\n  - x\n  - !Sub ${AWS::Region}\n";
const RAILS = "default: &default\n  pool: 5\ndev:\n  <<: *default\ntest:\n  <<: *default\n  pool: 1\n";
const COMPOSE = "a:\n  pw: ${T_PW:?needed}\n  image: x\n";
const SOPS = "a: ENC[AES256_GCM,data:x,type:str]\nsops:\n  mac: ENC[AES256_GCM,data:y,type:str]\n";
const DOTENVX = 'DOTENV_PUBLIC_KEY="03ab"\nA="encrypted:BB=="\n';
const quiet = /^$/;

test.each([
  ["set compose.yaml a.image y2", COMPOSE, COMPOSE.replace(": x", ": y2"), quiet],
  ["set app.yaml a.image y2", COMPOSE, COMPOSE.replace(": x", ": y2"), quiet],
  ["set app.yaml a.pw new", COMPOSE, COMPOSE.replace("${T_PW:?needed}", "new"), quiet],
  ["set app.ini port 80", "port = ${T_PORT|80}\n", "port = 80\n", quiet],
  ["set package.json s ${PORT:-3000}", '{"s": "a"}', '{"s": "${PORT:-3000}"}', quiet],
  ["set .github/workflows/ci.yml s ${A}", "s: a\n", "s: ${A}\n", quiet],
  ["set application.yml s ${A}", "spring: {}\ns: a\n", "spring: {}\ns: ${A}\n", quiet],
  ["set app.json s ${A}", '{"s": "a"}', '{"s": "$${A}"}', /to stay text/],
  [
    "set Pipfile packages.requests *",
    '[packages]\nflask = "*"\n',
    '[packages]\nflask = "*"\nrequests = "*"\n',
    quiet,
  ],
  ["set db.yml.example a 2", "a: 1\n", "a: 2\n", quiet],
  ["set .shoprc a 2", '{"a": 1, "b": "c=d"}', '{"a": 2, "b": "c=d"}', /looks like JSON.*--format json/],
  ["set ci.yml python-version 3.10", "python-version: 3.9\n", 'python-version: "3.10"\n', quiet],
  ["set ci.yml go-version 1.22.1", "go-version: 1.21\n", "go-version: 1.22.1\n", quiet],
  ["set ci.yml python 3.10", "python: 3.9\n", "python: 3.10\n", /3.10 is the number 3.1/],
  ["set a.toml deps.tokio 1.4", '[deps]\nserde = "1.0"\n', '[deps]\nserde = "1.0"\ntokio = "1.4"\n', quiet],
  ["set a.yaml labels.v 2", "labels:\n  app: web\n", 'labels:\n  app: web\n  v: "2"\n', quiet],
  ["set a.yaml annotations.on true", "", 'annotations:\n  "on": "true"\n', quiet],
  ["set a.yaml db.port 2", "db:\n  host: web\n", "db:\n  host: web\n  port: 2\n", quiet],
  ["set t.yaml Description b", TEMPLATE, TEMPLATE.replace(": a", ": b"), quiet],
  ["set t.yaml Arn.0 z", TEMPLATE, TEMPLATE.replace("- x", "- z"), quiet],
  [
    "set t.yaml Bucket Name",
    TEMPLATE,
    TEMPLATE.replace("!Ref ", ""),
    /t.yaml:2: "Bucket" has the tag !Ref, which goes/,
  ],
  ["del t.yaml Bucket", TEMPLATE, TEMPLATE.replace("Bucket: !Ref Name\n", ""), quiet],
  ["set d.yml default.pool 9", RAILS, RAILS.replace("5", "9"), /now: "dev.pool"\n/],
  ["set d.yml default.host h", RAILS, RAILS.replace("5\n", "5\n  host: h\n"), /"dev.host", "test.host"/],
  ["del d.yml default.pool", RAILS, RAILS.replace("\n  pool: 5", " {}"), /"dev.pool"/],
  ["set d.yml dev.pool 2", RAILS, RAILS.replace("test:", "  pool: 2\ntest:"), quiet],
  ["del d.yml test.pool", RAILS, RAILS.replace("  pool: 1\n", ""), /"test.pool"/],
  ["set x.lock b z", 'a = "x"\n', 'a = "x"\nb = z\n', /if it is TOML/],
  [
    "del wg0.conf Peer.AllowedIPs --value b",
    "[Peer]\nAllowedIPs = a, b\nAllowedIPs = c\n",
    "[Peer]\nAllowedIPs = a\nAllowedIPs = c\n",
    quiet,
  ],
  ["set .lintrc a.b 2", "a:\n  b: 1\n", "a:\n  b: 2\n", /looks like YAML/],
  ["set d.yml a 2", "a: &a 1\nl: [*a]\n", "a: &a 2\nl: [*a]\n", /"l.0"/],
  ["set .env A encrypted:CC==", DOTENVX, DOTENVX.replace("BB", "CC"), /encrypted by dotenvx/],
])("ini %s writes the expected text", async (line, before, after, message) => {
  expect(await onFile(line, before)).toMatchObject({
    status: 0,
    after,
    stderr: expect.stringMatching(message),
  });
});

test.each([
  ["get .vscode/settings.json a", '{"a": "${workspaceFolder}/x"}', "${workspaceFolder}/x\n"],
  ["get t.yaml Description", TEMPLATE, "a\n"],
  ["get k.yaml a", "apiVersion: v1\nkind: ConfigMap\na: ${HOME}\n", "${HOME}\n"],
  ["list t.yaml", "a: !Ref b\npassword: !hunter2\n", "a=!Ref b\npassword=***\n"],
  ["check t.yaml", TEMPLATE, ""],
  ["convert compose.yaml --to json", "a: ${B}\n", '{\n  "a": "${B}"\n}\n'],
])("ini %s prints the expected output", async (line, text, stdout) => {
  expect(await onFile(line, text)).toMatchObject({ status: 0, stderr: "", stdout });
});

test.each([
  ["get t.yaml Bucket", TEMPLATE, 't.yaml:2: "Bucket" has the tag !Ref'],
  ["get t.yaml Arn", TEMPLATE, "the tag !Join"],
  ["get t.yaml b.c", "a: &a {c: !Ref x}\nb: {<<: *a}\n", "the tag !Ref"],
  ["convert t.yaml --to json", TEMPLATE, "the tag !Ref"],
  ["del d.yml default", RAILS, "the alias *default repeats it"],
  ["set s.yaml b x", SOPS, "sops set"],
  ["del s.yaml a", SOPS, "sops set"],
  ["set .env B x", DOTENVX, "dotenvx set"],
  ["set config.js a 1", "module.exports = { a: 2 };\n", "looks like JavaScript"],
  ["get config.js a", "module.exports = { a: 2 };\n", "looks like JavaScript"],
  ["get shoprc a", "a: 1\n[s]\n", "pass --format yaml"],
  ["set .envrc A 2", "export A=1\n", "--format env"],
  ["set shoprc a b", 'l = ["x"]\n', "--format toml, or else --format ini"],
])("ini %s is refused", async (line, text, message) => {
  expect(await onFile(line, text)).toMatchObject({
    status: 1,
    after: text,
    stderr: expect.stringContaining(message),
  });
});

test("merge carries placeholders into another program's file as they are written", async () => {
  const { path } = await ini("merge compose.yaml more.yaml", {
    "compose.yaml": "",
    "more.yaml": "z: ${A} $${B}\n",
  });
  expect(path.read("compose.yaml")).toBe("z: ${A} $${B}\n");
});

const hasBotocore = spawnSync("/usr/bin/python3", ["-c", "import botocore"]).status === 0;

test.skipIf(!hasBotocore)("botocore reads the nested values of a converted AWS file", async () => {
  const files = { ".aws/config": "[profile a]\nregion = x\ns3 =\n  max = 2\n  style = path\n" };
  const { stdout, path } = await ini("convert .aws/config --to ini", files);
  path.write("out", stdout);
  const script = "import botocore.configloader as c, json; print(json.dumps(c.raw_config_parse('out')))";
  const read = () => execFileSync("/usr/bin/python3", ["-c", script], { cwd: path(), encoding: "utf8" });
  expect(JSON.parse(read())).toEqual({ "profile a": { region: "x", s3: { max: "2", style: "path" } } });
});

describe("usage", () => {
  test.each([
    ["lsit a", 'did you mean "list"?'],
    ["rm a b", 'did you mean "del"?'],
    ["list a --orgin", "did you mean --origin?"],
    ["list a --config b", "usage: ini list --config MODULE"],
  ])("ini %s is a usage error with a hint", async (line, message) => {
    expect(await ini(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  test("run --expand-args interpolates each argument separately", async () => {
    const command = [
      process.execPath,
      "-p",
      "JSON.stringify(process.argv.slice(1))",
      "$T_A",
      "${T_A}x",
      "\\$T_A",
      "${T_NO:-d}",
    ];
    const { stdout } = await ini(["run", "--expand-args", "--", ...command], { ".env": "T_A='a $b'\n" });
    expect(JSON.parse(stdout)).toEqual(["a $b", "a $bx", "$T_A", "d"]);
  });
});
