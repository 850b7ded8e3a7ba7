import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { folder, node, root, start } from "../../../testdata/sandbox.js";

/** An installation in which the parser is of another version. */
function mixed() {
  const path = folder();
  for (const name of ["parser", "config", "dotenv", "cli"]) {
    const filter = (file) => !/\/(?:src|test|docs|types|node_modules)$/.test(file);
    cpSync(`${root}packages/${name}`, path(`node_modules/@ini/${name}`), { recursive: true, filter });
  }
  const { version } = JSON.parse(path.read("node_modules/@ini/parser/package.json"));
  for (const file of ["package.json", "dist/internal.cjs"].map(
    (name) => `node_modules/@ini/parser/${name}`,
  )) {
    path.write(file, path.read(file).replaceAll(`"${version}"`, '"9.9.9"'));
  }
  return path;
}

test("packages of different versions are reported", async () => {
  const cwd = mixed()();
  const runs = [
    node('import "@ini/config";', { cwd }),
    node('import "@ini/dotenv";', { cwd }),
    start(process.execPath, ["node_modules/@ini/cli/bin/ini.js", "--help"], { cwd }),
  ];
  for (const { done } of runs) {
    expect(await done).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/needs @ini\/parser .* install all @ini packages of one version/),
    });
  }
});
