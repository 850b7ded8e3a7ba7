import { checkDepth, ParseError, withLineFeeds } from "@ini/base";
import { Composer, isScalar, Lexer, LineCounter, Parser, type YAMLError } from "yaml";
import type { Driver, MarkLine } from "../driver.js";
import { type Library, requireLibrary } from "../library.js";
import { withReadBack } from "../read-back.js";
import yamlWriting from "./yaml/seam.js";
import { Values } from "./yaml/values.js";

const LIBRARY: Library = {
  name: "yaml",
  oldest: "2.0",
  isRecent: () => typeof Composer === "function",
};

/** The YAML driver. It needs the `yaml` package. */
const yaml: Driver = requireLibrary(
  LIBRARY,
  withReadBack({
    name: "yaml",
    extensions: ["yaml", "yml"],
    decode,
    encode: (data, writtenOf) => yamlWriting().encode(data, writtenOf),
    edit: (text, changes) => yamlWriting().edit(text, changes),
  }),
);

export default yaml;

const MOST_FAULTS = 1000;
// After a colon, or after "escape sequence", the library's message quotes the text, which may be a secret.
const QUOTED_TEXT = /: .*|(?<=sequence) \\.*/s;

function decode(input: string, markLine?: MarkLine): unknown {
  const text = withLineFeeds(input);
  const lines = new LineCounter();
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
  // The library's check for repeated keys and its look-up of anchors are quadratic, so `Values` does both.
  const composer = new Composer({ intAsBigInt: true, uniqueKeys: false, merge: false });
  const documents = [...composer.compose(tokens(), true, text.length)];
  const faults = documents.flatMap(({ errors, warnings }) => [
    ...errors,
    ...warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED"),
  ]);
  if (faults.length > 0) throw parseErrorOf(faults, lines);
  const values = new Values(lines, markLine);
  const [first, second] = documents.map(({ contents }) => contents).filter((node) => !isBlank(node));
  if (second) throw values.fault(second, "a second YAML document starts here; keep one in each file");
  return values.of(first ?? null);
}

function isBlank(node: unknown): boolean {
  return isScalar(node) ? node.value === null : !node;
}

function parseErrorOf(faults: YAMLError[], lines: LineCounter): ParseError {
  const issues = faults.slice(0, MOST_FAULTS).map(({ pos, message }) => {
    const { line, col } = lines.linePos(pos[0]);
    return { line, column: col, message: `not valid YAML: ${message.replace(QUOTED_TEXT, "")}` };
  });
  return new ParseError(issues);
}
