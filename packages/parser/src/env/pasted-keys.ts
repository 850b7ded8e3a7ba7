const BEGIN = "-----BEGIN ";
const END = "-----END ";
// A full line of base64. No name is that long without a word break.
const FULL_LINE = /^[A-Za-z\d+/]{40}/;
// A line of base64, a PGP checksum or a header. A quote or an escaped line break may follow the first two.
const INNER_LINE =
  /^(?:(?:[A-Za-z\d+/]+|(?:[A-Za-z\d+/]{4})*[A-Za-z\d+/]{2}[A-Za-z\d+/=]=|=\S{4})(?:\\n?|["'`])?\s*$|(?:Proc-Type|DEK-Info|Version|Comment): )/;

/** Tracks the lines of a PEM key pasted without quotes. Some, such as `Zm9vYg==`, look like assignments. */
export class PastedKeys {
  #state: "outside" | "opened" | "inside" = "outside";

  /** Whether no key is open, so that a line that looks like an assignment is one. */
  get isOutside(): boolean {
    return this.#state === "outside";
  }

  /** Notes a value without closed quotes, which may be the first line of a key. */
  noteUnquoted(value: string): void {
    if (value.includes(BEGIN) && !value.includes(END)) this.#state = "opened";
  }

  /** Whether the next line belongs to a key, and if so whether it is the first such line. */
  classify(line: string, { isInvalid }: { isInvalid: boolean }): "first" | "further" | undefined {
    const before = this.#state;
    if (this.isOutside && !isInvalid) return undefined;
    const isLast = line.includes(END) && (isInvalid || before === "inside");
    const isKey =
      isLast ||
      (isInvalid && (line.includes(BEGIN) || FULL_LINE.test(line))) ||
      (before !== "outside" && INNER_LINE.test(line));
    this.#state = isKey && !isLast ? "inside" : "outside";
    if (!isKey) return undefined;
    return before === "inside" ? "further" : "first";
  }
}
