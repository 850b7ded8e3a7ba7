// The .env format. @ini/config builds this in too, so that a file reads the same through every door.

export { type Assignment, readAssignments } from "./assignments.js";
