// Edits a file with every driver. It suits either module format.
import "@ini/dotenv/auto";
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import ini, { Config, type Driver } from "@ini/config";
import { etcd } from "@ini/config/etcd";
import hcl from "@ini/config/hcl";
import json5 from "@ini/config/json5";
import properties from "@ini/config/properties";
import toml from "@ini/config/toml";
import yaml from "@ini/config/yaml";
import { parseDocument } from "@ini/parser";

const drivers: Driver[] = [hcl, json5, properties, toml, yaml];
const texts = {
  ini: "; kept\nport = 1\n",
  env: "# kept\nport=1\n",
  json: '// kept\n{ "port": 1 }\n',
  json5: "// kept\n{ port: 1 }\n",
  hcl: "# kept\nport = 1\n",
  properties: "# kept\nport = 1\n",
  toml: "# kept\nport = 1\n",
  yaml: "# kept\nport: 1\n",
};

for (const [extension, text] of Object.entries(texts)) {
  const file = `saved.${extension}`;
  const config = new Config();
  for (const driver of drivers) config.addDriver(driver);
  writeFileSync(file, text);
  config.loadFiles(file).set("port", 2).save(file);
  assert.equal(readFileSync(file, "utf8"), text.replace("1", "2"));
}
assert.equal(ini.loadStrings(parseDocument("a = 1").set("", "a", 2).toString()).int("a"), 2);
assert.equal(etcd({ endpoints: ["http://127.0.0.1:2379"], prefix: "/app/" }).name, "etcd:/app/");
assert(!("require" in globalThis));
console.log("ok");
