// A program that can no longer read its installed packages, as after `setuid` or a deployment that moves them.
// It runs in a folder of its own that anyone may write to. Usage: node ENTRY setuid|move
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { join } = require("node:path");

const installed = join(__dirname, "node_modules");
const LOSSES = {
  setuid: () => process.setuid(65534),
  move: () => {
    fs.renameSync(installed, `${installed}.moved`);
    process.on("exit", () => fs.renameSync(`${installed}.moved`, installed));
  },
};

module.exports = async function tryEverything({ Config, dotenv, yaml, toml, z }) {
  LOSSES[process.argv[2]]();
  assert.throws(() => fs.readFileSync(join(installed, "@ini/config/package.json")), /EACCES|ENOENT/);

  fs.writeFileSync(".env", "HOST=db\n");
  fs.writeFileSync("app.ini", "; kept\nurl = pg://${HOST}\nport = 1\n");
  fs.writeFileSync("app.json", '// kept\n{ "on": false }\n');
  fs.writeFileSync("app.yaml", "# kept\nname: a\n");
  fs.writeFileSync("app.toml", "# kept\nsize = 1\n");
  dotenv.load(".", ".env");
  const files = ["app.ini", "app.json", "app.yaml", "app.toml"];
  const config = new Config()
    .addDriver(yaml)
    .addDriver(toml)
    .loadFiles(...files);

  assert.equal(config.string("url"), "pg://db");
  assert.deepEqual(config.decode(z.object({ port: z.number(), on: z.boolean() })), { port: 1, on: false });
  assert.match(config.dump("yaml"), /^size: 1$/m);
  config.set("port", 2).set("on", true).set("name", "b").set("size", 3).save();
  assert.deepEqual(
    files.map((file) => fs.readFileSync(file, "utf8")),
    [
      "; kept\nurl = pg://${HOST}\nport = 2\n",
      '// kept\n{ "on": true }\n',
      "# kept\nname: b\n",
      "# kept\nsize = 3\n",
    ],
  );
  fs.writeFileSync("app.ini", "url = other\nport = 2\n");
  assert.deepEqual(await config.reload(), { changed: ["url"] });
  console.log("ok");
};
