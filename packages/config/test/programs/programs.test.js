import { readFileSync } from "node:fs";
import { join } from "node:path";
import { WriteError } from "@ini/config";
import { FILE_TYPES, fileTypeOf } from "@ini/config/internal";
import { describe, expect, test } from "vitest";
import { folder, fresh, root } from "../setup.js";

function load(name, text) {
  const path = folder({ [name]: text });
  const config = fresh().loadFiles(path(name));
  const edited = (key, value) => {
    config.set(key, value).save(path(name));
    return path.read(name);
  };
  return { config, edited, text: () => path.read(name) };
}

const SAVED = `#*# <---------------------- SAVE_CONFIG ---------------------->
#*# DO NOT EDIT THIS BLOCK OR BELOW. The contents are auto-generated.
#*#
#*# [probe]
#*# z_offset = 1.25
#*# speed = 9
#*#
#*# [bed_mesh default]
#*# points =
#*# \t0.1, 0.2
`;

describe("reading", () => {
  test.each([
    [".gitconfig-work", '[url "git@h:"]\ninsteadOf = x;c', { url: { "git@h:": { insteadof: "x" } } }],
    [".git/modules/lib/a/config", "[core]\nbare", { core: { bare: "true" } }],
    ["My.ini", "[mysqld]\nskip-networking", { mysqld: { "skip-networking": "true" } }],
    ["web.container", "[Container]\nVolume=a:/a\nVolume=b:/b", { Container: { Volume: ["a:/a", "b:/b"] } }],
    ["a.network", "[Route]\nGateway=a\n[Route]\nGateway=b", { Route: [{ Gateway: "a" }, { Gateway: "b" }] }],
    [
      "supervisord.conf",
      '[s] ; see [t]\na=1024 ; c\nb=x;y\nc=x\n "y #z"',
      { s: { a: "1024", b: "x;y", c: 'x\n"y' } },
    ],
    ["ansible.cfg", "[s]\na = 5 ; c\nb = x # y", { s: { a: "5", b: "x # y" } }],
    ["fail2ban/jail.conf", '[s]\nact = one\n    two[dest="x"]', { s: { act: 'one\ntwo[dest="x"]' } }],
    ["tuned.conf", "[s]\nA:b = ${f:x} ; y # c", { s: { "A:b": "${f:x} ; y" } }],
    [
      "nova.conf",
      "[DEFAULT]\na = 'x # y'\n[pci]\nb: 1\nb: 2",
      { DEFAULT: { a: "x # y" }, pci: { b: ["1", "2"] } },
    ],
    ["platformio.ini", "[env:a]\nf =\n  -DX=1 ; c\n  ${env.f}", { "env:a": { f: "\n-DX=1\n${env.f}" } }],
    [
      "printer.cfg",
      `[probe]\npin: ^PA1#c\nspeed: 5\n\n${SAVED}`,
      { probe: { pin: "^PA1", speed: "5", z_offset: "1.25" }, "bed_mesh default": { points: "\n0.1, 0.2" } },
    ],
    [".hgrc", "[s]\na = x ; y\n  # z\n# c\n  w", { s: { a: "x ; y\n# z\nw" } }],
    ["smb.conf", '[a.b] x\nk = "a" ; b \\ \n    c\\\nd\nstray', { "a.b": { k: '"a" ; b cd' } }],
    ["NetworkManager.conf", "[main]\nplugins=a;b # c", { main: { plugins: "a;b # c" } }],
    ["x.nmconnection", "[wifi]\nssid=\\sCafe # 2\npsk=a\\\\b", { wifi: { ssid: " Cafe # 2", psk: "a\\b" } }],
    ["rclone.conf", '[r]\nt = {"a":"b ; c"}\nk = ` x`', { r: { t: '{"a":"b ; c"}', k: " x" } }],
    [
      "x.repo",
      "[x]\nurl=a/${releasever}\n  b?c=d\nname='X'",
      { x: { url: "a/${releasever}\nb?c=d", name: "X" } },
    ],
    [
      "pacman.conf",
      "[o]\nColor\nServer = a#b\nServer = $repo",
      { o: { Color: "true", Server: ["a#b", "$repo"] } },
    ],
    [
      "wg0.conf",
      "[Peer]\nPublicKey = A=#c\nAllowedIPs = a\nAllowedIPs = b\n[Peer]\nPublicKey = B=",
      { Peer: [{ PublicKey: "A=", AllowedIPs: ["a", "b"] }, { PublicKey: "B=" }] },
    ],
    [
      "uwsgi.ini",
      "[uwsgi]\nenv = A=1 ; c\nenv = B=2\nmaster",
      { uwsgi: { env: ["A=1 ; c", "B=2"], master: "true" } },
    ],
    [
      "Config/DefaultInput.ini",
      '[/Script/E.I]\n+Map=(A="x")\n+Map=(A="y")\nName="a\\\\b"',
      { "/Script/E.I": { "+Map": ['(A="x")', '(A="y")'], Name: "a\\b" } },
    ],
    ["kdeglobals", "[$i]\n[A][B][$i]\nk[$ie]=\\s$HOME\nn[de]=x", { A: { B: { k: " $HOME", "n[de]": "x" } } }],
    ["php.ini", "extension=curl\nextension=gd\na='x;y'", { extension: ["curl", "gd"], a: "x;y" }],
    ["inventory.ini", "[shelf]\nred apples = 3", { shelf: { "red apples": "3" } }],
  ])("%s is read by its program's rules", (name, text, data) => {
    const { config } = load(name, text);
    expect(config.data()).toEqual(data);
    expect(config.warnings).toEqual([]);
  });

  test.each([
    ["jail.local", "[DEFAULT]\nbantime = 1h\n[sshd]", "sshd.bantime", "1h"],
    [".aws/config", "[default]\ns3 =\n  addressing_style = path", "default.s3.addressing_style", "path"],
    ["smb.conf", "[Global]\nRead Only = no", "global.readonly", "no"],
  ])("%s answers as its program does", (name, text, key, value) => {
    expect(load(name, text).config.string(key)).toBe(value);
  });

  test("a drop-in adds to a list, and replaces any other setting", () => {
    const path = folder({
      "a.service": "[Service]\nEnvironment=A=1\nUser=a",
      "a.service.d/b.conf": "[Service]\nEnvironment=B=2\nUser=b",
    });
    const config = fresh().loadFiles(path("a.service"), path("a.service.d/b.conf"));
    expect(config.get("Service")).toEqual({ Environment: ["A=1", "B=2"], User: "b" });
  });

  test.each([
    [".hgrc", "%include ~/more\n[s]\nk = 1", /hgrc:1: .*other files/],
    [".hgrc", "[s]\n%unset old\nk = 1", /hgrc:2: "%unset" is read as a key/],
    ["kwinrc", "[s]\nOld[$d]\nk=1", /kwinrc:2: "Old\[\$d\]" is read as a key/],
    ["printer.cfg", "[include more.cfg]\n[s]\nk: 1", /cfg:1: .*other files/],
    ["smb.conf", "[s]\ninclude = more\nk = 1", /conf:2: .*other files/],
  ])("%s warns of what it does not carry out", (name, text, warning) => {
    const { config } = load(name, text);
    expect(config.get("s.k")).toBe("1");
    expect(config.warnings).toEqual([expect.stringMatching(warning)]);
  });

  test.each([
    ["a.reg", "Windows Registry Editor Version 5.00\n[HKEY_USERS]"],
    ["a.inf", "[Files]\na.sys"],
    ["krb5.conf", "[realms]\nA = {\nkdc = a\n}"],
    ["project.godot", '[input]\njump={\n"events": []\n}'],
    ["etc/ansible/hosts", "[web]\nweb1"],
    ["inventory", "localhost"],
    ["hosts.ini", "[web]\nweb1 ansible_host=a"],
  ])("%s is reported as not being INI", (name, text) => {
    expect(() => load(name, text)).toThrow(/:\d+:\d+: this is an? [\w ]+, not INI; use a reader/);
  });
});

describe("editing", () => {
  test.each([
    ["smb.conf", "[global]\n  a = 1\n", "global.x", "a ; b", "[global]\n  a = 1\n  x = a ; b\n"],
    [".gitconfig.work", "", "url.git@h:.insteadof", "x", '[url "git@h:"]\n\tinsteadof = x\n'],
    ["pacman.conf", "[options]\nA = 1\n", "options.Color", true, "[options]\nA = 1\nColor\n"],
    ["x.nmconnection", "[w]\npsk=a\n", "w.psk", " a\\b", "[w]\npsk=\\sa\\\\b\n"],
    ["nova.conf", "[s]\na = 1\n", "s.a", '"x"', '[s]\na = ""x""\n'],
    ["x.repo", "[a]\nk=1\n", "b-1.2.enabled", 1, "[a]\nk=1\n\n[b-1.2]\nenabled=1\n"],
    ["kwinrc", "[A][B]\nk[$i]=1\n", "A.B.k", 2, "[A][B]\nk[$i]=2\n"],
    ["kwinrc", "[A][B]\nk=1\n", "A.C.k", 2, "[A][B]\nk=1\n\n[A][C]\nk=2\n"],
    ["kwinrc", "", "org.kde.deco.k", 2, "[org.kde.deco]\nk=2\n"],
    ["kwinrc", "[A]\nOld[$d]\n", "A.Old", 2, "[A]\nOld[$d]\nOld=2\n"],
    [".hgrc", "[ui]\n%include a\n", "ui.k", 2, "[ui]\n%include a\nk = 2\n"],
    ["alembic.ini", "[formatter_a]\n", "formatter_a.datefmt", "%H", "[formatter_a]\ndatefmt = %H\n"],
    ["supervisord.conf", "[s]\na=1 ; c\n", "s.a", "%(n)02d %%", "[s]\na=%(n)02d %% ; c\n"],
    ["printer.cfg", `[a]\nk: 1\n\n${SAVED}`, "fan.pin", "P", `[a]\nk: 1\n\n[fan]\npin: P\n\n${SAVED}`],
    [
      "printer.cfg",
      `[probe]\nk: 1\n\n${SAVED}`,
      "probe.z_offset",
      2,
      `[probe]\nk: 1\nz_offset: 2\n\n${SAVED}`,
    ],
  ])("in %s with %j, setting %s follows the program's syntax", (name, text, key, value, expected) => {
    expect(load(name, text).edited(key, value)).toBe(expected);
  });

  test.each([
    ["pacman.conf", "s.Color", false],
    ["wg0.conf", "s.PostUp", "a # b"],
    ["printer.cfg", "s.k", "#fff"],
    ["jail.local", "s.k", "100%"],
    ["alembic.ini", "s.url", "db://u:p%40@h"],
    ["a.service", "s.k", "http://h/a%20b"],
    ["a.desktop", "s.k", "C:\\dir"],
    ["a.desktop", "s.k[", "x"],
    [".aws/config", "s.k", "\nno delimiter"],
  ])("%s refuses %s = %j", (name, key, value) => {
    const { edited, text } = load(name, "[s]\n");
    expect(() => edited(key, value)).toThrow(WriteError);
    expect(text()).toBe("[s]\n");
  });
});

test.each([
  "config.ini",
  "app.conf",
  "settings.ini",
  "config/default.ini",
  "git/config.ini",
  "conf.d/app.conf",
  "jail.conf",
  "heat.conf",
  "Game.ini",
])("%s is not taken for a known program's file", (name) => {
  expect(fileTypeOf(`/srv/app/${name}`).options).toEqual({});
});

test("the manual lists the known files, row for row", () => {
  const page = readFileSync(join(root, "docs/programs.md"), "utf8");
  const listed = Array.from(page.matchAll(/^\|[^|]+\| (`[^|]+`) \|/gm), ([, names]) =>
    names.replaceAll("`", ""),
  );
  expect(listed).toEqual(
    FILE_TYPES.filter((type) => type.program).map(({ names }) => names.replace(/\s+/g, " ")),
  );
});
