// Boots from .env files and an INI file, and shows what it read.
import ini from "@ini/config";
import dotenv from "@ini/dotenv";

const { files } = dotenv.load("testdata", ".env*");
ini.loadExists("testdata/test.ini", "not-exist.ini");

console.log("files:  ", [...files, ...ini.loadedFiles()].join(", "));
console.log("age:    ", ini.int("age"));
console.log("region: ", ini.string("region"));
console.log("timeout:", ini.duration("timeout"), "ms");
console.log("sec1:   ", ini.mapStruct("sec1", { key: "", retries: 3 }));

const { source, line } = ini.explain("db.port");
console.log(`db.port comes from ${source}:${line}`);
console.log(ini);
