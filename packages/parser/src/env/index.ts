// The .env format. It is in this package so that @ini/config and @ini/dotenv read a file alike.

export { type Assignment, readAssignments } from "./assignments.js";
export { checkSops, type Decrypt, decrypted } from "./ciphertext.js";
export { assignmentOf, ownVariable, type ProcessEnv, restore, writeVariable } from "./environment.js";
export { expandAll } from "./expansion.js";
