// The same by `require`, which must share its global instance with `import`.
import assert = require("node:assert/strict");
import ini = require("@ini/config");
import dotenv = require("@ini/dotenv");

dotenv.load("./", ".env*");
ini.loadExists("testdata/test.ini", "not-exist.ini");
assert.deepEqual([ini.string("region"), ini.mapStruct("sec1", { key: "" }).key], ["eu-north", "val0"]);
import("@ini/config").then((imported) => console.log(imported.int("age") === 50 ? "ok" : "two instances"));
