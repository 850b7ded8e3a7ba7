// Five layers, each over the last. Try: APP_DB_MAX_CONNS=50 node examples/layers.js --db.port 6543
import { Config } from "@ini/config";
import yaml from "@ini/config/yaml";

const config = new Config()
  .addDriver(yaml)
  .loadData({ db: { host: "127.0.0.1", ssl: false } })
  .loadFiles("testdata/defaults.yaml", "testdata/test.ini")
  .loadEnv("APP_")
  .loadFlags(["db.host", "db.port:int", "db.ssl:bool"]);

for (const key of config.keys().filter((each) => each.startsWith("db."))) {
  const { value, source, line } = config.explain(key);
  console.log(`${key} = ${value}  (${source}${line ? `:${line}` : ""})`);
}

const db = { host: "", port: 0, ssl: false, maxConns: 1, pool: { idle: 0 } };
console.log(config.mapStruct("db", db, { tags: { pool: { tags: { idle: { type: "duration" } } } } }));
