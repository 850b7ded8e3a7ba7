import { once } from "node:events";
import { createServer } from "node:http";
import { Config } from "@ini/config";
import hcl from "@ini/config/hcl";
import json5 from "@ini/config/json5";
import properties from "@ini/config/properties";
import toml from "@ini/config/toml";
import yaml from "@ini/config/yaml";
import { onTestFinished } from "vitest";
import { folder } from "../../../testdata/sandbox.js";

export * from "../../../testdata/sandbox.js";

/** A configuration with every driver and an empty environment, whose warnings are in `warnings`. */
export function fresh(options = {}) {
  const warnings = [];
  const config = new Config({ env: {}, onWarning: (message) => warnings.push(message), ...options });
  for (const driver of [hcl, json5, properties, toml, yaml]) config.addDriver(driver);
  return Object.assign(config, { warnings });
}

/** A configuration like `fresh()`, with INI text loaded as app.ini. */
export const from = (text, options) => fresh({ filename: "app.ini", ...options }).loadStrings(text);

/** Starts an HTTP server on loopback, which is closed after the test. Returns its URL. */
export async function serve(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** Watches until the test ends. Returns a list that collects the reload events. */
export async function watched(config, options) {
  const events = [];
  config.on("reload.data", ({ changed }) => events.push(changed));
  config.on("reload.error", (error) => events.push(error));
  const watcher = await config.watch(options);
  onTestFinished(() => watcher.close());
  return Object.defineProperty(events, "close", { value: () => watcher.close() });
}

/** The text of a file in a format, after it is loaded, edited and saved. */
export function saved(format, text, edit) {
  const path = folder({ [`a.${format}`]: text });
  const config = fresh({ parseEnv: false }).loadFiles(path(`a.${format}`));
  edit(config);
  config.save(path(`a.${format}`));
  return path.read(`a.${format}`);
}

/** Edits for `saved`. */
export const set = (key, value) => (config) => config.set(key, value);
export const del = (key) => (config) => config.delete(key);
