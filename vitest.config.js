import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

// Tests import the packages by name. "unit" gives them the source, so that coverage counts its lines.
const { paths } = JSON.parse(
  readFileSync(new URL("packages/tsconfig.json", import.meta.url)),
).compilerOptions;
const alias = Object.entries(paths).map(([name, [source]]) => ({
  find: new RegExp(`^${name.replace("*", "(.+)")}$`),
  replacement: fileURLToPath(new URL(`packages/${source}`, import.meta.url)).replace("*", "$1"),
}));

const ETCD = ["sources/etcd-cluster", "live/live-faults"].map(
  (name) => `packages/config/test/${name}.test.js`,
);
const UNIT = { include: ["**/*.test.js"], exclude: [...ETCD, "**/node_modules"] };
const LIBRARIES = ["base", "parser", "config", "dotenv"].map((name) => `packages/${name}/src/**`);

export default defineConfig({
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 15_000, interval: 20 } },
    projects: [
      { extends: true, resolve: { alias }, test: { name: "unit", ...UNIT } },
      { extends: true, test: { name: "built", ...UNIT, server: { deps: { external: [/\/dist\//] } } } },
      { extends: true, test: { name: "etcd", include: ETCD } },
    ],
    coverage: {
      include: LIBRARIES,
      reporter: ["text-summary", "html"],
      thresholds: Object.fromEntries(LIBRARIES.map((files) => [files, { lines: 95 }])),
    },
  },
});
