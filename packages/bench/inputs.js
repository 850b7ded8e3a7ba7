const WORDS =
  "host port user name path level size limit cache pool retry mode queue log file format max min idle read write buffer socket region".split(
    " ",
  );

/** INI of about this many bytes, the same on every run: sections of 5 to 24 varied keys, a comment to every four, a quarter of the values in quotes. */
export function iniText(bytes) {
  let state = 1;
  const below = (limit) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
  const word = () => WORDS[below(WORDS.length)];
  const values = [
    () => below(65_536),
    () => word(),
    () => `/var/${word()}/${word()}.${word()}`,
    () => `"${word()} and ${word()}, ${below(100)}"`,
  ];
  let text = "";
  for (let section = 0; text.length < bytes; section++) {
    text += `[${word()}${section}]\n`;
    for (let keys = 5 + below(20); keys > 0 && text.length < bytes; keys--) {
      if (below(4) === 0) text += `; The ${word()} of each ${word()}, unless the ${word()} says otherwise.\n`;
      text += `${word()}_${word()} = ${values[below(4)]()}\n`;
    }
    text += "\n";
  }
  // As a file would give it: one flat string.
  return Buffer.from(text).toString();
}

export const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("");
