// Tokenizes KEY, in the syntax of yq, jq and Helm. It supports only names, indexes and `[field=value]` selectors.

/** A name, `[0]`, `[field=value]` or a trailing `[]`. A name with a backslash escape counts as quoted. */
export type KeyToken =
  | { kind: "name"; name: string; isQuoted: boolean }
  | { kind: "index"; index: number }
  | { kind: "selector"; field: string; value: string }
  | { kind: "append" };

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'`;
const AT_END = "(?=[.[]|$)";
const QUOTED_NAME = new RegExp(String.raw`^(?:(${QUOTED})|\[\s*(${QUOTED})\s*\])${AT_END}`, "s");
const SELECTOR = new RegExp(String.raw`^\[\s*\.?([\w./-]+)\s*==?\s*(${QUOTED}|[^\]]*?)\s*\]${AT_END}`, "s");
const INDEX = /^\[(0|[1-9]\d*)\](?=[.[]|$)/;
const PLAIN_NAME = /^(?!["'])(?:\\[.[\]]|[^.[])+/s;
const ESCAPE = /\\([.[\]])/g;

/** Reads the first token of a text, and returns it with its length. */
export function readToken(text: string): [token: KeyToken, length: number] | undefined {
  if (text === "[]") return [{ kind: "append" }, text.length];
  const index = INDEX.exec(text);
  if (index) return [{ kind: "index", index: Number(index[1]) }, index[0].length];
  const quoted = QUOTED_NAME.exec(text);
  if (quoted)
    return [{ kind: "name", name: unquoted(quoted[1] ?? quoted[2]), isQuoted: true }, quoted[0].length];
  const [selector, field = "", value] = SELECTOR.exec(text) ?? [];
  if (selector) return [{ kind: "selector", field, value: unquoted(value) }, selector.length];
  const [plain] = PLAIN_NAME.exec(text) ?? [];
  if (plain === undefined) return undefined;
  const name = plain.replace(ESCAPE, "$1");
  return [{ kind: "name", name, isQuoted: name !== plain }, plain.length];
}

/** The prefixes of a text that look like syntax but may be literal names, such as `Name[de]`. Longest first. */
export function literalNameCandidates(text: string): string[] {
  const starts = Array.from(text.matchAll(/[.[]|$/g), ({ index }) => text.slice(0, index));
  return starts.filter((start) => /^\.|[[\]"'\\|]/.test(start)).reverse();
}

function unquoted(text = ""): string {
  if (/^".*"$/s.test(text)) return text.slice(1, -1).replace(/\\(["\\])/g, "$1");
  return /^'.*'$/s.test(text) ? text.slice(1, -1) : text;
}
