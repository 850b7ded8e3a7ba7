// What the command asks of the table of file types. It is not public: that package depends on this exact version.

export { FILE_TYPES, fileTypeOf, typeNamed } from "./formats/file-types.js";
