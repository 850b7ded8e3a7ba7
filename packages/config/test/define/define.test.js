import { rmSync } from "node:fs";
import { inspect } from "node:util";
import { BindError, MissingKeyError, ReadonlyError } from "@ini/config";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folder, fresh, from, thrown } from "../setup.js";

const schema = z.object({ port: z.number().max(9999), db: z.object({ hosts: z.array(z.string()) }) });
const TEXT = "port = 80\n[db]\nhosts = a, b\n";

describe("define", () => {
  test("gives frozen values, and replaces them as a whole", () => {
    const config = from(TEXT);
    const settings = config.define(schema);
    const before = settings.current;
    expect([before, settings.get("db.hosts.1")]).toEqual([{ port: 80, db: { hosts: ["a", "b"] } }, "b"]);
    expect(() => before.db.hosts.push("c")).toThrow(TypeError);
    config.set("other", 1);
    expect(settings.current).toBe(before);
    config.set("port", 81);
    expect([before.port, settings.current.port]).toEqual([80, 81]);
  });

  test("takes a section and an object of defaults, which it never changes", () => {
    const defaults = { hosts: [""], pool: { size: 5 } };
    const config = from(TEXT);
    const settings = config.define("db", defaults);
    config.set("db.pool.size", 6).revert();
    expect(settings.current).toEqual({ hosts: ["a", "b"], pool: { size: 5 } });
    expect([defaults, Object.isFrozen(defaults.pool)]).toEqual([{ hosts: [""], pool: { size: 5 } }, false]);
    expect(() => config.define("bd", defaults)).toThrow(MissingKeyError);
    expect(() => config.delete("db")).toThrow(BindError);
  });

  test.each([
    ["set", (config) => config.set("port", "x")],
    ["delete", (config) => config.delete("port")],
    ["a load", (config) => config.loadStrings("new = 1", "port = 10000")],
    ["a source", (config) => config.load({ name: "s", read: async () => ({ port: 10_000 }) })],
    ["setData", (config) => config.setData({ port: 1 })],
    ["clearData", (config) => config.clearData()],
    ["an option", (config) => config.withOptions({ parseEnv: false })],
  ])("%s that would break it changes nothing", async (_name, change) => {
    const config = from(TEXT.replace("80", "${P|80}"));
    const settings = config.define(schema);
    const [data, events] = [config.data(), []];
    config.withOptions({ hook: (event) => events.push(event) });
    await expect((async () => change(config))()).rejects.toThrow(BindError);
    await config.reload();
    expect([config.data(), settings.current.port, events]).toEqual([data, 80, []]);
  });

  test("setData that fits is taken", () => {
    const config = from(TEXT);
    const settings = config.define(schema);
    config.setData({ port: 1, db: { hosts: [] } });
    expect(settings.current.port).toBe(1);
  });

  test("a reload is taken up only if it fits, and tells the listeners", async () => {
    const path = folder({ "a.ini": TEXT });
    const config = fresh().loadFiles(path("a.ini"));
    const [settings, other] = [config.define(schema), config.define({ port: 0 })];
    const heard = [];
    settings.onChange("port", (next, previous) => heard.push([next, previous, other.current.port]));
    settings.onChange("db", () => heard.push("db"));
    settings.onChange(() => Promise.reject(new Error("oops")));
    path.write("a.ini", TEXT.replace("80", "x"));
    await expect(config.reload()).rejects.toThrow(/a.ini:1: "port"/);
    path.write("a.ini", TEXT.replace("80", "81"));
    await config.reload();
    expect([heard, config.warnings]).toEqual([[[81, 80, 81]], ["a listener of the settings failed: oops"]]);
  });

  test.each([
    ["close", (_config, settings) => settings.close()],
    ["reset", (config) => config.reset()],
  ])("%s ends it", (_name, end) => {
    const config = from(TEXT);
    const settings = config.define(schema);
    end(config, settings);
    expect([config.set("port", "x").get("port"), settings.current.port]).toEqual(["x", 80]);
  });

  test("is shown without its secrets, wherever a schema has put them", () => {
    const config = from("name = app\npassword = hunter2\npin_secret = 4711\nurl = pg://u:s3cret@h/d\n");
    const moved = z
      .object({ name: z.string(), password: z.string(), pinSecret: z.number(), url: z.string() })
      .transform(({ name, password, pinSecret, url }) => ({
        name,
        login: `u ${password}`,
        bytes: Buffer.from(password),
        code: pinSecret,
        link: new URL(url),
      }));
    const settings = config.define(moved);
    const shown = [inspect(settings), JSON.stringify(settings)];
    config.reset();
    for (const text of [...shown, inspect(settings)]) {
      expect(text).toContain("app");
      expect(text).not.toMatch(/hunter2|4711|s3cret|68 75/);
    }
  });
});

describe("revert", () => {
  const FILE = "a = 1\nl[] = x\n[db]\nhost = h\nport = 1\n";

  test.each([
    ["a value", (config) => config.set("a", 2).set("a", 3), "a"],
    ["a new key", (config) => config.set("b.c", 2), "b.c"],
    ["a deletion", (config) => config.delete("db"), "db"],
    ["the keys of a section", (config) => config.set("db.port", 2).set("user", "u", "db"), "db"],
    ["a list's items", (config) => config.set("l[]", "y").set("l.0", "z"), "l"],
    ["a key in another case", (config) => config.withOptions({ ignoreCase: true }).set("a", 2), "A"],
    ["everything", (config) => config.set("a", 2).delete("db.port"), undefined],
  ])("takes back %s", (_name, edit, key) => {
    const config = from(FILE);
    edit(config);
    expect(config.revert(key).data()).toEqual(from(FILE).data());
  });

  test("leaves other edits, even those of the same map", () => {
    const config = from(FILE).set("a", 2).set("db", { port: 2, user: "u" });
    expect(config.revert("db.host").revert("db.user").get("db")).toEqual({ host: "h", port: 2 });
    expect([config.get("a"), config.explain("db.host").line]).toEqual([2, 4]);
    config.revert("db").delete("db");
    expect(config.revert("db.port").get("db")).toEqual({ port: "1" });
  });

  test("tells listeners, leaves setData, and is an edit", () => {
    const config = fresh().setData({ a: 1 }).set("a", 2);
    const heard = [];
    config.onChange("a", (next) => heard.push(next));
    expect([config.revert().data(), heard]).toEqual([{ a: 1 }, [1]]);
    expect(thrown(() => config.withOptions({ readonly: true }).revert())).toBeInstanceOf(ReadonlyError);
  });
});

describe("mistakes", () => {
  class Bound {
    port = 1;
    address = () => `h:${this.port}`;
  }
  class Private {
    #port = 1;
    get port() {
      return this.#port;
    }
  }

  test.each([
    ["an instance with a bound function", new Bound()],
    ["an instance with private fields", { inner: new Private() }],
    ["a class", Bound],
  ])("defaults that cannot be copied are refused: %s", (_name, target) => {
    expect(() => from("port = 2").define(target)).toThrow(/use plain fields and methods|pass new Bound/);
  });

  test("a misspelled path to listen to, and an unconverted default, warn", () => {
    const config = from("port = 2");
    config
      .define({ port: 0, wait: "5s" }, { tags: { wait: { type: "duration" } } })
      .onChange("prot", () => {});
    expect(config.warnings).toEqual([
      expect.stringMatching(/"wait" keeps its text/),
      expect.stringMatching(/"prot".*"port"/),
    ]);
  });

  test("revert finds a key in a field's spelling", () => {
    expect(from("max_conns = 1").set("max_conns", 2).revert("maxConns").int("max_conns")).toBe(1);
  });

  test("a secret that is lost does not fall back to the value below it", async () => {
    const path = folder({ "s/password": "real" });
    const config = from("password = dev").loadSecrets(path("s"));
    path.write("s/password", Buffer.of(0xff, 0));
    await expect(config.reload()).rejects.toThrow(/not UTF-8/);
    rmSync(path("s"), { recursive: true });
    await expect(config.reload()).rejects.toThrow(/cannot read/);
    expect(config.string("password")).toBe("real");
  });

  test("a secret in a _FILE variable is not printed", () => {
    const error = thrown(() => fresh({ env: { A_PW_FILE: "S3CR3T" } }).loadEnv("A_", { files: true }));
    expect(inspect(error)).toMatch(/^(?!.*S3CR3T).*A_PW_FILE/s);
  });
});
