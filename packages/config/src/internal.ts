// What the command shares with the library. It is not public: that package depends on this exact version.

export { editAssignments, type NewValue } from "./formats/env/edit.js";
export { newValueOf } from "./formats/env.js";
export { FILE_TYPES, fileTypeOf, typeNamed } from "./formats/file-types.js";
export { wordsOf } from "./store/spelling.js";
export { updateFile } from "./write/atomic.js";
