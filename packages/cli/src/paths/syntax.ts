// KEY as users of yq, jq and Helm type it. It is no query language: a name, an index and one field's value are all.

/** One part of a KEY. A name is marked if it has quotes or an escape. */
export type Part =
  | { kind: "name"; name: string; isMarked: boolean }
  | { kind: "index"; index: number }
  | { kind: "choice"; field: string; value: string }
  | { kind: "more" };

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'`;
const AT_END = "(?=[.[]|$)";
const QUOTED_NAME = new RegExp(String.raw`^(?:(${QUOTED})|\[\s*(${QUOTED})\s*\])${AT_END}`, "s");
const CHOICE = new RegExp(String.raw`^\[\s*\.?([\w./-]+)\s*==?\s*(${QUOTED}|[^\]]*?)\s*\]${AT_END}`, "s");
const INDEX = /^\[(0|[1-9]\d*)\](?=[.[]|$)/;
const PLAIN_NAME = /^(?!["'])(?:\\[.[\]]|[^.[])+/s;
const ESCAPE = /\\([.[\]])/g;

/** The part that a text starts with, and its length. */
export function firstPartOf(text: string): [part: Part, length: number] | undefined {
  if (text === "[]") return [{ kind: "more" }, text.length];
  const index = INDEX.exec(text);
  if (index) return [{ kind: "index", index: Number(index[1]) }, index[0].length];
  const quoted = QUOTED_NAME.exec(text);
  if (quoted)
    return [{ kind: "name", name: unquoted(quoted[1] ?? quoted[2]), isMarked: true }, quoted[0].length];
  const choice = CHOICE.exec(text);
  if (choice)
    return [{ kind: "choice", field: String(choice[1]), value: unquoted(choice[2]) }, choice[0].length];
  const [plain] = PLAIN_NAME.exec(text) ?? [];
  if (plain === undefined) return undefined;
  const name = plain.replace(ESCAPE, "$1");
  return [{ kind: "name", name, isMarked: name !== plain }, plain.length];
}

/** The starts of a text that a file might have as a name, brackets, quotes and all. The longest comes first. */
export function literalNamesIn(text: string): string[] {
  const starts = Array.from(text.matchAll(/[.[]|$/g), ({ index }) => text.slice(0, index));
  return starts.filter((start) => /^\.|[[\]"'\\|]/.test(start)).reverse();
}

function unquoted(text = ""): string {
  if (/^".*"$/s.test(text)) return text.slice(1, -1).replace(/\\(["\\])/g, "$1");
  return /^'.*'$/s.test(text) ? text.slice(1, -1) : text;
}
