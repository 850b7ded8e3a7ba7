/** JSON5's comments, strings, brackets and bare words: just enough to find the nesting and the scalars. */
export const JSON5_TOKEN =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"[^"\\]*(?:\\[\s\S][^"\\]*)*"?|'[^'\\]*(?:\\[\s\S][^'\\]*)*'?|[[\]{}]|[^\s,:[\]{}"'/]+/g;
