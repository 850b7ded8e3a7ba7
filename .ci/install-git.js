// Uses the packages as a user would from a git URL, outside the checkout. It needs the registry, and installs what is committed.
import { pathToFileURL } from "node:url";
import { project, root, step } from "./install/steps.js";
import { use, useCommand } from "./install/use.js";

step("everything from git", () => {
  const fromGit = project("git", [`git+${pathToFileURL(root)}`]);
  use(fromGit, "boot.mts", "require.cts", "drivers.mts");
  useCommand(fromGit);
});
