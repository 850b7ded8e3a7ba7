// The programs whose boot is timed. All apps of one work read the same settings, and must give the same result.
import { iniText } from "./inputs.js";

const json = (data) => JSON.stringify(data, null, 2);

const fourCalls = {
  files: {
    ".env": "A=1\nB=2\n",
    ".env.local": "B=3\n",
    "app.ini": `age = 50\n[sec1]\nkey = val0\n${iniText(1e3)}`,
    "app.json": json({ age: 50, sec1: { key: "val0" } }),
  },
  env: {},
  result: [50, { key: "val0", retries: 3 }, "3"],
  apps: {
    ours: {
      modules: { ini: "@ini/config", dotenv: "@ini/dotenv" },
      body: `dotenv.load(".", ".env*");
        ini.loadExists("app.ini", "local.ini");
        const result = [ini.int("age"), ini.mapStruct("sec1", { key: "", retries: 3 }), process.env.B];`,
    },
    convict: {
      modules: { convict: "convict", dotenv: "dotenv" },
      body: `dotenv.config({ path: [".env.local", ".env"], quiet: true });
        const config = convict({ age: { format: "int", default: 0 }, sec1: { key: "", retries: 3 } });
        config.loadFile("app.json").validate({ allowed: "strict" });
        const result = [config.get("age"), config.get("sec1"), process.env.B];`,
    },
    "ini by hand": {
      modules: { ini: "ini", dotenv: "dotenv", fs: "node:fs" },
      body: `dotenv.config({ path: [".env.local", ".env"], quiet: true });
        const data = ini.parse(fs.readFileSync("app.ini", "utf8"));
        fs.existsSync("local.ini");
        const result = [Number(data.age), { key: data.sec1.key, retries: Number(data.sec1.retries ?? 3) }, process.env.B];`,
    },
  },
};

// The peers have no durations or placeholders, so they get the cheapest code that gives the same result.
const FILLED = 'url.replace("${DB_HOST}", process.env.DB_HOST)';
const service = {
  files: {
    ".env": "DB_HOST=db.internal\nAPP_DB__POOL=20\n",
    "default.json": json({ port: 8080, log: { level: "info" }, db: { url: "", pool: 10, timeout: "30s" } }),
    "production.ini": "[db]\nurl = pg://${DB_HOST}/app\ntimeout = 5s\n[log]\nlevel = warn\n",
  },
  env: { APP_PORT: "9000" },
  result: [9000, "warn", "pg://db.internal/app", 20, 5000, 3],
  apps: {
    ours: {
      modules: { ini: "@ini/config", dotenv: "@ini/dotenv" },
      body: `dotenv.load(".", ".env");
        ini.loadFiles("default.json", "production.ini").loadEnv("APP_");
        const { port, log, db } = ini.define({ port: 0, log: { level: "" }, db: { url: "", pool: 0 } }).current;
        const result = [port, log.level, db.url, db.pool, ini.duration("db.timeout"), ini.int("retries", 3)];`,
    },
    Zod: {
      modules: { "{ z }": "zod", ini: "ini", dotenv: "dotenv", fs: "node:fs" },
      body: `dotenv.config({ quiet: true });
        const defaults = JSON.parse(fs.readFileSync("default.json", "utf8"));
        const production = ini.parse(fs.readFileSync("production.ini", "utf8"));
        const { port, log, db: { url, pool, timeout }, retries } = z.object({
          port: z.coerce.number().int(),
          log: z.object({ level: z.string() }),
          db: z.object({ url: z.string(), pool: z.coerce.number().int(), timeout: z.string() }),
          retries: z.number().default(3),
        }).parse({
          port: process.env.APP_PORT ?? defaults.port,
          log: { ...defaults.log, ...production.log },
          db: { ...defaults.db, ...production.db, pool: process.env.APP_DB__POOL ?? defaults.db.pool },
        });
        const result = [port, log.level, ${FILLED}, pool, parseInt(timeout) * 1000, retries];`,
    },
    nconf: {
      modules: { nconf: "nconf", dotenv: "dotenv" },
      body: `dotenv.config({ quiet: true });
        const transform = ({ key, value }) => key.startsWith("APP_") && { key: key.slice(4).toLowerCase(), value };
        nconf.env({ separator: "__", parseValues: true, transform });
        nconf.file("production", { file: "production.ini", format: nconf.formats.ini }).file("default", "default.json");
        nconf.required(["port", "db:url"]);
        const { url, pool, timeout } = nconf.get("db");
        const result = [nconf.get("port"), nconf.get("log:level"), ${FILLED}, pool, parseInt(timeout) * 1000, nconf.get("retries") ?? 3];`,
    },
    convict: {
      modules: { convict: "convict", ini: "ini", dotenv: "dotenv" },
      body: `dotenv.config({ quiet: true });
        convict.addParser({ extension: "ini", parse: ini.parse });
        const config = convict({
          port: { format: "port", default: 0, env: "APP_PORT" },
          log: { level: "" },
          db: { url: "", pool: { format: "int", default: 0, env: "APP_DB__POOL" }, timeout: "" },
        });
        config.loadFile(["default.json", "production.ini"]).validate({ allowed: "strict" });
        const { url, pool, timeout } = config.get("db");
        const result = [config.get("port"), config.get("log.level"), ${FILLED}, pool, parseInt(timeout) * 1000, config.has("retries") ? config.get("retries") : 3];`,
    },
  },
};

// Five settings of each kind: its type here, in envalid and in Zod, its text, and its value.
const KINDS = [
  ["string", "str", "z.string()", "text", "text"],
  ["port", "port", "z.coerce.number().int().min(1).max(65535)", "8080", 8080],
  ["bool", "bool", "z.stringbool()", "false", false],
  ["url", "url", "z.url()", "https://example.com/a", "https://example.com/a"],
];
const TWENTY = Array.from({ length: 20 }, (_, index) => {
  const [ours, envalid, zod, text, value] = KINDS[index % KINDS.length];
  return { name: `SETTING_${index}`, ours, envalid, zod, text, value };
});
const settings = {
  files: {
    ".env": TWENTY.slice(5)
      .map(({ name, text }) => `${name}=${text}\n`)
      .join(""),
  },
  env: Object.fromEntries(TWENTY.slice(0, 5).map(({ name, text }) => [name, text])),
  result: TWENTY.map(({ value }) => value),
  apps: {
    ours: {
      modules: { "{ define, loadEnv, setting }": "@ini/config" },
      body: `loadEnv("APP_", { from: ".env" });
        const { current } = define({
          ${TWENTY.map(({ name, ours }, index) => `s${index}: setting("${ours}", { env: "${name}" })`)}
        });
        const result = Object.values(current);`,
    },
    Zod: {
      modules: { "{ z }": "zod", dotenv: "dotenv" },
      body: `dotenv.config({ quiet: true });
        const env = z.object({ ${TWENTY.map(({ name, zod }) => `${name}: ${zod}`)} }).parse(process.env);
        const result = Object.values(env);`,
    },
    envalid: {
      modules: { "{ cleanEnv, str, port, bool, url }": "envalid", dotenv: "dotenv" },
      body: `dotenv.config({ quiet: true });
        const env = cleanEnv(process.env, { ${TWENTY.map(({ name, envalid }) => `${name}: ${envalid}()`)} });
        const result = Object.values(env);`,
    },
  },
};

export const WORKS = { "the four boot calls": fourCalls, "a service": service, "20 settings": settings };
