// Node's own modules come from `getBuiltinModule`. An import would be built as a `require`, which fails once an
// application has bundled this package into an ES module.

/** `node:fs`. */
export const fs = process.getBuiltinModule("node:fs");
/** `node:path`. */
export const paths = process.getBuiltinModule("node:path");
