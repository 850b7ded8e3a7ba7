import { looseName, quote } from "./secrets.js";

const LONGEST_HINT = 200;
// Any short name is one letter from many others.
const SHORTEST_TYPO = 4;

/** Returns `; did you mean "x"?` if the name is a likely typo of a known name, and otherwise `""`. */
export function didYouMean(name: string, known: readonly string[]): string {
  const best = nearestOf(name, known);
  return best === undefined ? "" : `; did you mean ${quote(best)}?`;
}

/** The known name that is most similar to `name`, if any is close enough. */
export function nearestOf(name: string, known: readonly string[]): string | undefined {
  if (name.length > LONGEST_HINT) return undefined;
  const allowed = Math.max(2, name.length / 3);
  const close = known
    .filter((other) => other !== name && Math.abs(other.length - name.length) <= allowed)
    .map((other) => ({ other, edits: distance(name.toLowerCase(), other.toLowerCase()) }))
    .filter(({ edits }) => edits <= allowed && edits < name.length)
    .sort((one, other) => one.edits - other.edits);
  return close[0]?.other ?? known.find((other) => other.endsWith(`.${name}`));
}

/** Whether two names differ by one letter or one swap of adjacent letters, ignoring case and word breaks. */
export function isTypo(name: string, known: string): boolean {
  const [one, other] = [looseName(name), looseName(known)];
  if (one === other || other.length < SHORTEST_TYPO || Math.abs(one.length - other.length) > 1) return false;
  const at = [...one].findIndex((letter, index) => letter !== other[index]);
  const swapped = one.slice(0, at) + one.charAt(at + 1) + one.charAt(at) + one.slice(at + 2);
  return swapped === other || (one.length <= LONGEST_HINT && distance(one, other) === 1);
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
