import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

// Tests import the packages by name. "unit" gives them the source, so that coverage counts its lines.
const { paths } = JSON.parse(
  readFileSync(new URL("packages/tsconfig.json", import.meta.url)),
).compilerOptions;
const alias = Object.entries(paths).map(([name, [source]]) => ({
  find: new RegExp(`^${name.replace("*", "(.+)")}$`),
  replacement: fileURLToPath(new URL(`packages/${source}`, import.meta.url)).replace("*", "$1"),
}));

const ETCD = ["sources/etcd-cluster", "sources/etcd-mirror", "live/live-faults"].map(
  (name) => `packages/config/test/${name}.test.js`,
);
const LIBRARIES = ["parser", "config", "dotenv"].map((name) => `packages/${name}/src/**`);

// These import no package of ours, and only start processes, which get the built ones. "built" would repeat them exactly.
const ONLY_PROCESSES = [
  ".ci/imports.test.js",
  "examples/{docs,examples,service}.test.js",
  "packages/cli/test/{cli,edit,options,others,paths,versions}.test.js",
  "packages/config/test/define/checked-keys.test.js",
];

const SLOW =
  /\/(docs|live|watch-faults|checked-keys|native|native-edits|cli|options|others|paths|program|limits)\.test\.js$/;

/** Starts the slow files first, so that none is left to run alone. A fresh clone has no record of their times. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    const sorted = await super.sort(files);
    const isSlow = (file) => SLOW.test(file.moduleId);
    return [...sorted.filter(isSlow), ...sorted.filter((file) => !isSlow(file))];
  }
}

function allFilesBut(...files) {
  return { include: ["**/*.test.js"], exclude: [...files, "**/node_modules"] };
}

export default defineConfig({
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 15_000, interval: 20 } },
    // The spare worker uses the core of one that waits for a watcher or a lock.
    maxWorkers: availableParallelism() + 1,
    // A worker imports the source once, and not again for each file.
    isolate: false,
    setupFiles: ["testdata/between-files.js"],
    sequence: { sequencer: SlowFirst },
    // Given extra certificates, Node parses all its own at each start. The tests use loopback, and need none.
    env: { NODE_EXTRA_CA_CERTS: "" },
    projects: [
      { extends: true, resolve: { alias }, test: { name: "unit", ...allFilesBut(...ETCD) } },
      {
        extends: true,
        test: {
          name: "built",
          ...allFilesBut(...ETCD, ...ONLY_PROCESSES),
          server: { deps: { external: [/\/dist\//] } },
        },
      },
      { extends: true, test: { name: "etcd", include: ETCD } },
    ],
    coverage: {
      enabled: Boolean(process.env.COVERAGE),
      include: LIBRARIES,
      reporter: ["text-summary", "html"],
      thresholds: Object.fromEntries(LIBRARIES.map((files) => [files, { lines: 95 }])),
    },
  },
});
