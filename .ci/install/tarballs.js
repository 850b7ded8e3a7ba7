import { execSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** The paths of the packed packages: those in the folder that TARBALLS names, or else new ones in a scratch folder. */
export function findOrPack(scratch) {
  const folder = resolve(process.env.TARBALLS || join(scratch, "packed"));
  if (!process.env.TARBALLS) {
    // npx is a batch file on Windows, and so needs a shell.
    execSync(`npx --yes pnpm@10.34.9 run tarballs --pack-destination "${folder}"`, {
      cwd: root,
      stdio: ["ignore", "ignore", "inherit"],
    });
  }
  return readdirSync(folder).map((name) => join(folder, name));
}
