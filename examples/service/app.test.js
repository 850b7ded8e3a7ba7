import ini from "@ini/config";
import { afterEach, expect, test, vi } from "vitest";

vi.stubEnv("NODE_ENV", "development");
vi.stubEnv("SECRETS_DIR", "no-secrets-in-tests");
const { answer } = await import("./app.js");
const request = { authorization: "Bearer development-only" };

afterEach(() => ini.revert());

test("it shouts while the feature is on", () => {
  ini.set("features.shout", true);
  expect(answer(request).body).toBe("HELLO");
  ini.revert("features.shout");
  expect(answer(request).body).toBe("Hello");
});

test("it refuses a body over the limit", () => {
  ini.set("server.max_body", "1K");
  expect(answer({ ...request, "content-length": "1025" }).status).toBe(413);
});
