// Which lines and sections make a list, within a file and across files, and what a save then writes.
import { spawnSync } from "node:child_process";
import { WriteError } from "@ini/config";
import { describe, expect, test } from "vitest";
import { folder, fresh, has } from "../setup.js";

/** A file and its drop-in. `start` loads them into a new configuration. */
function site(name, text, dropIn) {
  const path = folder({ [name]: text, [`${name}.d/x.conf`]: dropIn });
  const files = [path(name), path(`${name}.d/x.conf`)];
  return { start: () => fresh().loadFiles(...files), files, dropIn: () => path.read(`${name}.d/x.conf`) };
}

function load(name, text) {
  const path = folder({ [name]: text });
  return { config: fresh().loadFiles(path(name)), file: path(name), text: () => path.read(name) };
}

describe("systemd's sections", () => {
  const routes = () => site("a.network", "[Route]\nGateway=a\n", "[Route]\nGateway=b\nMetric=1\n");

  test("a drop-in's section is one more item", () => {
    const config = routes().start();
    expect(config.get("Route")).toEqual([{ Gateway: "a" }, { Gateway: "b", Metric: "1" }]);
    expect(config.explain("Route.0.Gateway")).toMatchObject({
      source: expect.stringMatching(/a.network$/),
      line: 2,
    });
  });

  test.each([
    ["changing an item", (config) => config.set("Route.1.Metric", "2"), "[Route]\nGateway=b\nMetric=2\n"],
    [
      "adding an item",
      (config) => config.set("Route.2.Gateway", "c"),
      "[Route]\nGateway=b\nMetric=1\n\n[Route]\nGateway=c\n",
    ],
    ["deleting an item", (config) => config.delete("Route.1"), ""],
  ])("%s counts the items of both files", (_name, edit, expected) => {
    const { start, files, dropIn } = routes();
    const config = start();
    edit(config);
    config.save(files[1]);
    expect(dropIn()).toBe(expected);
    expect([start().get("Route")].flat()).toEqual([config.get("Route")].flat());
  });

  test("an item is changed only in the file that has it", () => {
    const { start, files } = routes();
    const config = start().set("Route.0.Gateway", "z");
    expect(() => config.save(files[1])).toThrow(WriteError);
    config.save(files[0]);
    expect(start().get("Route")).toEqual([{ Gateway: "z" }, { Gateway: "b", Metric: "1" }]);
  });

  test("save without a path finds the file of an item", () => {
    const { start } = routes();
    start().set("Route.0.Gateway", "z").save();
    expect(start().get("Route")).toEqual([{ Gateway: "z" }, { Gateway: "b", Metric: "1" }]);
  });

  test("a drop-in cannot change the only section of a lower file", () => {
    const { start, files, dropIn } = site("a.network", "[Route]\nGateway=a\n", "");
    expect(() => start().set("Route.Gateway", "z").save(files[1])).toThrow(
      "a later file can only add another",
    );
    start().set("Route.1.Gateway", "b").save(files[1]);
    expect(dropIn()).toBe("[Route]\nGateway=b\n");
  });
});

describe("systemd's keys", () => {
  test("a save that resets one key of a family writes the others again", () => {
    const { start, files, dropIn } = site("a.timer", "[Timer]\nOnCalendar=daily\nOnBootSec=5\n", "");
    start().set("Timer.OnCalendar", "weekly").save(files[1]);
    expect(dropIn()).toBe("[Timer]\nOnCalendar=\nOnCalendar=weekly\nOnBootSec=5\n");
    start().set("Timer.OnBootSec", "6").save(files[1]);
    expect(start().get("Timer")).toEqual({ OnCalendar: "weekly", OnBootSec: "6" });
  });

  test("a dependency cannot be cleared from a drop-in", () => {
    const { start, files } = site("a.service", "[Unit]\nAfter=a.target\n", "");
    expect(() => start().set("Unit.After", "").save(files[1])).toThrow("cannot take back");
  });

  test("deleting the line that cleared a family warns of what comes back", () => {
    const { start, files } = site(
      "a.timer",
      "[Timer]\nOnBootSec=5\n",
      "[Timer]\nOnCalendar=\nOnCalendar=daily\n",
    );
    const config = start();
    config.delete("Timer.OnCalendar");
    expect(config.save(files[1]).warnings).toEqual([expect.stringContaining('"Timer.OnBootSec"')]);
  });

  test.each([
    ["CapabilityBoundingSet", "~CAP_SYS_ADMIN CAP_NET_ADMIN"],
    ["ReadWritePaths", '"/a b" /c'],
    ["Environment", '"A=x\\\\ty"'],
  ])("the words of %s=%s are not written back as lines", (name, line) => {
    const { config } = load("a.service", `[Service]\n${name}=${line}\n`);
    const key = `Service.${name}`;
    expect(() => config.set(key, [...config.strings(key), "x"])).toThrow("would then mean something else");
    expect(config.set(key, [line, "x"]).get(key)).toEqual([line, "x"]);
  });

  test("a key with one line is a list of one", () => {
    const { config, file, text } = load(
      "a.service",
      "[Unit]\nAfter=a b\n[Service]\nExecStart=/a\nExecStop=/a\n",
    );
    config.set("Service.ExecStart.0", "/b").set("Service.ExecStop.1", "/b").save(file);
    expect(text()).toBe("[Unit]\nAfter=a b\n[Service]\nExecStart=/b\nExecStop=/a\nExecStop=/b\n");
    expect(() => config.set("Unit.After.1", "c")).toThrow("an index counts lines");
  });

  test("infinity is a size", () => {
    expect(load("a.service", "[Service]\nMemoryMax=infinity").config.size("Service.MemoryMax")).toBe(
      Infinity,
    );
  });
});

test.skipIf(!has("git"))(
  "git gets each of a remote's lines once, after one is added above a lower file",
  () => {
    const path = folder({ "a.gitconfig": '[remote "o"]\n\tfetch = a\n\tfetch = b\n', "b.gitconfig": "" });
    const [system, user] = [path("a.gitconfig"), path("b.gitconfig")];
    fresh().loadFiles(system, user).set("remote.o.fetch[]", "c").save(user);
    const env = { PATH: process.env.PATH, GIT_CONFIG_SYSTEM: system, GIT_CONFIG_GLOBAL: user };
    const { stdout } = spawnSync("git", ["config", "--get-all", "remote.o.fetch"], {
      cwd: path(),
      env,
      encoding: "utf8",
    });
    expect([stdout, fresh().loadFiles(system, user).strings("remote.o.fetch")]).toEqual([
      "a\nb\nc\n",
      ["a", "b", "c"],
    ]);
  },
);

describe("WireGuard", () => {
  const KEY = `${"A".repeat(43)}=`;

  test.each([
    ["PostUp = iptables --dports 80,443", "PostUp", ["iptables --dports 80,443"]],
    ["AllowedIPs = a, b\nallowedips = c,d", "AllowedIPs", ["a", "b", "c", "d"]],
    ["DNS = a,b", "DNS", ["a", "b"]],
  ])("the key decides how %j is split", (lines, key, items) => {
    expect(load("wg0.conf", `[Interface]\n${lines}`).config.strings(`Interface.${key}`)).toEqual(items);
  });

  test("peers in any case are one list", () => {
    const { config, file, text } = load("wg0.conf", "[Peer]\nPublicKey = a\n[peer]\nPublicKey = b\n");
    expect(config.get("Peer")).toEqual([{ PublicKey: "a" }, { PublicKey: "b" }]);
    config.set("Peer.1.PublicKey", "c").save(file);
    expect(text()).toBe("[Peer]\nPublicKey = a\n[peer]\nPublicKey = c\n");
  });

  test("a peer can be added after the last has gone", () => {
    const { config, file, text } = load("wg0.conf", "[Peer]\nPublicKey = a\n[Peer]\nPublicKey = b\n");
    for (const _ of ["a", "b"]) {
      config.delete("Peer.0");
      config.save(file);
    }
    config.set("Peer.0.PublicKey", "c").save(file);
    expect(text()).toBe("[Peer]\nPublicKey = c\n");
  });

  test("a peer past the next is refused", () => {
    expect(() => load("wg0.conf", "").config.set("Peer.1.PublicKey", "c")).toThrow(
      "there are only 0 such sections",
    );
  });

  test.skipIf(!has("wg"))("wg's parser takes what was written", () => {
    const { config, file } = load("wg0.conf", "[Interface]\nListenPort = 1\n");
    config.set("Peer.0.PublicKey", KEY).set("Peer.0.AllowedIPs", ["10.0.0.0/8", "::/0"]);
    config.set("Peer.1.PublicKey", KEY).save(file);
    // wg parses the whole file before it looks for the interface, which does not exist.
    const complaintOf = (name) =>
      spawnSync("wg", ["setconf", "ini-test-none", name], { encoding: "utf8" }).stderr;
    expect(complaintOf(file)).not.toContain("parsing error");
    expect(complaintOf(load("wg0.conf", "[Peer.0]\n").file)).toContain("parsing error");
  });
});

test("an Unreal struct is one item, and is written as it is", () => {
  const struct = '(Name="Jump",Key=Space)';
  const { config, file, text } = load("DefaultInput.ini", `[s]\n+Maps=${struct}\nOne=${struct}\n`);
  expect([config.strings("s.+Maps"), config.strings("s.One")]).toEqual([[struct], [struct]]);
  config.set("s.+Maps[]", '(Name="Run",Key=R)').set("s.One", '(A="b")').save(file);
  expect(text()).toBe(`[s]\n+Maps=${struct}\n+Maps=(Name="Run",Key=R)\nOne=(A="b")\n`);
});
