export type { DecodeOptions, ParseIssue, Secrets, ValueOf, ValueType } from "@ini/base";
export {
  ConversionError,
  decodeText,
  decodeValue,
  defaultSecrets,
  IniError,
  LimitError,
  OverflowError,
  ParseError,
  WriteError,
} from "@ini/base";
export type {
  DialectName,
  DocumentSection,
  FlatIniData,
  Include,
  IncludedFile,
  IniData,
  IniDocument,
  IniSection,
  IniValue,
  ParseOptions,
} from "./internal.js";
export { parse } from "./read/parse.js";
export { parseDocument } from "./write/editor.js";
export { stringify } from "./write/stringify.js";
