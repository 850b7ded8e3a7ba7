// The .env format. It is in this package so that @ini/config and @ini/dotenv read a file alike.

export { type EnvAssignment, readAssignments } from "./assignments.js";
export { checkSops, type Decrypt, decryptAssignments } from "./ciphertext.js";
export { assignmentOf, ownVariable, type ProcessEnv, restore, writeVariable } from "./environment.js";
export { expandAll } from "./expansion.js";
export { expandEnvGlob, glob, isFile } from "./glob.js";
export type { GlobOptions } from "./modes.js";
