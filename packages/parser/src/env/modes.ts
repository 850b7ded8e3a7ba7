import { getOwn, type ReportOptions, readVariable, warn } from "../common/index.js";

/** What decides which files a glob loads. */
export interface GlobOptions extends ReportOptions {
  mode?: string | undefined;
  env?: Readonly<Record<string, string | undefined>> | undefined;
}

const ENVIRONMENTS = {
  development: "development",
  develop: "development",
  dev: "development",
  test: "test",
  testing: "test",
  staging: "staging",
  stage: "staging",
  stg: "staging",
  production: "production",
  prod: "production",
  prd: "production",
};

/**
 * Warns when a glob matches files of other environments, and orders them so that those of `NODE_ENV` win.
 * With `NODE_ENV=production`, `.env.test` loads before `.env.production`.
 */
export function currentEnvironmentLast(files: string[], options: GlobOptions): string[] {
  const nodeEnv = readVariable(options.env ?? process.env, "NODE_ENV");
  const lowerCase = nodeEnv?.toLowerCase();
  const current = lowerCase ? (getOwn(ENVIRONMENTS, lowerCase) ?? lowerCase) : undefined;
  const environmentOf = (file: string): string | undefined => {
    const [before, env, ...words] = (file.split(/[\\/]/).at(-1) ?? "").toLowerCase().split(/[._-]/);
    if (before !== "" || env !== "env") return undefined;
    const known = words.map((word) => getOwn(ENVIRONMENTS, word)).find(Boolean);
    return known ?? (words[0] === current ? current : undefined);
  };
  const otherFiles = files.filter((file) => ![undefined, current].includes(environmentOf(file)));
  const isMixed = current ? otherFiles.length > 0 : new Set(otherFiles.map(environmentOf)).size > 1;
  if (!isMixed) return files;

  const problem = current
    ? `NODE_ENV is "${nodeEnv}", but another environment's files load`
    : "the files of several environments load";
  warn(options, `${otherFiles.join(", ")}: ${problem}; set mode to load those of only one`);
  const firstCurrent = current ? files.findIndex((file) => environmentOf(file) === current) : -1;
  if (firstCurrent < 0) return files;
  const later = files.slice(firstCurrent);
  return [
    ...files.slice(0, firstCurrent),
    ...later.filter((file) => otherFiles.includes(file)),
    ...later.filter((file) => !otherFiles.includes(file)),
  ];
}
