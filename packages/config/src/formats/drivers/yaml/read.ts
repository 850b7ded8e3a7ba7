import {
  checkDepth,
  excerptAt,
  ParseError,
  type ParseIssue,
  startOfLine,
  withLineFeeds,
} from "@ini/parser/internal";
import {
  Composer,
  type Document,
  isScalar,
  Lexer,
  LineCounter,
  type ParsedNode,
  Parser,
  type ScalarTag,
  type Tags,
} from "yaml";
import type { FieldAnnotation, MarkLine } from "../../driver.js";
import { DataBuilder, isCustomTag } from "./values.js";

const MAX_ISSUES = 1000;
// After a colon, or after "escape sequence", the library's message quotes the text, which may be a secret.
const QUOTED_TEXT = /: .*|(?<=sequence) \\.*/s;
const UNRESOLVED = /^Unresolved tag: (.*)/;

/** `!!binary` stays its base64 text, without the white space. It may be a placeholder, so it is not decoded. */
const BINARY: ScalarTag = { tag: "tag:yaml.org,2002:binary", resolve: (text) => text.replace(/\s/g, "") };

/** Parser options. The library's duplicate-key check and anchor lookup are quadratic, so `DataBuilder` does both. */
export const YAML_OPTIONS = {
  intAsBigInt: true,
  uniqueKeys: false,
  merge: false,
  customTags: (tags: Tags): Tags => [BINARY, ...tags],
};

/** Parses a text. In lenient mode several documents become a list, and a scalar with an unknown tag keeps it as text. */
export function read(
  input: string,
  isLenient: boolean,
  markLine?: MarkLine,
  keepsNodes = false,
): { data: unknown; annotations(): FieldAnnotation[]; aliasGroups(): FieldAnnotation["path"][][] } {
  const text = withLineFeeds(input);
  const lines = new LineCounter();
  const documents = documentsIn(text, lines);
  const yamlErrors = documents.flatMap(({ errors, warnings }) => [
    ...errors,
    ...warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED"),
  ]);
  const issues = new Map<unknown, ParseIssue>();
  for (const error of yamlErrors.slice(0, isLenient ? undefined : MAX_ISSUES)) {
    const tag = UNRESOLVED.exec(error.message)?.[1];
    const isUnknownTag = isCustomTag(tag);
    if (isUnknownTag && (isLenient || issues.has(tag))) continue;
    const { line, col } = lines.linePos(error.pos[0]);
    const message = isUnknownTag
      ? unknownTag(text, error.pos)
      : `not valid YAML: ${error.message.replace(QUOTED_TEXT, "")}`;
    issues.set(isUnknownTag ? tag : error, { line, column: col, message });
  }
  if (issues.size > 0) throw new ParseError([...issues.values()].slice(0, MAX_ISSUES));

  const builder = new DataBuilder(lines, markLine, keepsNodes);
  const roots = documents.filter(hasContent).map(({ contents }) => contents as ParsedNode);
  const [first = null, second] = roots;
  if (second && !isLenient) {
    throw builder.errorAt(second, "a second YAML document starts here; keep one in each file");
  }
  const data = second ? builder.list(roots) : builder.build(first);
  return {
    data,
    annotations: () => builder.metadataIn(data).filter(({ tag, isAliased }) => tag || isAliased),
    aliasGroups: () => builder.aliasGroupsIn(data),
  };
}

/** Whether a document has more than comments and a null. */
export function hasContent({ contents }: Document.Parsed): boolean {
  return isScalar(contents) ? contents.value !== null : Boolean(contents);
}

function documentsIn(text: string, lines: LineCounter): Document.Parsed[] {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  // Driving the parser by hand stops runaway nesting before the whole text is held as a tree.
  function* tokens(): ReturnType<Parser["parse"]> {
    for (const lexeme of new Lexer().lex(text)) {
      yield* parser.next(lexeme);
      checkDepth(parser.stack.length - 3, undefined, lines.lineStarts.length);
    }
    yield* parser.end();
  }
  const composer = new Composer(YAML_OPTIONS);
  return [...composer.compose(tokens(), true, text.length)];
}

function unknownTag(text: string, [start, end]: [number, number]): string {
  const tag = text.slice(start, end);
  // A password that starts with "!" is read as a tag.
  const isShown = excerptAt(text, startOfLine(text, start))?.includes(tag);
  return `only the file's own program knows what ${isShown ? `the tag ${tag}` : "this tag"} stands for; if the value is text, quote it`;
}
