import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { parse, parseDocument, stringify } from "@ini/parser";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { folder, has } from "../../../testdata/sandbox.js";
import { accepted, file, name, RUNS, text, tricky, unlessRefused } from "./arbitraries.js";

const PYTHON = `
import configparser, json, sys
def read(path):
    parser = configparser.RawConfigParser(strict=False, default_section="")
    parser.optionxform = str
    try: parser.read(path, encoding="utf-8")
    except (configparser.Error, AttributeError): return None
    return {name: dict(parser[name]) for name in parser.sections()}
print(json.dumps([read(path) for path in sys.argv[1:]]))`;

// A shell starts git for less than a test's large process does, and an alias has a shell on every system.
// A file that git refuses is left without a listing.
const LIST_EACH = `while read -r path; do git config -f "$path" --list -z >"$path.list" || rm "$path.list"; done`;

function readWithGit(paths) {
  const input = paths.map((path) => `${path}\n`).join("");
  execFileSync("git", ["-c", `alias.list-each=!${LIST_EACH}`, "list-each"], { input, stdio: "pipe" });
  return paths.map((path) =>
    existsSync(`${path}.list`) ? keysIn(readFileSync(`${path}.list`, "utf8")) : null,
  );
}

function keysIn(listing) {
  const keys = new Map();
  for (const entry of listing.split("\0").filter(Boolean)) {
    const [key, ...lines] = entry.split("\n");
    keys.set(key, [...(keys.get(key) ?? []), lines.length > 0 ? lines.join("\n") : "true"]);
  }
  return keys;
}

const READERS = {
  git: {
    program: "git",
    read: readWithGit,
    shape: (data) =>
      new Map(
        Object.entries(data).flatMap(([section, keys]) =>
          Object.entries(keys).map(([key, held]) => [`${section}.${key}`, [held].flat()]),
        ),
      ),
  },
  python: {
    program: "python3",
    read: (paths) => JSON.parse(execFileSync("python3", ["-c", PYTHON, ...paths])),
    shape: (data) => data,
  },
};

describe.each(Object.entries(READERS))("%s", (dialect, { program, read, shape }) => {
  const options = { dialect };
  const natively = (texts) => {
    const path = folder({ ...texts });
    return read(texts.map((_, index) => path(String(index))));
  };
  const files = fc
    .sample(file, RUNS)
    .flatMap((input) => accepted(parse, `[s]\n${input.replace(/\r(?!\n)/g, "\n")}`, dialect) ?? []);

  test.skipIf(!has(program))("reads what stringify writes", () => {
    const samples = fc.sample(
      fc.tuple(
        fc.oneof(
          name,
          tricky.map((sub) => `s.${sub}`),
        ),
        name,
        text,
      ),
      RUNS,
    );
    const all = samples.map(([section, key, value]) => ({ [section]: { [key]: value } }));
    const written = all.filter((data) => unlessRefused(() => stringify(data, options)));
    expect(written.length).toBeGreaterThan(RUNS.numRuns / 4);
    expect(natively(written.map((data) => stringify(data, options)))).toEqual(written.map(shape));
  });

  test.skipIf(!has(program))("agrees on generated files, before and after an edit", () => {
    const results = natively(files);
    // git alone refuses a comment after a bare key, and such files are left out.
    const valid = files.filter((_, index) => results[index]);
    expect(valid.length).toBeGreaterThan(files.length * 0.9);
    expect(valid.map((input) => shape(parse(input, options)))).toEqual(results.filter(Boolean));

    const edits = fc.sample(fc.tuple(name, name, text, name), RUNS);
    const edited = valid.map((input, index) => {
      const [section, key, value, other] = edits[index];
      const document = parseDocument(input, options);
      unlessRefused(() => document.set(section, key, value, { comment: value }));
      document.delete("s", other);
      return document.toString();
    });
    expect(natively(edited)).toEqual(edited.map((input) => shape(parse(input, options))));
  });
});
