// Checks the built packages against a folder of real files: DIALECT/NAME/FILE, with the native result in FILE.json.
// Usage: node .ci/corpus.js FOLDER
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { Config } from "@ini/config";
import dotenv from "@ini/dotenv";
import { decodeText, parse, parseDocument } from "@ini/parser";

const folder = process.argv[2];
const cli = fileURLToPath(new URL("../packages/cli/bin/ini.js", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "ini-corpus-"));
const withKeys = (data) =>
  Object.fromEntries(Object.entries(data).filter(([, keys]) => Object.keys(keys).length > 0));

/** Asserts that `edited` is `bytes` with one value changed, on that entry's lines alone. */
function assertOneEdit(bytes, edited, options, expected, { section, key, line, nextLine }) {
  assert.deepEqual(withKeys(parse(edited, options)), {
    ...expected,
    [section]: { ...expected[section], [key]: "edited" },
  });
  const [before, after] = [bytes, edited].map((each) => decodeText(each).split(/(?<=\n)/));
  const tail = before.slice(nextLine - 1);
  assert.deepEqual(after.slice(0, line - 1), before.slice(0, line - 1));
  assert.deepEqual(after.slice(after.length - tail.length), tail);
}

function checkIni(path, dialect, expected) {
  const bytes = readFileSync(path);
  const options = { dialect, include: () => undefined, onWarning: () => {} };
  assert.deepEqual(withKeys(parse(bytes, options)), expected);
  assert.deepEqual(Buffer.from(parseDocument(bytes, options).toBytes()), bytes);

  const config = new Config({ ...options, parseEnv: false }).loadFilesByFormat("ini", path);
  const entries = parseDocument(bytes, options)
    .sections()
    .flatMap(({ name, entries }) => entries.map((entry) => ({ section: name, ...entry })));
  const targets = entries
    .map((entry, index) => ({ ...entry, nextLine: entries[index + 1]?.line ?? Infinity }))
    .filter(
      (entry) =>
        entries.findLast((other) => other.section === entry.section && other.key === entry.key).line ===
        entry.line,
    )
    .filter(({ section, key }) => typeof expected[section]?.[key] === "string");
  for (const target of targets) {
    assert.equal(config.get([target.section, target.key]), expected[target.section][target.key]);
    assertOneEdit(
      bytes,
      parseDocument(bytes, options).set(target.section, target.key, "edited").toBytes(),
      options,
      expected,
      target,
    );
  }

  const target = targets[Math.floor(targets.length / 2)];
  const copy = join(scratch, "copy");
  copyFileSync(path, copy);
  chmodSync(copy, 0o600);
  const key = `${target.section}.${target.key}`;
  execFileSync(process.execPath, [cli, "set", "--dialect", dialect, "--", copy, key, "edited"]);
  assertOneEdit(bytes, readFileSync(copy), options, expected, target);
  if (dialect === "git") assert.equal(String(execFileSync("git", ["config", "-f", copy, key])), "edited\n");
}

let [passed, failed] = [0, 0];
for (const name of readdirSync(folder, { recursive: true }).sort()) {
  const path = join(folder, name);
  if (!existsSync(`${path}.json`)) continue;
  const [kind] = name.split(sep);
  const expected = JSON.parse(readFileSync(`${path}.json`, "utf8"));
  try {
    if (kind === "dotenv")
      assert.deepEqual(dotenv.parse(readFileSync(path), { onWarning: () => {} }), expected);
    else checkIni(path, kind === "plain" ? "default" : kind, expected);
    passed++;
  } catch (error) {
    console.error(`${name}: ${error.message}`);
    failed++;
  }
}
rmSync(scratch, { recursive: true });
console.log(`corpus: ${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
