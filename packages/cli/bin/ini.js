#!/usr/bin/env node
// The command has to exist before the first build, when package managers link it.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { version } = require("../package.json");

function versionOf(name) {
  try {
    return require(`${name}/package.json`).version;
  } catch {
    return "none";
  }
}

// The packages share code that is not public, and no installer keeps their versions equal.
const other = ["@ini/parser", "@ini/config", "@ini/dotenv"].find((name) => versionOf(name) !== version);
if (other) {
  const cure = "install all @ini packages of one version";
  console.error(`@ini/cli ${version} needs ${other} ${version}, but finds ${versionOf(other)}; ${cure}`);
  process.exitCode = 1;
} else {
  await import("../dist/ini.js");
}
