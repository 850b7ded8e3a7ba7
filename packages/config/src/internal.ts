// What the command shares with the library. It is not public: that package depends on this exact version.

import { FORMATS } from "./formats/file-types.js";
import { PROGRAMS } from "./programs/table.js";

export { type Field, type FieldVariant, fieldsOf } from "./bind/field.js";
export { holdsSettings } from "./bind/setting.js";
export { isSchema } from "./bind/targets.js";
export { type Described, describe } from "./define/describe.js";
export { type BindContext, INSPECTOR, type Inspector } from "./define/inspector.js";
export type { FieldAnnotation, InternalDriver } from "./formats/driver.js";
export { editAssignments, type NewValue, newValueOf } from "./formats/env/edit.js";
export { fileTypeOf, stripCopySuffix, typeNamed } from "./formats/file-types.js";
export { hasOnlyQuotedStrings, type Lookalike, lookalikeOf } from "./formats/lookalikes.js";
export type { CommandOptions } from "./options.js";
export { rulesOf } from "./programs/table.js";
export { wordsOf } from "./store/words.js";
export { updateFile } from "./write/atomic.js";
export { jsonDriver } from "./write/writers.js";

/** Every kind of file that is known by its path: the formats, and then the programs. */
export const FILE_TYPES: readonly {
  format: string;
  extensions?: string[];
  names?: string;
  program?: object;
}[] = [...FORMATS, ...PROGRAMS.map((program) => ({ format: "ini", names: program.files, program }))];
