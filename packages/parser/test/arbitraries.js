import { WriteError } from "@ini/parser";
import fc from "fast-check";

export const DIALECTS = [
  "default",
  "gookit",
  "python",
  "git",
  "php",
  "systemd",
  "desktop",
  "mysql",
  "npm",
  "editorconfig",
];
export const RUNS = { seed: Number(process.env.SEED ?? 20_261), numRuns: Number(process.env.RUNS ?? 400) };

const from = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });
const TRICKY = [
  ..."ab1 \t=:;#\"'\\[]/*.$%!é\u00a0\n",
  '"""',
  "'''",
  "\n[x]\n",
  "\nk=v",
  " ; ",
  "\r",
  "[]",
  "!include ",
];

export const tricky = from(TRICKY, 7);
export const name = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom("a", "b", "c", "s", "constructor") },
  from(TRICKY, 3).filter(Boolean),
);
export const text = fc.oneof(tricky, fc.constantFrom("x", "", "x y", "x\ny"));
export const value = fc.oneof({ weight: 4, arbitrary: text }, fc.array(text, { maxLength: 3 }));

const LINES = [
  ...[
    "[s]",
    "[a]",
    "  [b]",
    "[s] ; c",
    '[a "B"]',
    "[c] a = 1",
    "",
    "",
    "; c",
    "# c",
    "  # c",
    "/* c\n\n*/",
    "/* c */ b = 3",
  ],
  ...[
    "a = 1",
    "a=2",
    "  b = 3",
    "\tc = 4 ; c",
    "a =",
    "b = ; c",
    "c",
    "b: 5",
    'a = "x"',
    "b = 'x' # c",
    "a[] = 6",
    "b = x  ",
  ],
  ...["    more", "c = x \\", "a = \\", "b = x\\", 'c = """\n x\n"""', '"a" = 7', 'a = x"y z"', "b = \\t"],
];

/** Text made of lines that some dialect or other accepts. */
export const file = fc
  .tuple(
    fc.array(fc.constantFrom(...LINES), { maxLength: 12 }),
    fc.constantFrom("\n", "\n", "\r\n", "\r"),
    fc.boolean(),
  )
  .map(([lines, lineBreak, isEnded]) =>
    (lines.join("\n") + (isEnded ? "\n" : "")).replaceAll("\n", lineBreak),
  );

/** A file less the lines that a dialect refuses, or `undefined` if dropping them leaves more bad lines. */
export function accepted(parse, input, dialect) {
  let lines = input.split(/(?<=\n|\r(?!\n))/);
  for (let round = 0; round < 5; round++) {
    const bad = new Set();
    parse(lines.join(""), { dialect, onWarning: () => {}, onError: ({ line }) => bad.add(line - 1) });
    if (bad.size === 0) return lines.join("");
    lines = lines.filter((_, index) => !bad.has(index));
  }
  return undefined;
}

/** What a write gives, or `undefined` if it is refused. */
export function unlessRefused(write) {
  try {
    return write();
  } catch (error) {
    if (error instanceof WriteError) return undefined;
    throw error;
  }
}
