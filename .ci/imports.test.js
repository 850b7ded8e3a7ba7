import { expect, test } from "vitest";
import { folder, start } from "../testdata/sandbox.js";

test.each([
  [
    {
      "parser/src/common/a.ts": 'import type { B } from "./b.js";',
      "parser/src/common/b.ts": 'export * from "./a.js";',
    },
    /a cycle/,
  ],
  [
    { "parser/src/common/a.ts": 'import type { P } from "@ini/parser";', "parser/src/index.ts": "" },
    /above it/,
  ],
  [{ "config/src/store/a.ts": 'import("../formats/b.js");', "config/src/formats/b.ts": "" }, /must not know/],
  [{ "config/src/read/a.ts": "node.merged.value" }, /private to the store/],
  [
    { "config/src/read/a.ts": 'import "../store/merge.js";', "config/src/store/merge.ts": "" },
    /private to the store/,
  ],
  [{ "config/src/utils.ts": "" }, /no place/],
])("the check of imports refuses %j", async (files, message) => {
  const tsconfig = { compilerOptions: { paths: { "@ini/parser": ["./parser/src/index.ts"] } } };
  const path = folder({ ...files, "tsconfig.json": JSON.stringify(tsconfig) });
  const { status, stderr } = await start(process.execPath, [".ci/imports.js", path()]).done;
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});
