import { expect, test } from "vitest";
import { compile } from "./setup.js";

test("results are inferred, and wrong tags do not compile", async () => {
  expect(await compile(["packages/config/test/types.ts"], "--noEmit")).toBe("");
});
