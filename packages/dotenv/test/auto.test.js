import { expect, test, vi } from "vitest";
import { folder } from "../../../testdata/sandbox.js";

test("importing auto loads the file that DOTENV_CONFIG_PATH names, with its options", async () => {
  vi.stubEnv("DOTENV_CONFIG_PATH", folder({ "other.env": "AUTO_TEST=file" })("other.env"));
  vi.stubEnv("DOTENV_CONFIG_OVERRIDE", "true");
  vi.stubEnv("AUTO_TEST", "process");
  await import("@ini/dotenv/auto");
  expect(process.env.AUTO_TEST).toBe("file");
});
