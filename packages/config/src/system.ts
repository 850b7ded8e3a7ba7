// Importing a built-in as an ES module evaluates all of its lazy getters, which costs boot milliseconds.

/** `node:fs`. */
export const fs = process.getBuiltinModule("node:fs");
/** `node:path`. */
export const paths = process.getBuiltinModule("node:path");
