import { expect, test } from "vitest";
import { folder, node } from "./setup.js";

const SETUP = `
  import { Config } from "@ini/config";
  import dotenv from "@ini/dotenv";
  const config = new Config({ parseVar: true });
  for (const name of ["hcl", "json5", "properties", "toml", "yaml"]) config.addDriver((await import("@ini/config/" + name)).default);
  const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\\n");
  const many = (text) => text.repeat(2e7 / text.length);
  const load = (format, text) => config.loadSources(format, text).data();`;

test("each limit gives a LimitError in a 512 MiB heap", async () => {
  const path = folder({
    ...Object.fromEntries(
      Array.from({ length: 20 }, (_, n) => [`${n}.ini`, `!include ${n + 1}.ini\n`.repeat(2)]),
    ),
    "20.ini": "",
  });
  const bombs = [
    'load("ini", "#".repeat(2 ** 26 + 1))',
    'load("ini", "[" + many("a.") + "a]")',
    'load("ini", many("a.") + "a = 1")',
    'load("ini", "a = " + "${A|".repeat(1e6) + "}".repeat(1e6))',
    'load("ini", "k0 = x\\n" + lines(99, (n) => "k" + (n + 1) + " = " + ("%(k" + n + ")s").repeat(9)))',
    'load("ini", lines(1e4, (n) => "k" + n + " = %(k" + (n + 1) + ")s"))',
    'load("ini", "a = " + "x".repeat(1e6) + "\\n" + lines(1e4, (n) => "k" + n + " = %(a)s"))',
    `config.loadFiles(${JSON.stringify(path("0.ini"))})`,
    'load("json", many("["))',
    'load("json", JSON.stringify({ [many("a.")]: 1 }))',
    'load("json5", many("["))',
    'load("yaml", many("["))',
    'load("yaml", many("- "))',
    'load("yaml", "a0: &a0 [x]\\n" + lines(99, (n) => "a" + (n + 1) + ": &a" + (n + 1) + " [" + ("*a" + n + ",").repeat(9) + "]"))',
    'load("toml", "a = " + many("["))',
    'load("toml", "[" + many("a.") + "a]")',
    'load("properties", many("a.") + "a = 1")',
    'load("hcl", many("a {\\n"))',
    'load("hcl", many("a ") + "{}")',
    'dotenv.parse("A=x\\n" + "A=${A}${A}\\n".repeat(99), { expand: true })',
    ...(process.platform === "win32" ? [] : ['config.loadFiles("/dev/zero")', 'dotenv.load("/dev", "zero")']),
  ];
  const attempts = bombs.map(
    (bomb) =>
      `try { config.clearData(); ${bomb}; console.log("read"); } catch (error) { console.log(error.name); }`,
  );
  const { stdout } = await node(SETUP + attempts.join("\n"), { flags: ["--max-old-space-size=512"] }).done;
  const names = stdout.split("\n");
  expect(bombs.map((bomb, index) => [bomb, names[index]])).toEqual(bombs.map((bomb) => [bomb, "LimitError"]));
});
