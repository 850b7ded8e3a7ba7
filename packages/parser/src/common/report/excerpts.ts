// Masks secrets in the excerpt of a line that failed to parse. Its format is unknown, so these are heuristics.

import { endOfLine, LINE_BREAK } from "../text/lines.js";
import { maskText } from "./masking.js";
import { isSecret, MASK, type Secrets } from "./secret-names.js";

const WORD = /[\w.\u00c0-\uffff-]+/g;
const ASSIGNMENT = /^[\s"'{,-]*\w[\w."' -]{0,200}(?:=[^=]|:(?:[\s"[{]|$))/;
const HEADER = /^\[[^,]*\]\s*$/;
// How many characters above a line are searched for its context. An 8,192-bit private key fits.
const LOOK_BACK = 8192;

/** A line of a file, cut off after the first word that names a secret. */
export function maskLine(line: string, secrets?: Secrets): string {
  const shown = maskText(line, secrets);
  const end = endOfSecretName(shown, secrets);
  if (end === undefined) return shown;
  return shown.slice(end).trim() === "" ? shown.slice(0, end) : `${shown.slice(0, end)} ${MASK}`;
}

/** The line that starts at an offset, masked. `undefined` if the lines above make it part of a secret. */
export function excerptAt(text: string, start: number, secrets?: Secrets): string | undefined {
  const line = text.slice(start, endOfLine(text, start));
  const above = text.slice(Math.max(0, start - LOOK_BACK), start);
  const isInPem = above.lastIndexOf("-----BEGIN ") > above.lastIndexOf("-----END ");
  const parents = enclosingLines(line, above.split(LINE_BREAK).reverse());
  const isHidden = isInPem || parents.some((parent) => endOfSecretName(parent, secrets) !== undefined);
  const path = [...parents.toReversed(), line].map((each) => each.match(WORD)?.[0]).join(".");
  const isSecretByPath = endOfSecretName(line, secrets) === undefined && isSecret(path, secrets);
  return isHidden || isSecretByPath ? undefined : maskLine(line, secrets);
}

/** The lines that may enclose a line: the assignment it continues, its parents by indent or bracket, and its header. */
function enclosingLines(line: string, nearestFirst: string[]): string[] {
  const parents: string[] = [];
  let indent = line.search(/\S|$/);
  let mayContinue = !ASSIGNMENT.test(line);
  let closed = 0;
  for (const earlier of nearestFirst) {
    if (HEADER.test(earlier)) return [...parents, earlier];
    const depth = earlier.search(/\S/);
    const isContinued = mayContinue && ASSIGNMENT.test(earlier);
    closed += earlier.split(/[\]}]/).length - earlier.split(/[[{]/).length;
    const isEnclosing = closed < 0;
    closed = Math.max(closed, 0);
    if (depth < 0 || (depth >= indent && !isContinued && !isEnclosing)) continue;
    parents.push(earlier);
    indent = Math.min(indent, depth);
    if (isContinued) mayContinue = false;
  }
  return parents;
}

function endOfSecretName(line: string, secrets: Secrets | undefined): number | undefined {
  let previous = "";
  for (const { 0: word, index } of line.matchAll(WORD)) {
    if (isSecret(word, secrets) || isSecret(`${previous} ${word}`, secrets)) return index + word.length;
    previous = word;
  }
  return undefined;
}
