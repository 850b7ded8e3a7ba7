import { readdirSync, symlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { folder, fresh, has, node, start } from "../setup.js";

const FILE = "[a]\n\tk = 1\n";
const posix = test.skipIf(!process.getuid);

test.skipIf(!has("git"))(
  "no edit is lost beside 100 of git's",
  async () => {
    const path = folder({ ".gitconfig": FILE });
    const file = path(".gitconfig");
    const edits = async () => {
      for (let index = 0; index < 100; index++) {
        let result;
        do result = await start("git", ["config", "-f", file, `git.k${index}`, "1"]).done;
        while (result.stderr.includes("lock"));
      }
      path.write("done", "");
    };
    const saver = node(`
      import { existsSync } from "node:fs";
      import { setTimeout as sleep } from "node:timers/promises";
      import { Config } from "@ini/config";
      let count = 0;
      do {
        new Config().set("ours.k" + count++, 1).save(${JSON.stringify(file)});
        if (count === 1) console.log("");
        await sleep(5);
      } while (!existsSync(${JSON.stringify(path("done"))}));
      console.log(count);`);
    while (!saver.output.stdout && !saver.output.stderr) await sleep(10);
    await edits();
    const { stdout, stderr } = await saver.done;
    expect(stderr).toBe("");
    const { git, ours } = fresh().loadFiles(file).data();
    expect([Object.keys(git).length, Object.keys(ours).length]).toEqual([100, Number(stdout)]);
    expect(readdirSync(path()).sort()).toEqual([".gitconfig", "done"]);
  },
  60_000,
);

posix("a lock that stays beside the real file is named, and left", () => {
  const path = folder({ real: FILE, "real.lock": "git's" });
  symlinkSync("real", path(".gitconfig"));
  expect(() => fresh().set("a.k", 2).save(path(".gitconfig"))).toThrow(
    `${path("real.lock")}: another program`,
  );
  expect([path.read("real"), path.read("real.lock")]).toEqual([FILE, "git's"]);
  expect(readdirSync(path()).sort()).toEqual([".gitconfig", "real", "real.lock"]);
});

test("a refused edit leaves no lock", () => {
  const path = folder({ ".gitconfig": FILE });
  expect(() => fresh().set("a.no_key", 2).save(path(".gitconfig"))).toThrow(/no_key/);
  expect(readdirSync(path())).toEqual([".gitconfig"]);
});

posix("the lock of a killed writer is cleared by the next", async () => {
  const path = folder({ ".gitconfig": FILE });
  await node(`
    import fs from "node:fs";
    import { Config } from "@ini/config";
    fs.fsyncSync = () => process.kill(process.pid, "SIGKILL");
    new Config().set("a.k", 2).save(${JSON.stringify(path(".gitconfig"))});`).done;
  expect(readdirSync(path())).toContain(".gitconfig.lock");
  fresh().set("a.k", 3).save(path(".gitconfig"));
  expect(readdirSync(path())).toEqual([".gitconfig"]);
  expect(path.read(".gitconfig")).toBe("[a]\n\tk = 3\n");
});
