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
import type { MarkLine, Remark } from "../../driver.js";
import { isForeignTag, Values } from "./values.js";

const MOST_FAULTS = 1000;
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
): { data: unknown; remarks(): Remark[]; twins(): Remark["path"][][] } {
  const text = withLineFeeds(input);
  const lines = new LineCounter();
  const documents = documentsIn(text, lines);
  const faults = documents.flatMap(({ errors, warnings }) => [
    ...errors,
    ...warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED"),
  ]);
  const issues = new Map<unknown, ParseIssue>();
  for (const fault of faults.slice(0, isLenient ? undefined : MOST_FAULTS)) {
    const tag = UNRESOLVED.exec(fault.message)?.[1];
    const isOfTag = isForeignTag(tag);
    if (isOfTag && (isLenient || issues.has(tag))) continue;
    const { line, col } = lines.linePos(fault.pos[0]);
    const message = isOfTag
      ? unknownTag(text, fault.pos)
      : `not valid YAML: ${fault.message.replace(QUOTED_TEXT, "")}`;
    issues.set(isOfTag ? tag : fault, { line, column: col, message });
  }
  if (issues.size > 0) throw new ParseError([...issues.values()].slice(0, MOST_FAULTS));

  const values = new Values(lines, markLine, keepsNodes);
  const tops = documents.filter(isFilled).map(({ contents }) => contents as ParsedNode);
  const [first = null, second] = tops;
  if (second && !isLenient) {
    throw values.fault(second, "a second YAML document starts here; keep one in each file");
  }
  const data = second ? values.list(tops) : values.of(first);
  return {
    data,
    remarks: () => values.notesIn(data).filter(({ tag, isRepeat }) => tag || isRepeat),
    twins: () => values.twinsIn(data),
  };
}

/** Whether a document has more than comments and a null. */
export function isFilled({ contents }: Document.Parsed): boolean {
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
