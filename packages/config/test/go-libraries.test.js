// What the manuals of gookit/ini, gookit/config, simpleini and Thomasdezeeuw/ini show, done our way.
import { PassThrough } from "node:stream";
import ini, * as named from "@ini/config";
import { decodeValue, parse, stringify } from "@ini/parser";
import { afterEach, describe, expect, test } from "vitest";
import { folder, fresh, from, thrown } from "./setup.js";

afterEach(() => void ini.reset());

describe("gookit/ini", () => {
  const FILE = `# about
name = inhere
age = 50
debug = true
single = 'in single quotes'
list = a,b,c
shell = \${SHELL}
fallback = \${UNSET|spare}
nkey = val in default section
/* a long
   comment */
[sec1]
key = val0
some = first
stuff = things
varRef = %(nkey)s`;

  test("the global instance loads, overrides, reads, sets and maps", () => {
    const path = folder({ "test.ini": FILE });
    ini
      .withOptions({ parseVar: true, env: { SHELL: "/bin/zsh" } })
      .loadExists(path("test.ini"), path("not-exist.ini"));
    named.loadStrings("age = 100\n[sec1]\nnewK = newVal\nsome = change val");
    expect([named.int("age"), ini.bool("debug"), ini.string("name")]).toEqual([100, true, "inhere"]);
    expect(ini.stringMap("sec1")).toEqual({
      key: "val0",
      some: "change val",
      stuff: "things",
      newK: "newVal",
      varRef: "val in default section",
    });
    expect(["shell", "fallback", "single", "sec1.key"].map((key) => ini.string(key))).toEqual([
      "/bin/zsh",
      "spare",
      "in single quotes",
      "val0",
    ]);
    expect(ini.strings("list")).toEqual(["a", "b", "c"]);
    expect(ini.set("name", "new name").string("name")).toBe("new name");
    expect(ini.mapStruct(ini.defSection(), { Name: "", Age: 0 })).toEqual({ Name: "new name", Age: 100 });
    expect(ini.mapStruct("", { Age: 0, Sec1: { Key: "" } })).toEqual({ Age: 100, Sec1: { Key: "val0" } });
    expect(ini.dump()).toContain("# about\nname = new name");
    expect([named.delete("age"), ini.exists("age")]).toEqual([true, false]);
  });

  test("references resolve once parseVar is on", () => {
    const config = from("[portal]\nurl = http://%(host)s:%(port)s/api\nhost = localhost\nport = 8080");
    expect(config.string("portal.url")).toBe("http://%(host)s:%(port)s/api");
    expect(config.withOptions({ parseVar: true }).mustString("portal.url")).toBe("http://localhost:8080/api");
  });

  test("the separator and the default section can be changed", () => {
    const config = from("top = 1\n[a.b]\nc = 2").withOptions({ sectionSep: ":", defSection: "default" });
    expect([config.int("a.b:c"), config.stringMap("default"), config.int("default:top")]).toEqual([
      2,
      { top: "1" },
      1,
    ]);
  });
});

describe("gookit/config", () => {
  const files = {
    "base.yml": "name: one\ndebug: true\nage: 123\nmap1: {key: a, key1: b}\narr1: [x, y, z]",
    "other.yml":
      "name: two\ndebug: false\nshell: ${SHELL}\nspare: ${UNSET|default}\nmap1: {key: c}\narr1: [p, q]",
  };

  test("YAML files merge by key, and dump as JSON or YAML", () => {
    const path = folder(files);
    const config = fresh({ env: { SHELL: "/bin/zsh" } })
      .loadFiles(path("base.yml"))
      .loadFiles(path("other.yml"));
    expect([config.int("age"), config.bool("debug"), config.string("name")]).toEqual([123, false, "two"]);
    expect([config.strings("arr1"), config.stringMap("map1")]).toEqual([["p", "q"], { key: "c", key1: "b" }]);
    expect(["shell", "spare", "arr1.0", "map1.key"].map((key) => config.string(key))).toEqual([
      "/bin/zsh",
      "default",
      "p",
      "c",
    ]);
    const stream = new PassThrough();
    config.set("name", "new name").dumpTo(stream, "json");
    expect(String(stream.read())).toMatch(/^\{\n {2}"name": "new name",\n/);
    expect(config.dump("yaml")).toContain("shell: ${SHELL}\n");
  });

  test("structs bind by tags under any tagName, with defaults", () => {
    class User {
      static config = { login: "user_name", age: { default: "30" }, env: { default: "${APP_ENV | dev}" } };
      age = 0;
      login = "";
      env = "";
      tags = [0];
    }
    const config = fresh({ tagName: "config" }).setData({ user: { user_name: "inhere", tags: [1, 2] } });
    expect({ ...config.bindStruct("user", new User()) }).toEqual({
      age: 30,
      login: "inhere",
      env: "dev",
      tags: [1, 2],
    });
    expect(config.decode({ user: new User() }).user.login).toBe("inhere");
    expect(config.mapOnExists("nobody", new User()).age).toBe(0);
  });

  test("flags and mapped variables are loaded", () => {
    const config = fresh({ env: { APP_NAME: "config", APP_DEBUG: "true" } })
      .loadFlags(
        ["name", "env", "age:int", "debug:bool"],
        ["--env", "dev", "--name=inhere", "--age", "99", "--debug"],
      )
      .loadOSEnvs({ APP_NAME: "app_name", APP_DEBUG: "app_debug", APP_UNSET: "unset" });
    expect(config.data()).toEqual({
      env: "dev",
      name: "inhere",
      age: 99,
      debug: true,
      app_name: "config",
      app_debug: "true",
    });
    expect([config.getenv("APP_NAME"), config.getenv("toString", "none")]).toEqual(["config", "none"]);
  });

  test("the hook is called for every event", async () => {
    const events = [];
    const path = folder({ "a.ini": "a = 1" });
    const config = fresh({ hook: (event, of) => events.push(of === config && event) });
    config.loadFiles(path("a.ini"));
    path.write("a.ini", "a = 2");
    await config.reload();
    config.set("a", 3).setData({}).clearData();
    expect(events).toEqual(["load.data", "reload.data", "set.value", "set.data", "clean.data"]);
  });
});

describe("simpleini", () => {
  test("names, tags, defaults, subsections, custom types, lines, variables and includes work together", () => {
    const path = folder({
      "more.ini": "other_field = included",
      "app.ini": `!include more.ini
app_name = Shop
opened = 2023-10-01
description = two
  lines
servers = one
  two
holidays = 2024-01-01
  2024-12-25
[server]
ip_address = 10.0.0.1
[server.logging.file]
path = \${HOME}/app.log`,
    });
    const day = (text) => ({ day: text });
    const target = {
      AppName: "",
      AppVersion: "",
      OtherField: "",
      Opened: day(""),
      Description: "",
      Servers: [],
      Holidays: [],
      Server: { IP: "", Logging: { File: { Path: "" } } },
    };
    const tags = {
      AppVersion: { default: "1.0.0" },
      Opened: { parse: day },
      Holidays: { parse: day },
      Server: { tags: { IP: "ip_address" } },
    };
    expect(
      fresh({ env: { HOME: "/home/user" } })
        .loadFiles(path("app.ini"))
        .decode(target, { tags }),
    ).toEqual({
      AppName: "Shop",
      AppVersion: "1.0.0",
      OtherField: "included",
      Opened: day("2023-10-01"),
      Description: "two\nlines",
      Servers: ["one", "two"],
      Holidays: [day("2024-01-01"), day("2024-12-25")],
      Server: { IP: "10.0.0.1", Logging: { File: { Path: "/home/user/app.log" } } },
    });
  });

  test("the delimiter can be changed, and all errors come at once", () => {
    expect(from("app_name: Shop", { delimiter: ":" }).decode({ AppName: "" })).toEqual({ AppName: "Shop" });
    expect(thrown(() => from("one\ntwo")).issues).toHaveLength(2);
  });
});

describe("Thomasdezeeuw/ini", () => {
  test('sections read as maps, with "" for the global one, and serialize back to text', () => {
    const data = parse("key = value\n[section1]\nkey = value2", { defSection: "" });
    expect([data[""].key, data[""].unknown, data.section1.key]).toEqual(["value", undefined, "value2"]);
    expect(stringify(data, { defSection: "" })).toBe("key = value\n\n[section1]\nkey = value2\n");
  });

  test("spaced names, lists, booleans, times and durations are decoded", () => {
    const config = from("my key = 1, 2, 3\non = T\nat = 2006-01-02 15:04\nfor = 2h45m");
    expect(
      config.decode(
        { MyKey: [0], On: false, At: new Date(0), For: 0 },
        { tags: { For: { type: "duration" } } },
      ),
    ).toEqual({
      MyKey: [1, 2, 3],
      On: true,
      At: new Date("2006-01-02T15:04Z"),
      For: 9_900_000,
    });
  });

  test("syntax, conversion and overflow errors can be told apart", () => {
    const errors = [() => parse("["), () => decodeValue("x", "int8"), () => decodeValue("300", "int8")].map(
      thrown,
    );
    expect(errors.map((error) => error.code)).toEqual([
      "ERR_INI_PARSE",
      "ERR_INI_CONVERSION",
      "ERR_INI_OVERFLOW",
    ]);
  });
});
