import { checkSops, decodeText, isA, silenced } from "@ini/parser/internal";
import type { Settings } from "../settings.js";
import type { Layer } from "../store/layer.js";
import type { Expansion } from "../store/origin.js";
import type { Format } from "./format.js";
import { checkRoom, needToDecode, needToRead } from "./heap.js";

/** Up to this length a text is taken to fit the heap. */
const SMALL_TEXT = 64 * 1024;

/** The length and the need for heap of the texts that one read has taken so far. */
export interface Tally {
  length: number;
  need: number;
}

/** Reads text or bytes of any format as a layer. By default the format says which placeholders are filled. */
export function textLayer(
  input: string | Uint8Array,
  format: Format,
  options: Settings,
  expansion: Expansion = format.traits(options).expansion,
  tally: Tally = { length: 0, need: 0 },
): Layer {
  const admit = admitter(format, options, tally);
  const text = admit(input, options.filename);
  const { include } = options;
  const admitted: Settings["include"] = (path, directive) => {
    const given = include?.(path, directive) ?? [];
    const isOne = typeof given === "string" || ArrayBuffer.isView(given);
    const files = isOne ? [{ filename: path, content: given }] : given;
    for (const { filename, content } of files) admit(content, filename);
    return files;
  };
  const layer = format.decode(text, include ? { ...options, include: admitted } : options, expansion);
  if (format.name !== "env") checkSops(text, options);
  const kept = format.keepsText ? { format: format.name, text, options } : undefined;
  return { ...layer, text: kept, mayUseEnvironment: text.includes("${") };
}

/** Decodes the texts of one read, if the heap has room. Their needs add up, as the entries are made after the last. */
function admitter(format: Format, options: Settings, tally: Tally) {
  return (input: string | Uint8Array, filename: string | undefined): string => {
    tally.length += input?.length;
    const isLarge = tally.length > SMALL_TEXT;
    if (isLarge && isA(input, Uint8Array)) checkRoom(needToDecode(input), "read", filename);
    const text = decodeText(
      input,
      filename === options.filename ? options : silenced({ ...options, filename }),
    );
    if (isLarge) {
      tally.need += needToRead(text, format.name);
      checkRoom(tally.need, "read", filename);
    }
    return text;
  };
}
