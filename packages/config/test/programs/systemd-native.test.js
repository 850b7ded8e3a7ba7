import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { folder, fresh, has } from "../setup.js";

/** Writes a file and its drop-in, and loads both. */
function layered(name, text, dropIn, others) {
  const path = folder({ [name]: `${text}\n`, [`${name}.d/a.conf`]: `${dropIn}\n`, ...others });
  return { file: path(name), config: fresh().loadFiles(path(name), path(`${name}.d/a.conf`)) };
}

describe.skipIf(!has("systemd-analyze"))("a unit with a drop-in reads as systemd reads it", () => {
  const SERVICE = "[Service]\nType=oneshot\nExecStart=/bin/true\n";

  /** Returns the items that we read for each key, and the values that systemd prints for it. */
  function judged(section, lines, dropIn) {
    const isService = section === "Unit" || section === "Service";
    const { file, config } = layered(
      isService ? "a.service" : `a.${section.toLowerCase()}`,
      `${isService ? SERVICE : ""}[${section}]\n${lines}`,
      `[${section}]\n${dropIn}`,
      isService ? {} : { "a.service": SERVICE },
    );
    const { stdout } = spawnSync("systemd-analyze", ["verify", "--man=no", file], {
      encoding: "utf8",
      env: { PATH: process.env.PATH, SYSTEMD_LOG_LEVEL: "debug" },
      timeout: 60_000,
    });
    expect(stdout).toContain("Unit Load State: loaded");
    const ours = {};
    const theirs = {};
    for (const key of `${lines}\n${dropIn}`.match(/^\w+/gm)) {
      const label = key === "ExecStartPre" ? "Command Line" : key;
      ours[key] = config.strings(`${section}.${key}`);
      theirs[key] = [...stdout.matchAll(new RegExp(`^\\s*${label}: (.+)`, "gm"))]
        .map(([, value]) => value.replace(/ (untested|\(.*\))$|:rbind$/, ""))
        // What systemd adds by itself, and the command of every service here.
        .filter((value) => !/\.(target|slice|mount)$|^systemd-|^\/bin\/true$/.test(value));
    }
    return { ours, theirs };
  }

  // systemd prints one line for each item of these, some in no set order.
  test.each([
    ["commands add up", "Service", "ExecStartPre=/bin/true a b", "ExecStartPre=/bin/true c"],
    ["a list is reset", "Service", "Environment=A=1", "Environment=\nEnvironment=B=2"],
    ["each line is one item", "Service", "EnvironmentFile=/a b", "EnvironmentFile=/c,d"],
    ["dependencies stay", "Unit", "After=b.service by\\x2dc.service", "After=\nAfter=d.service"],
    ["mounts stay", "Unit", 'RequiresMountsFor="/a b" /c\\ d', "RequiresMountsFor=\nRequiresMountsFor=/e"],
    ["quotes are read without escapes", "Unit", 'Documentation=man:a\\x2db "man:c d"', "Documentation=man:e"],
    ["C escapes are decoded", "Service", `Environment="A=1 2" B='x "y"'`, "Environment=C=\\xc3\\xa9\\s\\101"],
    ["directories add up", "Service", 'StateDirectory="a b" c\\x41', "StateDirectory=d"],
    [
      "an empty condition resets all conditions",
      "Unit",
      "ConditionHost=a\nAssertHost=b",
      "ConditionPathExists=\nConditionUser=c",
    ],
    [
      "an empty assertion resets all assertions",
      "Unit",
      "ConditionHost=a\nAssertHost=b",
      "AssertPathExists=\nAssertUser=c",
    ],
    [
      "an empty timer resets all timers",
      "Timer",
      "OnCalendar=daily\nOnBootSec=5s",
      "OnActiveSec=\nOnBootSec=7s",
    ],
    [
      "an empty listener resets all sockets",
      "Socket",
      "ListenStream=/run/a\nListenFIFO=/run/b",
      "ListenDatagram=\nListenFIFO=/run/c",
    ],
    [
      "an empty path resets all paths",
      "Path",
      "PathExists=/a\nPathChanged=/b",
      "DirectoryNotEmpty=\nPathChanged=/c",
    ],
    [
      "an empty bind mount resets all bind mounts",
      "Service",
      "BindPaths=/a:/b",
      "BindReadOnlyPaths=\nBindReadOnlyPaths=/c:/d /e:/f",
    ],
  ])("%s", (_name, ...unit) => {
    const { ours, theirs } = judged(...unit);
    expect(Object.values(theirs).flat()).not.toEqual([]);
    for (const key in ours) expect([key, ours[key].toSorted()]).toEqual([key, theirs[key].toSorted()]);
  });

  // systemd prints all items of these on one line.
  test.each([
    ["SupplementaryGroups", "a b\\c", "SupplementaryGroups=d", ["a", "bc", "d"]],
    ["ReadWritePaths", '"/a b" /c\\ d', "ReadWritePaths=/e", ["/a b", "/c d", "/e"]],
    ["ReadOnlyPaths", "/a", "ReadOnlyDirectories=\nReadOnlyPaths=/b", ["/b"]],
    ["ExecSearchPath", "/a b:/c", "ExecSearchPath=/bin", ["/a b", "/c", "/bin"]],
    ["CPUAffinity", "0,2 4", "CPUAffinity=6", ["0", "2", "4", "6"]],
    ["AllowedCPUs", "0", "AllowedCPUs=2", ["0", "2"]],
  ])("%s=%s followed by %j gives the same items", (key, value, dropIn, items) => {
    const { ours, theirs } = judged("Service", `${key}=${value}`, dropIn);
    expect(ours[key]).toEqual(items);
    expect(theirs[key]).toEqual([items.join(" ")]);
  });

  test("the last SecureBits wins, though the manual says that they add up", () => {
    const { file, config } = layered(
      "a.service",
      `${SERVICE}SecureBits=noroot`,
      "[Service]\nSecureBits=keep-caps",
    );
    const env = { PATH: process.env.PATH, SYSTEMD_LOG_LEVEL: "debug" };
    const { stdout } = spawnSync("systemd-analyze", ["verify", file], { encoding: "utf8", env });
    expect(config.strings("Service.SecureBits")).toEqual(/Secure Bits: *(.+)/.exec(stdout)[1].split(" "));
  });
});

describe("what systemd-analyze does not show", () => {
  test.each([
    ["a.network", "Match.Name", ["a b", "c"], ["a", "b", "c"]],
    ["a.network", "Match.Type", ["ether", "", "wlan"], ["wlan"]],
    ["a.network", "Match.SSID", ['"a b" c\\d', "e"], ["a b", "c\\d", "e"]],
    ["a.network", "Match.Property", ['"A=\\x41 b"', "C=d"], ["A=A b", "C=d"]],
    ["a.network", "Match.Host", ["a", "b"], ["b"]],
    ["a.network", "Network.Address", ["10.0.0.1/8", "10.0.0.2/8"], ["10.0.0.1/8", "10.0.0.2/8"]],
    ["a.network", "Network.Gateway", ["10.0.0.1", "", "10.0.0.2"], ["10.0.0.2"]],
    ["a.network", "Network.VLAN", ["a", "", "b"], ["a", "b"]],
    ["a.network", "BridgeVLAN.VLAN", ["1-5", "7"], ["1-5", "7"]],
    ["a.network", "BridgeVLAN.PVID", ["1", "7"], ["7"]],
    ["a.netdev", "NetDev.Name", ["a", "b"], ["b"]],
    ["a.link", "Link.Alias", ["a", "b c"], ["b c"]],
    ["a.link", "Link.NamePolicy", ["mac", "kernel path"], ["kernel", "path"]],
    ["a.service", "Install.Alias", ["b.service", "c.service"], ["b.service", "c.service"]],
    ["a.service", "Install.Also", ["b.service", ""], ["b.service"]],
    ["a.service", "Service.StateDirectory", ["a\\:b:c", "d"], ["a\\:b:c", "d"]],
    ["a.container", "Container.Label", ['a=1 "b=2 3"', "c=4"], ["a=1", "b=2 3", "c=4"]],
    ["a.container", "Container.Volume", ["/a b:/c", "/d"], ["/a b:/c", "/d"]],
    ["a.container", "Container.AutoUpdate", ["local", "registry"], ["registry"]],
    ["a.kube", "Kube.AutoUpdate", ["a/local", "b/registry"], ["a/local", "b/registry"]],
  ])("in %s, %s with the values %j gives the expected items", (name, path, values, items) => {
    const [section, key] = path.split(".");
    const [first, ...rest] = values.map((value) => `${key}=${value}`);
    const { config } = layered(name, `[${section}]\n${first}`, `[${section}]\n${rest.join("\n")}`);
    expect(config.strings(path)).toEqual(items);
  });

  test.each([
    ["a.nspawn", "Files.TemporaryFileSystem", "TemporaryFileSystem=/a b\nTemporaryFileSystem=", ["/a b"]],
    ["a.netdev", "WireGuardPeer.AllowedIPs", "AllowedIPs=::1, ::2,::3 ::4", ["::1", "::2", "::3", "::4"]],
    ["a.network", "DHCPv4.BlackList", "BlackList=10.0.0.1\nDenyList=", []],
    ["a.service", "Service.LoadCredential", "LoadCredential=a\nLoadCredentialEncrypted=", []],
    ["a.service", "Service.SetCredential", "SetCredential=a:b\nSetCredentialEncrypted=", []],
    ["a.service", "Service.StandardInputText", "StandardInputText=a\nStandardInputData=", []],
    ["a.service", "Service.BlockIOReadBandwidth", "BlockIOReadBandwidth=/a 1\nBlockIOWriteBandwidth=", []],
  ])("in %s, %s in %j gives the expected items", (filename, path, lines, items) => {
    const config = fresh({ filename }).loadStrings(`[${path.split(".")[0]}]\n${lines}`);
    expect(config.strings(path)).toEqual(items);
  });

  test.each([
    ["Address", "Address"],
    ["Route", "Gateway"],
    ["HierarchyTokenBucketClass", "ClassId"],
    ["CAKE", "Parent"],
  ])("a drop-in's [%s] is one more section", (section, key) => {
    const { config } = layered("a.network", `[${section}]\n${key}=a`, `[${section}]\n${key}=b`);
    expect(config.get(section)).toEqual([{ [key]: "a" }, { [key]: "b" }]);
  });
});
