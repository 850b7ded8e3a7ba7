// Every `ts` block of the manual is type-checked and run, and each `expression; // => value` in it is asserted.
// A block marked `ts no-run` needs a server, and is only type-checked.
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { compile, folder, root, start } from "../testdata/sandbox.js";

const pages = [
  "README.md",
  ...["parser", "config", "dotenv", "cli"].map((name) => `packages/${name}/README.md`),
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
].map((name) => ({ name, text: readFileSync(join(root, name), "utf8") }));

test("the code samples compile, and give what they say", async () => {
  const path = folder();
  symlinkSync(join(root, "node_modules"), path("node_modules"), "junction");
  const samples = pages.flatMap(({ name, text }) =>
    Array.from(text.matchAll(/^```ts( no-run)?\n(.*?)^```/gms), ([, isOnlyChecked, code], index) => {
      const dir = `${name.replace(/\W/g, "-")}-${index}`;
      const asserted = code.replace(/^(.+);\s+\/\/ => (.+)$/gm, "assert.deepEqual($1, $2);");
      path.write(`${dir}/sample.mts`, `import assert from "node:assert/strict";\n${asserted}`);
      cpSync(join(root, "testdata"), path(`${dir}/testdata`), { recursive: true });
      return { dir, isOnlyChecked };
    }),
  );
  expect(await compile(samples.map(({ dir }) => path(`${dir}/sample.mts`)))).toBe("");
  for (const { dir } of samples.filter(({ isOnlyChecked }) => !isOnlyChecked)) {
    const { status, stderr } = await start(process.execPath, ["sample.mjs"], { cwd: path(dir), env: {} })
      .done;
    expect({ dir, status, stderr }).toEqual({ dir, status: 0, stderr: "" });
  }
});

test("links lead somewhere", () => {
  const links = pages.flatMap(({ name, text }) =>
    Array.from(text.matchAll(/\]\(([\w./-]+\.(?:md|js))[)#]/g), ([, link]) =>
      join(root, dirname(name), link),
    ),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(links.filter((link) => !existsSync(link))).toEqual([]);
});
