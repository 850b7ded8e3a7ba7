import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { Config } from "@ini/config";
import { parse, parseDocument } from "@ini/parser";
import { iniText } from "./inputs.js";
import { duration, race, table } from "./measure.js";

function kilobytes(name, wanted) {
  const dist = join(import.meta.dirname, "..", name, "dist");
  const sizes = readdirSync(dist, { recursive: true })
    .filter(wanted)
    .map((file) => statSync(join(dist, file)));
  return `${Math.round(sizes.reduce((sum, stats) => sum + (stats.isFile() ? stats.size : 0), 0) / 1e3)} KB`;
}

export default async function run() {
  const text = iniText(35e3);
  const data = parse(text);
  const [section, keys] = Object.entries(data).find(([, keys]) => Object.keys(keys).length === 20);
  const config = new Config().loadStrings(text);
  const time = await race({
    "parseDocument, 35 KB": () => parseDocument(text),
    "mapStruct, 20 fields": () => config.mapStruct(section, { ...keys }),
  });
  table(
    ["work", "time"],
    Object.entries(time).map(([name, took]) => [name, duration(took)]),
  );
  table(
    ["package", "installed, less dependencies", "of which JavaScript"],
    ["parser", "config", "dotenv", "cli"].map((name) => [
      `@ini/${name}`,
      kilobytes(name, Boolean),
      kilobytes(name, (file) => /\.c?js$/.test(file)),
    ]),
  );
}
