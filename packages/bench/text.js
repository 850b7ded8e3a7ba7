import assert from "node:assert/strict";
import { parse as parseEnv } from "@ini/dotenv";
import { stringify } from "@ini/parser";
import dotenv from "dotenv";
import ini from "ini";
import { repeat } from "./inputs.js";
import { duration, race, table, times } from "./measure.js";

const ENV_LINES = [
  (index) => `\n# The settings of service ${index}\nSERVICE_${index}_HOST=db${index}.example.com`,
  (index) => `SERVICE_${index}_PORT=${5000 + index}`,
  (index) => `SERVICE_${index}_URL=postgres://app@localhost:5432/app${index}?ssl=true`,
  (index) => `SERVICE_${index}_TITLE="Service number ${index}"`,
  (index) => `SERVICE_${index}_DEBUG=false # true while developing`,
  (index) => `# Ask the owner for this one\nSERVICE_${index}_TOKEN='k3$9-${index}-x#7'`,
  (index) => `export SERVICE_${index}_DIR=/var/lib/service${index}`,
  (index) => `SERVICE_${index}_LEVEL=info`,
  (index) => `SERVICE_${index}_PROXY=`,
  (index) => `SERVICE_${index}_BANNER="Welcome\\nto ${index}"`,
];

/** A .env file of 100 variables, as one flat string. */
export const envText = () =>
  Buffer.from(repeat(100, (index) => `${ENV_LINES[index % ENV_LINES.length](index)}\n`)).toString();

/** 1,000 keys in 50 sections. */
export function plainData() {
  const record = (length, entry) => Object.fromEntries(Array.from({ length }, (_, index) => entry(index)));
  const values = [8080, "localhost", "/var/log/app.log", "two words", true];
  return record(50, (section) => [
    `section${section}`,
    record(20, (key) => [`key_${section}_${key}`, values[key % values.length]]),
  ]);
}

export default async function run() {
  const text = envText();
  const data = plainData();
  assert.deepEqual(parseEnv(text), { ...dotenv.parse(text) });
  assert.deepEqual(parseEnv(text), { ...dotenv.parse(text, { fast: true }) });
  assert.deepEqual(ini.parse(stringify(data)), ini.parse(ini.stringify(data)));
  const time = await race({
    parseEnv: () => parseEnv(text),
    dotenv: () => dotenv.parse(text),
    "dotenv, fast": () => dotenv.parse(text, { fast: true }),
    stringify: () => stringify(data),
    ini: () => ini.stringify(data),
  });
  const row = (work, ours, peer) => [work, duration(time[ours]), peer, times(time[peer] / time[ours])];
  table(
    ["work", "time", "peer", "speed against it"],
    [
      row("dotenv.parse, 100 variables", "parseEnv", "dotenv"),
      row("dotenv.parse, 100 variables", "parseEnv", "dotenv, fast"),
      row("stringify, 1,000 plain keys", "stringify", "ini"),
    ],
  );
}
