// The public part of `internal.ts`. That is imported by its package name, so that the build leaves it in its own file,
// and a process has one copy of each class.

export type {
  DecodeOptions,
  DialectName,
  DocumentSection,
  FlatIniData,
  Include,
  IncludedFile,
  IniData,
  IniDocument,
  IniSection,
  IniValue,
  ParseIssue,
  ParseOptions,
  Secrets,
  ValueOf,
  ValueType,
} from "@ini/parser/internal";
export {
  ConversionError,
  decodeText,
  decodeValue,
  defaultSecrets,
  IniError,
  LimitError,
  OverflowError,
  ParseError,
  parse,
  parseDocument,
  stringify,
  WriteError,
} from "@ini/parser/internal";
