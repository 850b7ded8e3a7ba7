// Every subpath, once the drivers' libraries are installed.
import "@ini/dotenv/auto";
import assert from "node:assert/strict";
import { Config } from "@ini/config";
import { etcd } from "@ini/config/etcd";
import hcl from "@ini/config/hcl";
import json5 from "@ini/config/json5";
import properties from "@ini/config/properties";
import toml from "@ini/config/toml";
import yaml from "@ini/config/yaml";

for (const driver of [hcl, json5, properties, toml, yaml]) {
  const config = new Config().addDriver(driver);
  const text = config.loadData({ a: { b: "${APP_TOKEN}" } }).dump(driver.name);
  assert.equal(config.clearData().loadSources(driver.name, text).string("a.b"), "not-a-real-token");
}
assert.equal(etcd({ endpoints: ["http://127.0.0.1:2379"], prefix: "/app/" }).name, "etcd:/app/");
console.log("ok");
