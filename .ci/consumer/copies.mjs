// Two bundled copies and the installed one share the global instance, and know each other's errors.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import * as installed from "./copy.mjs";

const bundled = await Promise.all(process.argv.slice(2).map((file) => import(pathToFileURL(file))));
const copies = [installed, ...bundled];
assert.equal(copies.length, 3);

for (const [index, one] of copies.entries()) {
  one.ini.set("writer", index + 1);
  const fail = () => new one.Config().loadStrings("oops");
  for (const other of copies) {
    assert.equal(other.ini.int("writer"), index + 1);
    assert.throws(fail, (error) => error instanceof other.ParseError && error instanceof other.IniError);
    assert.throws(fail, (error) => !(error instanceof other.MissingKeyError));
  }
}
console.log("ok");
