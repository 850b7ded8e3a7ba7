import type { NumberToken } from "../../quoted-numbers.js";

// Just enough of TOML to tell a value from a key, and from the same text in a string or a comment.
const TOKEN = new RegExp(
  [
    /#[^\n]*/,
    /"""[^"\\]*(?:(?:\\[\s\S]|"(?!""))[^"\\]*)*"{3,5}/,
    /'''[\s\S]*?'{3,5}/,
    /"[^"\\]*(?:\\[\s\S][^"\\]*)*"/,
    /'[^']*'/,
    /[=[\]]/,
    /[\w.:+-]+/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);
// A date or a time has a colon, or a dash after a digit.
const NUMBER = /^[+-]?(?:inf|nan|0[xob]\w+|\d[\d_.]*(?:e[+-]?[\d_]+)?)$/i;
const REST_OF_KEY = /\s*[=.]/y;

/** Finds the numbers in a valid TOML text that may print differently, such as `1.10` or `0xff`. */
export function findNumberTokens(text: string): NumberToken[] {
  const numbers: NumberToken[] = [];
  let openLists = 0;
  let previous = "";
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    // Any other bracket belongs to a table's header.
    const isInValue = previous === "=" || openLists > 0;
    previous = token;
    if (!isInValue) continue;
    if (token === "[") openLists++;
    if (token === "]") openLists--;
    if (!NUMBER.test(token) || String(Number(token)) === token) continue;
    REST_OF_KEY.lastIndex = index + token.length;
    if (!REST_OF_KEY.test(text)) numbers.push({ token, index });
  }
  return numbers;
}
