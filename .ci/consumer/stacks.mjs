// Every frame of ours in a stack trace names an installed file, and the line of that file has the frame's code.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import * as imported from "@ini/config";

Error.stackTraceLimit = Infinity;
for (const { Config } of [imported, createRequire(import.meta.url)("@ini/config")]) {
  let stack;
  const include = () => {
    stack = new Error().stack;
    return "";
  };
  new Config({ dialect: "mysql", include }).loadStrings("!include other.cnf\n");
  const frames = [...stack.matchAll(/([^\s(]*@ini[^\s:]*):(\d+):(\d+)/g)];
  assert.deepEqual(
    [...new Set(frames.map(([, file]) => file))].sort(),
    ["config/dist/index.cjs", "parser/dist/internal.cjs"].map((file) =>
      join(import.meta.dirname, "node_modules/@ini", file),
    ),
  );
  const [, file, line, column] = frames[0];
  assert.match(
    readFileSync(file, "utf8")
      .split("\n")
      [line - 1].slice(column - 1),
    /^include\b|^\(/,
  );
}
console.log("ok");
