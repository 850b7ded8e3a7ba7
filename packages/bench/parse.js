import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { decodeText, parse } from "@ini/parser";
import ini from "ini";
import iniparser from "iniparser";
import jsIni from "js-ini";
import { iniText } from "./inputs.js";
import { duration, geometricMean, race, table, times } from "./measure.js";

const JS_INI = { autoTyping: false, comment: [";", "#"] };
const PEERS = {
  ini: ini.parse,
  "js-ini": (text) => jsIni.parse(text, JS_INI),
  iniparser: iniparser.parseString,
};

/** A result as sorted lines. Two peers leave quotes on, and are let off the work of removing them. */
function flat(data) {
  const lines = (value, path) =>
    typeof value === "object"
      ? Object.entries(value).flatMap(([name, item]) => lines(item, `${path}.${name}`))
      : `${path}=${String(value).replace(/^"(.*)"$/, "$1")}`;
  return lines(data, "").sort();
}

const agrees = (peer, text) => {
  try {
    return isDeepStrictEqual(flat(peer(text)), flat(parse(text, { noDefSection: true })));
  } catch {
    return false;
  }
};

async function compare(text, milliseconds) {
  const json = JSON.stringify(parse(text));
  const peers = Object.entries(PEERS).filter(([, peer]) => agrees(peer, text));
  const contenders = {
    ours: () => parse(text),
    json: () => JSON.parse(json),
    ...Object.fromEntries(peers.map(([name, peer]) => [name, () => peer(text)])),
  };
  const time = await race(contenders, milliseconds);
  const lean = Math.min(time["js-ini"] ?? Infinity, time.iniparser ?? Infinity);
  return { ours: time.ours, ratios: [time.ini / time.ours, lean / time.ours, time.ours / time.json] };
}

const means = (results) =>
  [0, 1, 2].map((column) => {
    const ratios = results.map(({ ratios }) => ratios[column]).filter(Number.isFinite);
    return `${times(geometricMean(ratios))} (${ratios.length} files)`;
  });

export default async function run({ real }) {
  const rows = [];
  const results = [];
  for (const [name, bytes] of Object.entries({ "1 KB": 1e3, "35 KB": 35e3, "1 MB": 1e6 })) {
    const text = iniText(bytes);
    for (const [peerName, peer] of Object.entries(PEERS))
      assert(agrees(peer, text), `${peerName} reads ${name} otherwise`);
    results.push(await compare(text));
    rows.push([name, duration(results.at(-1).ours), ...results.at(-1).ratios.map(times)]);
  }
  rows.push(["geometric mean", "", ...means(results)]);
  if (real) {
    const found = [];
    for (const entry of readdirSync(real, { recursive: true, withFileTypes: true }).filter((each) =>
      each.isFile(),
    )) {
      const text = decodeText(readFileSync(join(entry.parentPath, entry.name)), { onWarning: () => {} });
      if (Object.values(PEERS).some((peer) => agrees(peer, text))) found.push(await compare(text, 30));
    }
    rows.push(["real files, where the peer gives the same data", "", ...means(found)]);
  }
  table(
    [
      "input",
      "parse",
      "speed against ini",
      "against the faster of js-ini and iniparser",
      "time against JSON.parse",
    ],
    rows,
  );
}
