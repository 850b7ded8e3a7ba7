// After an edit, the file's own program reads the value that was set, or else the edit was refused.
import { spawnSync } from "node:child_process";
import { WriteError } from "@ini/config";
import { expect, test } from "vitest";
import { folder, fresh, has } from "../setup.js";

const VALUES = [
  ...Array.from("\"';#$&!()%\\").flatMap((char) => [`a${char}b`, `${char}a`, `a ${char} b`, `a${char}`]),
  ...['"a"', "'a'", " a", "a ", "a  b", "a=b", "a: b", "[a]", "${A}", "é\u2028ü", "a\nb", "p%40ss"],
];

function run(command, args, options) {
  const { stdout, stderr, status } = spawnSync(command, args, { encoding: "utf8", ...options });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** A program that Debian's Python runs. `code` reads the file at `path`, and defines `get(section, key)`. */
function python(module, code) {
  const script = `import json, sys, ${module}\npath, names = sys.argv[1], json.load(sys.stdin)\n${code}
print(json.dumps([get(*name) for name in names]))`;
  return {
    isInstalled: spawnSync("/usr/bin/python3", ["-c", `import ${module}`]).status === 0,
    read: (path, names) =>
      JSON.parse(run("/usr/bin/python3", ["-c", script, path], { input: JSON.stringify(names) })),
  };
}

const glib = (getter) =>
  python(
    "gi",
    `from gi.repository import GLib\nfile = GLib.KeyFile()\nfile.load_from_file(path, 0)\nget = file.${getter}`,
  );

// Each value gets a section of its own. `keys` are one that is there twice, one that is there once, and new ones.
const PROGRAMS = {
  git: {
    file: ".gitconfig-work",
    keys: ["twice", "once", "new", "Sub.dotted"],
    isInstalled: has("git"),
    read(path, names) {
      const entries = run("git", ["config", "-f", path, "--list", "-z"]).split("\0");
      const values = new Map(entries.map((entry) => entry.split(/\n(.*)/s, 2)));
      return names.map((name) => values.get(name.join(".")));
    },
  },
  configparser: {
    file: "setup.cfg",
    isStrict: true,
    ...python("configparser", "file = configparser.ConfigParser()\nfile.read(path, 'utf-8')\nget = file.get"),
  },
  supervisor: {
    file: "supervisord.conf",
    keys: ["twice", "once", "new"],
    ...python(
      "supervisor.options",
      "file = supervisor.options.UnhosedConfigParser()\nfile.read(path, encoding='utf-8')\nget = file.saneget",
    ),
  },
  botocore: {
    file: ".aws/config",
    isStrict: true,
    ...python(
      "botocore.configloader",
      `from functools import reduce
file = botocore.configloader.raw_config_parse(path)
get = lambda section, key: reduce(dict.get, key.split("."), file[section])`,
    ),
  },
  "GLib, for NetworkManager": { file: "a.nmconnection", ...glib("get_string") },
  "GLib, for a desktop entry": { file: "a.desktop", ...glib("get_value") },
  npm: {
    file: ".npmrc",
    isFlat: true,
    isInstalled: has("npm"),
    read(path, names) {
      const args = ["config", "list", "--json", "--userconfig", path, "--no-update-notifier"];
      const values = JSON.parse(
        run("npm", args, { cwd: folder()(), env: { PATH: process.env.PATH, A: "filled" } }),
      );
      return names.map((name) => values[name.join("-")]);
    },
  },
  Samba: {
    file: "smb.conf",
    keys: ["a:twice", "comment", "a:new", "a:dotted.key"],
    isInstalled: has("testparm"),
    read(path, names) {
      const shares = run("testparm", ["-s", path]).split("\n[");
      return names.map(([section, key]) => {
        const lines = shares.find((share) => share.startsWith(`${section}]`)).split("\n");
        return lines.find((line) => line.startsWith(`\t${key} = `))?.slice(key.length + 4);
      });
    },
  },
};

/** Sets and saves one value, and returns whether that was accepted. If not, the file must be unchanged. */
function trySave(path, file, key, value) {
  const before = path.read(file);
  try {
    fresh().loadFiles(path(file)).set(key, value).save(path(file));
    return true;
  } catch (error) {
    expect(error).toBeInstanceOf(WriteError);
    expect(path.read(file)).toBe(before);
    return false;
  }
}

for (const [name, program] of Object.entries(PROGRAMS)) {
  const { file, keys = ["twice", "once", "new", "dotted.key"], isStrict, isFlat } = program;

  test.skipIf(!program.isInstalled)(`${name} reads what was set`, () => {
    const path = folder();
    const accepted = [];
    // The files are edited one by one, and joined so that the program runs once.
    const texts = VALUES.map((value, index) => {
      const section = `s${index}`;
      const lines = [keys[0], keys[1], ...(isStrict ? [] : [keys[0]])].map((key) => `${key}=old\n`);
      path.write(
        file,
        isFlat ? lines.map((line) => `${section}-${line}`).join("") : `[${section}]\n${lines.join("")}`,
      );
      for (const key of keys) {
        if (trySave(path, file, section + (isFlat ? "-" : ".") + key, value))
          accepted.push([section, key, value]);
      }
      return path.read(file);
    });
    path.write(file, texts.join(""));

    const names = accepted.map(([section, key]) => [section, key]);
    const values = program.read(path(file), names);
    expect(names.map((each, index) => [...each, values[index]])).toEqual(accepted);
    expect(accepted.length).toBeGreaterThan(VALUES.length * keys.length * 0.7);
  });
}

test.skipIf(!has("systemd-analyze"))("systemd reads what was set", () => {
  const path = folder();
  const starts = ["", "Description=old\n", "Description=older\nDescription=old\n"];
  const accepted = new Map();
  for (const [index, value] of VALUES.entries()) {
    for (const [kind, start] of starts.entries()) {
      const unit = `u${index}-${kind}.target`;
      path.write(unit, `[Unit]\n${start}DefaultDependencies=no\n`);
      if (trySave(path, unit, "Unit.Description", value)) accepted.set(unit, value);
    }
  }
  // At this level of logging, `verify` prints each unit as it has understood it.
  const env = { ...process.env, SYSTEMD_LOG_LEVEL: "debug", SYSTEMD_UNIT_PATH: path() };
  const dump = run(
    "systemd-analyze",
    ["verify", "--man=no", ...Array.from(accepted.keys(), (unit) => path(unit))],
    { env, maxBuffer: 1e8 },
  );
  const described = Array.from(
    dump.matchAll(/-> Unit (u[\d-]+\.target):\n\s*Description: ([^\n]*)/g),
    (match) => match.slice(1),
  );
  // `%a` and `%b` are specifiers, which the user writes on purpose, and which systemd interpolates.
  const expected = Array.from(accepted, ([unit, value]) => [
    unit,
    /%[ab]/.test(value) ? expect.not.stringContaining("%") : value,
  ]);
  expect(new Map(described)).toEqual(new Map(expected));
  expect(accepted.size).toBeGreaterThan(VALUES.length * starts.length * 0.7);
});
