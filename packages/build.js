// Builds every package into its dist/. It needs no pnpm, because npm runs it when installing from git.
import { readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { buildCommand, buildLibrary } from "./build/bundle.js";
import { copyManual, PACKAGES, writeExports } from "./build/files.js";
import { buildTypes } from "./build/types.js";

// Every file in this folder is a driver, and gets the subpath of its name.
const drivers = readdirSync(join(PACKAGES, "config/src/formats/drivers"))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => [basename(file, ".ts"), `formats/drivers/${basename(file, ".ts")}`])
  .sort();

// `entries` are the subpaths with their source files. The first is what boot loads.
// `lazy` names the code that boot does without: each list becomes a file that is loaded at its first call.
const LIBRARIES = {
  parser: {
    entries: { internal: "shipped", index: "index" },
    lazy: {
      write: [
        "parser/src/write/",
        "base/src/text/encode.ts",
        "base/src/text/splices.ts",
        "base/src/text/strays.ts",
      ],
      php: ["parser/src/grammar/php-quotes.ts"],
      includes: ["parser/src/read/includes.ts"],
      placeholders: ["base/src/values/placeholders/"],
      saved: ["parser/src/read/saved.ts"],
      damaged: ["base/src/text/mixed.ts"],
      nearest: ["base/src/report/nearest.ts"],
      secrets: [
        "base/src/report/secret-names.ts",
        "base/src/report/masking.ts",
        "base/src/report/excerpts.ts",
      ],
      time: ["base/src/values/time.ts"],
      size: ["base/src/values/size.ts"],
      lists: ["base/src/values/lists.ts"],
    },
    browser: "index",
  },
  config: {
    entries: {
      index: "index",
      etcd: "sources/etcd/index",
      internal: "internal",
      ...Object.fromEntries(drivers),
    },
    lazy: {
      write: [
        "config/src/write/",
        "config/src/store/edits.ts",
        "config/src/store/rerouting.ts",
        "config/src/store/reverting.ts",
        "config/src/formats/ini/edit.ts",
        "config/src/formats/changes.ts",
        "config/src/formats/spellings.ts",
        "config/src/formats/driver-edit.ts",
        "config/src/formats/env/edit.ts",
      ],
      heap: ["config/src/formats/heap.ts"],
      rules: ["config/src/formats/programs/"],
      yaml: ["config/src/formats/drivers/yaml/write/"],
      live: ["config/src/live/"],
      define: ["config/src/define/"],
      schema: ["config/src/bind/schema/"],
      remote: [
        "config/src/sources/http.ts",
        "config/src/sources/http-content.ts",
        "config/src/sources/http-request.ts",
        "config/src/sources/source.ts",
      ],
      variables: [
        "config/src/store/spelling.ts",
        "config/src/store/variables.ts",
        "config/src/sources/environment.ts",
      ],
      placeholders: ["config/src/read/expander.ts"],
      routes: ["config/src/store/routes.ts"],
      programs: ["config/src/read/programs/"],
      objects: ["config/src/layer/data.ts"],
      hints: ["config/src/read/hints.ts", "config/src/store/indexes.ts"],
      mounted: ["config/src/sources/secrets.ts"],
      flags: ["config/src/sources/flags.ts"],
      data: [
        "config/src/formats/driver-format.ts",
        "config/src/formats/json.ts",
        "config/src/formats/env.ts",
      ],
      editor: ["config/src/formats/editor/"],
      "toml-edit": ["editor", "outline"].map((file) => `config/src/formats/drivers/toml/${file}.ts`),
      "toml-print": ["config/src/formats/drivers/toml/printer.ts"],
      "hcl-edit": ["config/src/formats/drivers/hcl/editor.ts"],
      json: ["config/src/formats/json/"],
      properties: ["config/src/formats/drivers/properties/"],
      inspect: ["config/src/read/explain.ts", "config/src/read/redact.ts"],
    },
  },
  dotenv: {
    entries: { index: "index", auto: "auto" },
    lazy: { expand: ["dotenv/src/expansion.ts"], rivals: ["dotenv/src/rivals.ts"] },
  },
};

for (const name of [...Object.keys(LIBRARIES), "cli"]) {
  rmSync(join(PACKAGES, name, "dist"), { recursive: true, force: true });
}
const exported = {};
for (const [name, library] of Object.entries(LIBRARIES)) {
  exported[name] = await buildLibrary(name, library);
  writeExports(name, library);
}
await buildCommand();
for (const name of [...Object.keys(LIBRARIES), "cli"]) copyManual(name);
buildTypes(LIBRARIES, exported);
