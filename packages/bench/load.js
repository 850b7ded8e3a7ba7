import assert from "node:assert/strict";
import { Config } from "@ini/config";
import ini from "ini";
import { iniText } from "./inputs.js";
import { duration, heapHeld, race, table, times } from "./measure.js";

const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

export default async function run() {
  const rows = [];
  for (const size of [1e6, 1e7]) {
    const text = iniText(size);
    const parsed = ini.parse(text);
    const [section, keys] = Object.entries(parsed).at(-1);
    const [key, value] = Object.entries(keys)[0];
    const firstRead = () => new Config().loadStrings(text).string(`${section}.${key}`);
    assert.equal(firstRead(), value);
    const time = await race({
      firstRead,
      everyKey: () => new Config().loadStrings(text).data(),
      ini: () => ini.parse(text),
    });
    for (const [name, label] of Object.entries({ firstRead: "a first read", everyKey: "data()" })) {
      rows.push([
        `loadStrings of ${megabytes(size)} and ${label}`,
        duration(time[name]),
        duration(time.ini),
        `${times(time.ini / time[name])} the speed`,
      ]);
    }
  }
  // Each side makes its own text, so that whatever keeps it alive is counted.
  for (const size of [1e7, 1e8]) {
    const load = () => new Config({ maxBytes: size * 2 }).loadStrings(iniText(size));
    const theirs = heapHeld(() => ini.parse(iniText(size)));
    const loads = { loading: load };
    if (size === 1e7) loads["reading every section of"] = () => [load()].find((config) => config.data());
    for (const [label, make] of Object.entries(loads)) {
      const ours = heapHeld(make);
      rows.push([
        `heap after ${label} ${megabytes(size)}`,
        megabytes(ours),
        megabytes(theirs),
        `${times(ours / theirs)} the heap`,
      ]);
    }
  }
  table(["work", "ours", "ini.parse", "ratio"], rows);
}
