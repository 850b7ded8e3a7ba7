import { getOwn, readVariable, warn } from "@ini/parser/internal";
import type { LoadOptions } from "./arguments.js";
import { paths } from "./system.js";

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

/** Moves the files of other environments before those of `NODE_ENV`, and warns that they load at all. */
export function settleRivals(files: string[], options: LoadOptions): string[] {
  const named = readVariable(options.env ?? process.env, "NODE_ENV");
  const current = named ? (getOwn(ENVIRONMENTS, named.toLowerCase()) ?? named.toLowerCase()) : undefined;
  const environmentOf = (file: string): string | undefined => {
    const [before, env, ...words] = paths.basename(file).toLowerCase().split(/[._-]/);
    if (before !== "" || env !== "env") return undefined;
    const known = words.map((word) => getOwn(ENVIRONMENTS, word)).find(Boolean);
    return known ?? (words[0] === current ? current : undefined);
  };
  const rivals = files.filter((file) => ![undefined, current].includes(environmentOf(file)));
  const isDoubtful = current ? rivals.length > 0 : new Set(rivals.map(environmentOf)).size > 1;
  if (!isDoubtful) return files;

  const problem = current
    ? `NODE_ENV is "${named}", but another environment's files load`
    : "the files of several environments load";
  warn(options, `${rivals.join(", ")}: ${problem}; set mode to load those of only one`);
  const firstOwn = current ? files.findIndex((file) => environmentOf(file) === current) : -1;
  if (firstOwn < 0) return files;
  const later = files.slice(firstOwn);
  return [
    ...files.slice(0, firstOwn),
    ...later.filter((file) => rivals.includes(file)),
    ...later.filter((file) => !rivals.includes(file)),
  ];
}
