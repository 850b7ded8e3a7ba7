// The .env format. It ships in @ini/parser, so that a file reads the same through every door.

export { type Assignment, readAssignments } from "./assignments.js";
export { checkSops, type Decrypt, decrypted } from "./ciphertext.js";
export { assignmentOf, ownVariable, restore, type Variables, writeVariable } from "./environment.js";
export { expandAll } from "./expansion.js";
