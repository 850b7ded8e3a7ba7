// An item in either kind of quotes, or a bare one, and then a comma or the end.
const ITEM = /\s*(?:("(?:[^"\\]|\\.)*")|'([^']*)'|([^,"'[\]{}\s][^,[\]{}]*))\s*(?:,|$)/gy;
const NUMBER = /^[+-]?[\d.]+$/;

/** The items of `["a", "b"]`, `['a']` or `[1, 2]`, as JSON and Python write lists. `[::1]` is no such list. */
export function bracketedItems(text: string): string[] | undefined {
  if (!text.startsWith("[") || !text.endsWith("]")) return undefined;
  const inside = text.slice(1, -1).trim();
  const matches = [...inside.matchAll(ITEM)];
  const length = matches.reduce((sum, [whole]) => sum + whole.length, 0);
  if (length < inside.length) return nestedItems(text);
  const lone = matches.length === 1 ? matches[0]?.[3] : undefined;
  if (lone !== undefined && !NUMBER.test(lone)) return undefined;
  return matches.map(([, double, single, bare = ""]) => (double ? unquote(double) : (single ?? bare.trim())));
}

function unquote(written: string): string {
  try {
    return JSON.parse(written);
  } catch {
    // A backslash that is no JSON escape, as in a Windows path, is text.
    return written.slice(1, -1);
  }
}

/** The items of a JSON list that holds lists or objects, each as JSON. */
function nestedItems(text: string): string[] | undefined {
  try {
    return (JSON.parse(text) as unknown[]).map((item) =>
      typeof item === "string" ? item : JSON.stringify(item),
    );
  } catch {
    return undefined;
  }
}
