#!/usr/bin/env node
// This file is not built, because package managers link the command before the first build.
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

// The packages share internal code, so their versions must be equal. Installers do not ensure that.
const other = ["@ini/parser", "@ini/config", "@ini/dotenv"].find((name) => versionOf(name) !== version);
if (other) {
  const hint = "install all @ini packages of one version";
  console.error(`@ini/cli ${version} needs ${other} ${version}, but finds ${versionOf(other)}; ${hint}`);
  process.exitCode = 1;
} else {
  await import("../dist/ini.js");
}
