import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, statSync, utimesSync } from "node:fs";
import { updateFile } from "@ini/config/internal";
import { describe, expect, test } from "vitest";
import { folder, fresh, node, start } from "../setup.js";

const isRoot = process.getuid?.() === 0;
const mayMount = spawnSync("unshare", ["-m", "mount", "--bind", "/dev/null", "/dev/null"]).status === 0;

/** A program that adds lines to a file. It loads its code first, which another user may not be able to read. */
const appender = (file, { user = 0, lines = ["b = 2\n"], before = "" } = {}) => `
  import { updateFile } from "@ini/config/internal";
  import { Config } from "@ini/config";
  new Config().set("a", 1).dump();
  if (${user}) { process.setgroups([]); process.setgid(${user}); process.setuid(${user}); }
  for (const line of ${JSON.stringify(lines)}) {
    updateFile(${JSON.stringify(file)}, { warn: console.log }, (present) => {
      ${before}
      return { bytes: Buffer.concat([present, Buffer.from(line)]), holdsSecret: false };
    });
  }`;

function shared(folderMode) {
  const path = folder({ "app.ini": "a = 1\n" });
  chmodSync(path(), folderMode);
  chmodSync(path("app.ini"), 0o666);
  return path;
}

test.skipIf(process.platform === "win32").each([true, false])(
  "a new file is private only if it has a secret (holdsSecret: %s)",
  (holdsSecret) => {
    const path = folder({ usual: "" });
    const mode = (name) => statSync(path(name)).mode & 0o777;
    updateFile(path("new"), {}, () => {
      expect(readdirSync(path(".new.lock")).map((draft) => mode(`.new.lock/${draft}`))).toEqual([0o600]);
      return { bytes: Buffer.from("x"), holdsSecret };
    });
    expect([mode("new"), readdirSync(path())]).toEqual([
      holdsSecret ? 0o600 : mode("usual"),
      ["new", "usual"],
    ]);
  },
);

test.skipIf(!mayMount)("a mount point is written in place, with a warning", async () => {
  const path = folder({ "host.ini": "a = 1\n", "app.ini": "" });
  const script = 'mount --bind "$1" "$2" && exec "$3" --input-type=module -e "$4"';
  const args = [path("host.ini"), path("app.ini"), process.execPath, appender(path("app.ini"))];
  const { stdout, stderr } = await start("unshare", ["-m", "sh", "-c", script, "sh", ...args]).done;
  expect([stdout, stderr]).toEqual([expect.stringMatching(/app.ini: .*not atomic.*mount point/), ""]);
  expect([path.read("host.ini"), readdirSync(path())]).toEqual(["a = 1\nb = 2\n", ["app.ini", "host.ini"]]);
});

describe.skipIf(!isRoot)("with several users", () => {
  test.each([
    ["that all may write", 0o777, [0, 1001, 1002], /^$/],
    ["that none may write", 0o755, [1001, 1002, 1003], /not atomic/],
    ["where only owners may rename", 0o1777, [1001, 1002, 1003], /not atomic/],
  ])("they take turns in a folder %s", async (_name, mode, users, warning) => {
    const path = shared(mode);
    const linesOf = (user) => Array.from({ length: 30 }, (_, count) => `k${user}_${count} = 1\n`);
    const all = users.map((user) => node(appender(path("app.ini"), { user, lines: linesOf(user) })).done);
    for (const result of await Promise.all(all))
      expect(result).toMatchObject({ stderr: "", stdout: expect.stringMatching(warning) });
    // Where only its owner may remove the lock's folder, the last writer may have to leave it, empty.
    const left = readdirSync(path(), { recursive: true }).filter(
      (name) => mode !== 0o1777 || name !== ".app.ini.lock",
    );
    expect([fresh().loadFiles(path("app.ini")).keys().length, left]).toEqual([91, ["app.ini"]]);
  });

  test("a write in place that finds no room leaves the old text", async () => {
    const path = shared(0o755);
    const code = appender(path("app.ini"), { user: 1001, lines: ["x".repeat(9000)] });
    const args = ["-c", 'ulimit -f 1; exec "$@"', "sh", process.execPath, "--input-type=module", "-e", code];
    const { stderr } = await start("sh", args).done;
    expect([stderr, path.read("app.ini")]).toEqual([expect.stringMatching(/too large/), "a = 1\n"]);
  });

  test("the lock of a root that was killed is cleared", async () => {
    const path = shared(0o777);
    await node(appender(path("app.ini"), { before: 'process.kill(process.pid, "SIGKILL");' })).done;
    expect(readdirSync(path())).toContain(".app.ini.lock");
    const { stderr } = await node(appender(path("app.ini"), { user: 1001 })).done;
    expect([stderr, path.read("app.ini"), readdirSync(path())]).toEqual(["", "a = 1\nb = 2\n", ["app.ini"]]);
  });

  test("a stale lock that cannot be cleared is named", async () => {
    const path = shared(0o777);
    mkdirSync(path(".app.ini.lock"), 0o700);
    path.write(".app.ini.lock/1@elsewhere@x", "");
    utimesSync(path(".app.ini.lock"), 0, 0);
    const { stderr } = await node(appender(path("app.ini"), { user: 1001 })).done;
    expect(stderr).toMatch(/\.app\.ini\.lock: another user left this lock.*remove that folder/);
    expect(path.read("app.ini")).toBe("a = 1\n");
  });
});
