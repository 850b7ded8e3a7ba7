import { quote } from "./secrets.js";

const LONGEST_HINT = 200;

/** `; did you mean "x"?` for the known name that a name is most likely a slip for, or `""`. */
export function nearest(name: string, known: readonly string[]): string {
  if (name.length > LONGEST_HINT) return "";
  const allowed = Math.max(2, name.length / 3);
  const close = known
    .filter((other) => other !== name && Math.abs(other.length - name.length) <= allowed)
    .map((other) => ({ other, edits: distance(name.toLowerCase(), other.toLowerCase()) }))
    .filter(({ edits }) => edits <= allowed && edits < name.length)
    .sort((one, other) => one.edits - other.edits);
  const best = close[0]?.other ?? known.find((other) => other.endsWith(`.${name}`));
  return best === undefined ? "" : `; did you mean ${quote(best)}?`;
}

/** The Levenshtein distance. */
function distance(one: string, other: string): number {
  const row = Array.from({ length: other.length + 1 }, (_, index) => index);
  for (let down = 0; down < one.length; down++) {
    let diagonal = down;
    row[0] = down + 1;
    for (let across = 0; across < other.length; across++) {
      const above = row[across + 1] as number;
      const substitution = diagonal + Number(one[down] !== other[across]);
      row[across + 1] = Math.min(above + 1, (row[across] as number) + 1, substitution);
      diagonal = above;
    }
  }
  return row[other.length] as number;
}
