import { expect, test } from "vitest";
import { compile } from "../setup.js";

test("the type of current follows from the settings", async () => {
  expect(await compile(["packages/config/test/bind/setting-types.ts"], "--noEmit")).toBe("");
});
