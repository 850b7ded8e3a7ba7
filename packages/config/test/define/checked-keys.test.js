import { readdirSync, symlinkSync } from "node:fs";
import ts from "typescript54";
import { describe, expect, test } from "vitest";
import { folder, root, start } from "../../../../testdata/sandbox.js";

const COMMAND = process.env.INI_COMMAND ?? `${root}packages/cli/bin/ini.js`;
const ODD = ['a"b', "a\\b", "a\nb", "a\u2028b", `\`\${x}`, "*/ }", "é😀"];
const DATA = {
  db: { port: 1, password: "hunter2" },
  servers: [{ name: "hunter2", ports: [1] }],
  "example.com": { ttl: 1 },
  ...Object.fromEntries(ODD.map((name) => [name, [1]])),
};

const SETTINGS = `import { Config, type Settings } from "@ini/config";
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<A>(): <B>(value: B, ...same: Same<A, B> extends true ? [] : [never]) => void;
type Json = string | Json[] | { [name: string]: Json };
interface Tree { name: string; children: Tree[] }
declare const s: Settings<{
  db: { port: number }; tls?: { cert: string }; hosts: string[]; pair: [string, number]; on: boolean;
  pools: Record<string, { size: number }>; labels: Record<string, string>; "a.b": { c: Date }; url: URL;
  store: { kind: "disk"; dir: string } | { kind: "memory" }; tree: Tree; json: Json; rest: unknown;
}>;
is<number>()(s.get("db.port"));
is<boolean>()(s.get("on"));
is<string | undefined>()(s.get("tls.cert"));
is<readonly string[]>()(s.get("hosts"));
is<string | undefined>()(s.get("hosts.0"));
is<number>()(s.get("pair.1"));
is<number | undefined>()(s.get("pools.main.size"));
is<string | undefined>()(s.get("labels.app.io"));
is<Date>()(s.get("a.b.c"));
is<URL>()(s.current.url);
is<"disk" | "memory">()(s.get("store.kind"));
is<string | undefined>()(s.get("store.dir"));
is<string | undefined>()(s.get("tree.children.0.children.1.name"));
is<unknown>()(s.get("rest.x"));
is<number>()(new Config().define({ port: 1 }).get("port"));
s.get("json.a.0");
s.onChange("db.port", (next) => is<number>()(next));
s.onChange((next) => is<number>()(next.db.port));
${refused('s.get("pools.main.sise")', 's.get("pair.2")', 's.get("url.href")', 's.onChange("db.prot", () => {})', "s.current.db.port = 1", 's.current.hosts.push("")')}`;

const GLOBAL = `import ini, { Config, int, loadFiles } from "@ini/config";
const plain: Config = ini;
declare const text: string;
const port: number = ini.int("db.port") + int("db.port") + int("other", 1) + int(text) + int(["x", 0]);
ini.int("servers.3.ports.0"); ini.int("example.com.ttl"); ini.get("db"); ini.stringMap("servers.0");
ini.mapStruct("db", { port }).port; ini.mapStruct("", {}); ini.define("db", { port }).get("port");
const untyped: (key: string) => number = int; ini.date("db.port"); ini.date("other", new Date());
ini.exists("other"); ini.set("other", 1); ini.get("other", 1); new Config().int("other");
${ODD.map((name) => `ini.ints(${JSON.stringify(name)}); ini.int(${JSON.stringify(`${name}.0`)});`).join("\n")}
`;
const SLIPS = [
  'ini.int("db.prot")',
  'int("db.prot")',
  'ini.int("db")',
  'ini.mustInt("servers.0.nmae")',
  'ini.loadFiles("a").int("db.prot")',
  'loadFiles("a").get("db.prot")',
  'ini.mapStruct("bd", {})',
];

function refused(...lines) {
  return lines.map((line) => `// @ts-expect-error\n${line};\n`).join("");
}

async function withKeys(files) {
  const path = folder({ "app.json": JSON.stringify(DATA) });
  const { stdout } = await start(process.execPath, [COMMAND, "types", path("app.json")]).done;
  expect(stdout).not.toContain("hunter2");
  return { ...files, "keys.d.ts": stdout };
}

describe.each(["typescript", "typescript54"])("%s", (compiler) => {
  async function complaints(files, { type = "module", skipLibCheck = true, more = [] } = {}) {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      module: "nodenext",
      target: "es2022",
      skipLibCheck,
    };
    const path = folder({
      ...files,
      "package.json": JSON.stringify({ type }),
      "tsconfig.json": JSON.stringify({
        compilerOptions: { ...compilerOptions, lib: ["es2022"], types: ["node"] },
        files: [...Object.keys(files), ...more],
      }),
    });
    symlinkSync(`${root}node_modules`, path("node_modules"), "junction");
    const tsc = `${root}node_modules/${compiler}/bin/tsc`;
    const { stdout, stderr } = await start(process.execPath, [tsc], { cwd: path() }).done;
    return stdout + stderr;
  }

  test("settings are typed, keys are free without the file, and every public entry compiles", async () => {
    const more = ["parser", "config", "dotenv"].flatMap((name) =>
      readdirSync(`${root}packages/${name}/dist`)
        .filter((file) => file.endsWith(".d.ts") && file !== "internal.d.ts")
        .map((file) => `${root}packages/${name}/dist/${file}`),
    );
    const files = {
      "settings.ts": SETTINGS,
      "global.ts": GLOBAL + [...SLIPS, "<Name extends string>(name: Name) => int(name)"].join(";\n"),
    };
    expect(await complaints(files, { skipLibCheck: false, more })).toBe("");
  });

  test.each(["module", "commonjs"])("a wrong key gives one short error in a %s project", async (type) => {
    const files = await withKeys({
      "global.ts": GLOBAL + refused(...SLIPS),
      "slip.ts": 'import ini from "@ini/config";\nini.int("db.prot");\nini.define({ a: 1 }).get("b");',
    });
    expect((await complaints(files, { type })).trim().split(/\r?\n/)).toEqual([
      expect.stringMatching(/^slip.ts\(2,.{0,110}'UnknownKey<"db.prot">'\.$/),
      expect.stringMatching(/^slip.ts\(3,.{0,110}'UnknownKey<"b">'\.$/),
    ]);
  });
});

test("an editor completes paths and keys", async () => {
  const code = `import ini, { int } from "@ini/config";
const s = ini.define({ port: 1, db: { host: "", user: "" } });
s.get(""); s.get("db."); ini.int(""); int("db.p");`;
  const path = folder(await withKeys({ "main.ts": code }));
  symlinkSync(`${root}node_modules`, path("node_modules"), "junction");
  const editor = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, types: [] }),
    getScriptFileNames: () => [path("main.ts"), path("keys.d.ts")],
    getScriptVersion: () => "1",
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file) ?? ""),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const after = (text) =>
    editor
      .getCompletionsAtPosition(path("main.ts"), code.indexOf(text) + text.length)
      ?.entries.map(({ name }) => name);
  expect(after('s.get("')).toEqual(expect.arrayContaining(["port", "db"]));
  expect(after('s.get("db.')).toEqual(expect.arrayContaining(["db.host", "db.user"]));
  expect(after('ini.int("')).toEqual(expect.arrayContaining(["db.port", "example.com.ttl"]));
  expect(after('int("db.p')).toEqual(expect.arrayContaining(["db.port", "db.password"]));
});
