import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folder, fresh, from } from "../setup.js";

function load(files) {
  const path = folder(files);
  return Object.assign(fresh().loadFiles(...Object.keys(files).map(path)), { path });
}

/** The text of a file after some edits are saved to it. */
function saved(name, text, edit) {
  const config = load({ [name]: text });
  edit(config);
  config.save(config.path(name));
  return config.path.read(name);
}

describe.each(["wg0.conf", "app.ini"])("the repeated sections of %s", (name) => {
  const TEXT = "[Peer]\n# first\nPublicKey = A\nEndpoint = a:1\n\n[Peer]\nPublicKey = B\n";
  const peers = [{ PublicKey: "A", Endpoint: "a:1" }, { PublicKey: "B" }];

  test("are read one by one", () => {
    const config = load({ [name]: TEXT });
    expect([
      config.get("Peer.0"),
      config.get("Peer.1.PublicKey"),
      config.exists("Peer.1.Endpoint"),
      config.exists("Peer.2"),
    ]).toEqual([peers[0], "B", false, false]);
    const schema = z.array(z.object({ PublicKey: z.string(), Endpoint: z.string().optional() }));
    expect(config.decode(z.object({ Peer: schema }), { strict: true })).toEqual({ Peer: peers });
    expect(config.decode({ peer: [{ publicKey: "" }] }).peer).toEqual([
      { publicKey: "A" },
      { publicKey: "B" },
    ]);
    expect([config.explain("Peer.0.PublicKey").line, config.warnings]).toEqual([3, []]);
    expect(config.get("Peer")).toEqual(name === "app.ini" ? { PublicKey: "B", Endpoint: "a:1" } : peers);
  });

  test.each([
    ["a key of the first is changed", (c) => c.set("Peer.0.PublicKey", "X"), TEXT.replace("= A", "= X")],
    ["a key is added to the second", (c) => c.set("Peer.1.Endpoint", "b:2"), `${TEXT}Endpoint = b:2\n`],
    [
      "a key of the first is deleted",
      (c) => c.delete("Peer.0.Endpoint"),
      TEXT.replace("Endpoint = a:1\n", ""),
    ],
    ["the second is deleted", (c) => c.delete("Peer.1"), TEXT.split("\n[Peer]")[0]],
    [
      "a third is added by its index",
      (c) => c.set("Peer.2.PublicKey", "C"),
      `${TEXT}\n[Peer]\nPublicKey = C\n`,
    ],
    [
      "a third is appended with []",
      (c) => c.set("Peer[]", { PublicKey: "C" }),
      `${TEXT}\n[Peer]\nPublicKey = C\n`,
    ],
    ["all are deleted", (c) => c.delete("Peer"), ""],
  ])("are edited one by one: %s", (_name, edit, after) => {
    expect(saved(name, TEXT, edit)).toBe(after);
  });

  test("take a variable", () => {
    const config = fresh({ env: { X_PEER_0_ENDPOINT: "z" } })
      .loadFiles(folder({ [name]: TEXT })(name))
      .loadEnv("X_");
    expect([
      config.get("Peer.0.Endpoint"),
      config.decode({ Peer: [{ Endpoint: "" }] }).Peer[0].Endpoint,
    ]).toEqual(["z", "z"]);
  });
});

test("one [Peer] is its own first, and gets a second", () => {
  const text = "[Peer]\nPublicKey = A\n";
  expect(load({ "wg0.conf": text }).get("Peer.0.PublicKey")).toBe("A");
  expect(saved("wg0.conf", text, (c) => c.set("Peer.0.Endpoint", "a").set("Peer.1.PublicKey", "B"))).toBe(
    `${text}Endpoint = a\n\n[Peer]\nPublicKey = B\n`,
  );
});

test("a dropped repeat warns when it is read as a list", () => {
  const config = from("a = 1\na = 2\nb = 1").loadStrings("b = 2");
  expect([config.int("a"), config.strings("b"), config.warnings]).toEqual([2, ["2"], []]);
  expect([config.strings("a"), config.warnings]).toEqual([
    ["2"],
    [expect.stringMatching(/^app.ini:2: "a".*line 1/)],
  ]);
});

describe("PHP's sections are ignored", () => {
  const TEXT = "[PHP]\nmemory_limit = 128M\nextension=curl\n[Date]\n[opcache]\nextension=gd\n";

  test("when a key is read", () => {
    const config = load({ "php.ini": TEXT, "php/8.2/cli/conf.d/9.ini": "memory_limit = 1G\nextension=zip" });
    expect([config.get("memory_limit"), config.get("PHP.memory_limit"), config.strings("extension")]).toEqual(
      ["1G", "1G", ["curl", "gd", "zip"]],
    );
  });

  test.each([
    ["memory_limit", "512M", TEXT.replace("128M", "512M")],
    ["Date.memory_limit", "512M", TEXT.replace("128M", "512M")],
    ["date.timezone", "UTC", TEXT.replace("[Date]\n", "[Date]\ndate.timezone=UTC\n")],
    ["opcache.enable", "1", `${TEXT}opcache.enable=1\n`],
    ["session.name", "id", `session.name=id\n${TEXT}`],
    ["extension[]", "zip", `${TEXT}extension=zip\n`],
  ])("when %s is set", (key, value, after) => {
    expect(
      saved("php.ini", TEXT, (c) => expect(c.set(key, value).exists(key.replace("[]", ""))).toBe(true)),
    ).toBe(after);
  });
});

test("a systemd drop-in adds to lists, and an empty value resets them", () => {
  const dropIn = "[Service]\nEnvironment=B=2\nUser=b\nExecStart=\nExecStart=/new\n";
  const config = load({
    "a.service": "[Service]\nEnvironment=A=1\nUser=a\nExecStart=/old",
    "a.service.d/x.conf": dropIn,
  });
  expect([config.get("Service"), config.strings("Service.ExecStart"), config.warnings]).toEqual([
    { Environment: ["A=1", "B=2"], User: "b", ExecStart: "/new" },
    ["/new"],
    [],
  ]);
  expect(saved("a.service.d/x.conf", dropIn, (c) => c.set("Service.ExecStart", "/x"))).toBe(
    dropIn.replace("/new", "/x"),
  );
});

test("an assignment that systemd would split is refused", () => {
  const add = (value) => saved("a.service", "[Service]\n", (c) => c.set("Service.Environment[]", value));
  expect(() => add("A=1 2")).toThrow(/in quotes/);
  expect([add("A=1 B=2"), add('"A=1 2"')]).toEqual([
    "[Service]\nEnvironment=A=1 B=2\n",
    '[Service]\nEnvironment="A=1 2"\n',
  ]);
});

test("keys inside an AWS value are read and edited", () => {
  const text = "[default]\ns3 =\n  addressing_style = path\n  max = 1\n";
  const config = load({ ".aws/config": text });
  expect([
    config.get("default.s3.addressing_style"),
    config.intMap("default.s3.none"),
    config.mapStruct("default.s3", { max: 0 }),
  ]).toEqual(["path", {}, { max: 1 }]);
  expect(
    saved(".aws/config", text, (c) =>
      c.set("default.s3.addressing_style", "virtual").delete("default.s3.max"),
    ),
  ).toBe("[default]\ns3 =\n  addressing_style = virtual\n");
  expect(saved(".aws/config", "", (c) => c.set("default.s3.a", "b"))).toBe("[default]\ns3 =\n    a = b\n");
});

test("MySQL's names are one with dashes or underscores", () => {
  const text = "[mysqld]\nmax-connections = 1\nmax_connections = 2\n";
  expect(load({ "my.cnf": text }).int("mysqld.max-connections")).toBe(2);
  expect(saved("my.cnf", text, (c) => c.set("mysqld.max-connections", 3))).toBe(
    "[mysqld]\nmax_connections = 3\n",
  );
});

test.each([
  ["alembic.ini", "[alembic]\n", "alembic.sqlalchemy.url", "[alembic]\nsqlalchemy.url = x\n"],
  ["a.ini", "[db]\n[a.b]\n", "db.pool.size", "[db]\n[a.b]\n\n[db.pool]\nsize = x\n"],
  ["setup.cfg", "[ui]\nTheme=dark\n", "ui.theme", "[ui]\nTheme=x\n"],
  [
    ".gitconfig",
    '[color "diff"]\n\tmeta = a\n',
    "color.diff",
    '[color "diff"]\n\tmeta = a\n\n[color]\n\tdiff = x\n',
  ],
  [
    ".gitconfig",
    "[color]\n\tdiff = a\n",
    "color.Diff.meta",
    '[color]\n\tdiff = a\n\n[color "Diff"]\n\tmeta = x\n',
  ],
  ["a.ini", "t[] = ${A}\n", "t[]", "t[] = ${A}\nt[] = x\n"],
  ["a.ini", "t = ${A},b\n", "t[]", "t = ${A},b,x\n"],
  ["tox.ini", "[s]\nt =\n  a\n  b\n", "s.t[]", "[s]\nt =\n  a\n  b\n  x\n"],
])("in %s with %j, setting %s writes the expected text", (name, before, key, after) => {
  expect(saved(name, before, (c) => c.set(key, "x"))).toBe(after);
});

test("a list in two cases is one under ignoreCase", () => {
  const path = folder({ "a.ini": "t[] = a\nT[] = b\n" });
  fresh({ ignoreCase: true }).loadFiles(path("a.ini")).set("t", ["c"]).save(path("a.ini"));
  expect(path.read("a.ini")).toBe("T[] = c\n");
});

test("an include that is not followed is reported", () => {
  expect(load({ ".gitconfig": "[include]\n\tpath = a\n\tpath = b" }).warnings).toEqual([
    expect.stringMatching(/gitconfig:2: .*not followed/),
  ]);
});

test("a file that is not INI says so, and gives no other advice", () => {
  expect(() => load({ "a.reg": "Windows Registry Editor Version 5.00\n" })).toThrow(
    /^(?!.*bareKeys).*not INI/,
  );
});
