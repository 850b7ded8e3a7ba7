import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";

const entry = fileURLToPath(new URL("../../dist/index.cjs", import.meta.url));
const keys = (count, prefix = "k") => Array.from({ length: count }, (_, i) => `${prefix}${i}=1\n`).join("");

/** Loads the first file in a 64 MiB heap, then runs `code`. */
function run(files, code = "") {
  const cwd = mkdtempSync(join(tmpdir(), "heap-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const [first] = Object.keys(files);
  const script = `const config = new (require(${JSON.stringify(entry)}).Config)();
    try { config.loadFiles("${first}"); ${code}; console.log("done") } catch (error) { console.log(String(error)) }`;
  const { stdout } = spawnSync(process.execPath, ["--max-old-space-size=64", "-e", script], { cwd });
  return { output: String(stdout).trim(), text: readFileSync(join(cwd, first), "utf8") };
}

test.each([
  ["a.ini", keys(200_000)],
  ["a.json", `{"a":[${"{},".repeat(200_000)}{}]}`],
])("%s is refused where the heap cannot hold it", (name, text) => {
  expect(run({ [name]: text }).output).toMatch(/^LimitError: a\.\w+: .* MiB .*--max-old-space-size=\d+$/);
});

test("a long string and many comments load", () => {
  expect(run({ "a.json": `{"a":"${"x,".repeat(4e6)}"}` }).output).toBe("done");
  expect(run({ "a.ini": "; a = b, c\n".repeat(500_000) }).output).toBe("done");
});

test("included files count together", () => {
  const parts = Array.from({ length: 40 }, (_, i) => [`${i}.ini`, keys(5000, `p${i}_`)]);
  const main = parts.map(([name]) => `!include ${name}\n`).join("");
  expect(run({ "a.cnf": main, ...Object.fromEntries(parts) }).output).toMatch(/^LimitError: .*to read/);
});

test.each(["save", "writeToFile"])("%s is refused, and leaves the file", (call) => {
  const { output, text } = run({ "a.ini": keys(60_000) }, `config.set("b", 1).${call}("a.ini")`);
  expect(output).toMatch(/^LimitError: a\.ini: .*to write/);
  expect(text).toBe(keys(60_000));
});
