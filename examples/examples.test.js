import { expect, test } from "vitest";
import { folder, start } from "../testdata/sandbox.js";

const run = (args, env = {}) => start(process.execPath, args, { env });

test("boot shows what it read, without the secret", async () => {
  const { status, stdout, stderr } = await run(["examples/boot.js"]).done;
  expect([status, stderr]).toEqual([0, ""]);
  for (const part of [
    "age:     50",
    "region:  eu-north",
    "{ key: 'val0', retries: 3 }",
    "test.ini:16",
    "api_token: '***'",
  ]) {
    expect(stdout).toContain(part);
  }
});

test("layers takes each value from the last layer that has it", async () => {
  const { stdout } = await run(["examples/layers.js", "--db.port", "6543"], { APP_DB_MAX_CONNS: "50" }).done;
  expect(stdout.split("\n").slice(0, 5)).toEqual([
    "db.host = localhost  (testdata/test.ini:15)",
    "db.ssl = false  (<data>)",
    "db.port = 6543  (flag:--db.port)",
    "db.pool.idle = 30s  (testdata/defaults.yaml:5)",
    "db.max_conns = 50  (env:APP_DB_MAX_CONNS)",
  ]);
});

test("server follows its file, but not into a broken state", async () => {
  const path = folder({ "app.ini": "message = one" });
  const { output } = run(["examples/server.js", path("app.ini")]);
  await expect.poll(() => output.stdout).toContain("follows");
  const answer = async () => (await fetch(output.stdout.split(" ")[0])).text();
  expect(await answer()).toBe("one\n");
  path.write("app.ini", "message = two");
  await expect.poll(answer).toBe("two\n");
  path.write("app.ini", "mesage = three");
  await expect.poll(() => output.stderr).toContain('did you mean "mesage"');
  expect(await answer()).toBe("two\n");
});
