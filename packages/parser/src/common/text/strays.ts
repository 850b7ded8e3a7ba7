/** A line as it was read, and the same with a lone surrogate for each stray byte. */
interface Line {
  text: string;
  withStrays: string;
}

const AFTER_LINE_BREAK = /(?<=[\r\n])/;
const STRAY = /([\udc80-\udcff])/u;

/** An edited text as UTF-8, but with the original's stray bytes wherever the edit left their characters. */
export function encodeWithStrays(edited: string, original: string, withStrays: string): Uint8Array {
  const marked = withStrays.split(AFTER_LINE_BREAK);
  const unused = new Map<string, Line[]>();
  for (const [index, text] of original.split(AFTER_LINE_BREAK).entries()) {
    const alike = unused.get(text) ?? [];
    alike.push({ text, withStrays: marked[index] ?? text });
    unused.set(text, alike);
  }
  for (const alike of unused.values()) alike.reverse();

  const lines = edited.split(AFTER_LINE_BREAK);
  const untouched = lines.map((text) => unused.get(text)?.pop());
  const changed = [...unused.values()].flat().filter((line) => line.text !== line.withStrays);
  return toBytes(
    lines.map((text, index) => untouched[index]?.withStrays ?? rewritten(text, changed)).join(""),
  );
}

/** A new line, with the start and the end that it shares with the most similar old one taken from that. */
function rewritten(text: string, oldLines: Line[]): string {
  let best = text;
  let mostShared = 0;
  for (const old of oldLines) {
    const limit = Math.min(text.length, old.text.length);
    let head = 0;
    while (head < limit && text[head] === old.text[head]) head++;
    let tail = 0;
    while (head + tail < limit && text.at(-1 - tail) === old.text.at(-1 - tail)) tail++;
    // A line that does not even start the same is another entry.
    if (head === 0 || head + tail <= mostShared) continue;
    mostShared = head + tail;
    const middle = text.slice(head, text.length - tail);
    best = old.withStrays.slice(0, head) + middle + old.withStrays.slice(old.text.length - tail);
  }
  return best;
}

function toBytes(withStrays: string): Uint8Array {
  const encoder = new TextEncoder();
  const bytes = new Uint8Array(withStrays.length * 3);
  let length = 0;
  for (const [index, piece] of withStrays.split(STRAY).entries()) {
    if (index % 2 === 0) length += encoder.encodeInto(piece, bytes.subarray(length)).written;
    else bytes[length++] = piece.charCodeAt(0) & 0xff;
  }
  return bytes.slice(0, length);
}
