// The installed packages under the compilers, test runners and bundlers that apps use.
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expectOk, project, root, run, scratch, step, tool } from "./steps.js";

const TOOLS = [
  "jest@30",
  "typescript@5",
  "@types/node@20",
  "@vercel/nft@1",
  "webpack@5",
  "webpack-cli@6",
  "vite@8",
];
const LIBRARIES = ["json5@2", "smol-toml@1", "dot-properties@1"];
const RESOLUTIONS = { commonjs: "node10", node16: "node16", esnext: "bundler" };

/** Bundles a file of the app into a folder where no package can be found. */
function bundle(app, entry, format, name) {
  const outfile = join(scratch, `${name}.${format === "esm" ? "mjs" : "cjs"}`);
  buildSync({ absWorkingDir: app, entryPoints: [entry], bundle: true, platform: "node", format, outfile });
  return outfile;
}

/** Installs the tarballs beside the tools, and tries each tool. */
export function tryToolchains(tarballs) {
  const app = step("an app with the toolchains", () =>
    project("toolchains", [...tarballs, ...LIBRARIES, ...TOOLS]),
  );
  cpSync(join(root, ".ci", "consumer"), app, { recursive: true });

  for (const [module, resolution] of Object.entries(RESOLUTIONS)) {
    step(`TypeScript 5 with ${module} and ${resolution}`, () => {
      const options = ["--module", module, "--moduleResolution", resolution, "--esModuleInterop"];
      const checks = ["--strict", "--target", "es2022", "--lib", "es2022", "--types", "node"];
      run(app, tool("tsc", app), [...options, ...checks, "--outDir", module, "saves.ts", "internal.ts"]);
      if (module !== "esnext") expectOk(app, process.execPath, join(module, "saves.js"));
    });
  }

  for (const format of ["esm", "cjs"]) {
    step(`every driver saves in an esbuild bundle, as ${format}`, () => {
      const entries = format === "esm" ? ["saves.ts"] : ["saves.ts", "commonjs/saves.js"];
      for (const entry of entries) expectOk(app, process.execPath, bundle(app, entry, format, "saves"));
    });
  }

  cpSync(join(app, "esnext", "saves.js"), join(app, "saves.mjs"));

  step("every driver saves in a webpack bundle", () => {
    const output = join(scratch, "webpack");
    run(app, tool("webpack", app), [
      "./saves.mjs",
      "--target",
      "node",
      "--mode",
      "production",
      "--output-path",
      output,
    ]);
    expectOk(output, process.execPath, "main.js");
  });

  step("every driver saves in a Vite bundle", () => {
    const output = join(scratch, "vite");
    // Without this, Vite leaves a server's dependencies out of the bundle.
    writeFileSync(join(app, "vite.config.mjs"), "export default { ssr: { noExternal: true } };");
    run(app, tool("vite", app), ["build", "--ssr", "saves.mjs", "--outDir", output]);
    expectOk(output, process.execPath, "saves.mjs");
  });

  step("@vercel/nft traces all that an ES module needs", () => {
    const traced = join(scratch, "traced");
    run(app, tool("nft", app), ["build", "saves.mjs"]);
    cpSync(join(app, "dist"), traced, { recursive: true });
    expectOk(traced, process.execPath, "saves.mjs");
  });

  step("Jest in its default mode", () => run(app, tool("jest", app), ["jest.spec.js"]));

  step("two bundled copies in one process", () => {
    const copies = ["esm", "cjs"].map((format) => bundle(app, "copy.mjs", format, "copy"));
    expectOk(app, process.execPath, "copies.mjs", ...copies);
  });
}
