// What the command shares with the library. It is not public: that package depends on this exact version.

import { FORMATS } from "./formats/file-types.js";
import { PROGRAMS } from "./programs/table.js";

export { newValueOf } from "./formats/env/changes.js";
export { editAssignments, type NewValue } from "./formats/env/edit.js";
export { fileTypeOf, typeNamed } from "./formats/file-types.js";
export { rulesOf } from "./programs/table.js";
export { wordsOf } from "./store/names.js";
export { updateFile } from "./write/atomic.js";

/** Every kind of file that is known by its path: the formats, and then the programs. */
export const FILE_TYPES: readonly {
  format: string;
  extensions?: string[];
  names?: string;
  program?: object;
}[] = [...FORMATS, ...PROGRAMS.map((program) => ({ format: "ini", names: program.files, program }))];
