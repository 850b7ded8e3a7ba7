// The manual's samples are run, page by page, in a folder that starts with a copy of testdata/.
//
// - A block marked `file=NAME` is written to that folder.
// - A `ts` block is type-checked, and run in a copy of the folder. Each `expression; // => value` in it is asserted.
//   One marked `no-run` needs a server or a framework, and is only type-checked.
// - In a `console` block, each line after `$ ` is run in the folder by a shell, and must print the lines below it.
//   There `...` stands for any text.
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { compile, folder, root, start } from "../testdata/sandbox.js";

const BLOCK = /^```(\w+)(.*)\n([\s\S]*?)^```/gm;

const pages = [
  "README.md",
  ...["parser", "config", "dotenv", "cli"].map((name) => `packages/${name}/README.md`),
  ...readdirSync(join(root, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
].map((name) => ({ name, text: readFileSync(join(root, name), "utf8") }));

async function runSession(session, path) {
  const env = {
    PATH: path("bin") + delimiter + process.env.PATH,
    HOME: path("page"),
    NO_COLOR: "1",
    npm_config_offline: "true",
    npm_config_update_notifier: "false",
  };
  for (const [, command, shown] of session.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const { stdout } = await start("sh", ["-c", `{ ${command}\n} 2>&1`], { cwd: path("page"), env }).done;
    const parts = shown
      .trim()
      .split("...")
      .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
    const expected = parts.length > 1 ? expect.stringMatching(`^${parts.join("[^]*")}$`) : shown.trim();
    expect({ command, output: stdout.trim() }).toEqual({ command, output: expected });
  }
}

test.each(pages.filter(({ text }) => /^```(ts|console)/m.test(text)))(
  "the samples of $name run as shown",
  async ({ text }) => {
    const path = folder({ "package.json": '{ "type": "module" }' });
    symlinkSync(join(root, "node_modules"), path("node_modules"), "junction");
    // The scripts in node_modules/.bin find the command by a relative path.
    symlinkSync(join(root, "packages"), path("packages"), "junction");
    path.write("bin/ini", `#!/bin/sh\nexec "${process.execPath}" "${root}packages/cli/bin/ini.js" "$@"\n`);
    chmodSync(path("bin/ini"), 0o755);
    cpSync(join(root, "testdata"), path("page/testdata"), { recursive: true });
    const samples = [];
    for (const [, language, marks, code] of text.matchAll(BLOCK)) {
      const file = /file=(\S+)/.exec(marks)?.[1];
      if (file) {
        path.write(`page/${file}`, code);
      } else if (language === "console" && process.platform !== "win32") {
        await runSession(code, path);
      } else if (language === "ts") {
        const dir = `sample-${samples.length}`;
        const asserted = code.replace(/^(.+);\s+\/\/ => (.+)$/gm, "assert.deepEqual($1, $2);");
        cpSync(path("page"), path(dir), { recursive: true });
        path.write(`${dir}/sample.mts`, `import assert from "node:assert/strict";\n${asserted}`);
        samples.push({ dir, isRun: !marks.includes("no-run") });
      }
    }
    expect(samples.length > 0 ? await compile(samples.map(({ dir }) => path(`${dir}/sample.mts`))) : "").toBe(
      "",
    );
    for (const { dir } of samples.filter(({ isRun }) => isRun)) {
      const { status, stderr } = await start(process.execPath, ["sample.mjs"], { cwd: path(dir), env: {} })
        .done;
      expect({ dir, status, stderr }).toEqual({ dir, status: 0, stderr: "" });
    }
  },
  120_000,
);

test("every link has a target", () => {
  const anchorsOf = (file) =>
    Array.from(readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = pages.flatMap(({ name, text }) =>
    Array.from(text.replace(BLOCK, "").matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g), ([, target, anchor]) => ({
      page: name,
      file: join(root, target ? join(dirname(name), target) : name),
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(
    links.filter(({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor))),
  ).toEqual([]);
});
