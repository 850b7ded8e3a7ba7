// Test files share a process, so each must leave what is global as it found it.
import ini from "@ini/config";
import dotenv from "@ini/dotenv";
import { afterAll, vi } from "vitest";

afterAll(() => {
  ini.reset();
  dotenv.reset();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});
