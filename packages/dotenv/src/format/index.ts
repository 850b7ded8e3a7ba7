// The .env format. It ships in @ini/parser, so that a file reads the same through every door.

export { type Assignment, readAssignments } from "./assignments.js";
