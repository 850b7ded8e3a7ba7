import { checkSops, decodeText, isInstanceOf, silenced } from "@ini/parser/internal";
import type { ResolvedOptions } from "../options.js";
import type { Layer } from "../store/layer.js";
import type { InterpolationMode } from "../store/origin.js";
import type { Format } from "./format.js";
import { checkRoom, needToDecode, needToRead } from "./heap.js";

/** Up to this length a text is taken to fit the heap. */
const SMALL_TEXT = 64 * 1024;

/** The length and the need for heap of the texts that one read has taken so far. */
export interface HeapUsage {
  length: number;
  need: number;
}

/** Reads text or bytes of any format as a layer. By default the format says which placeholders are filled. */
export function textLayer(
  input: string | Uint8Array,
  format: Format,
  options: ResolvedOptions,
  interpolation: InterpolationMode = format.traits(options).interpolation,
  tally: HeapUsage = { length: 0, need: 0 },
): Layer {
  const admit = admitter(format, options, tally);
  const text = admit(input, options.filename);
  const { include } = options;
  const admitted: ResolvedOptions["include"] = (path, directive) => {
    const given = include?.(path, directive) ?? [];
    const isOne = typeof given === "string" || ArrayBuffer.isView(given);
    const files = isOne ? [{ filename: path, content: given }] : given;
    for (const { filename, content } of files) admit(content, filename);
    return files;
  };
  const layer = format.decode(text, include ? { ...options, include: admitted } : options, interpolation);
  if (format.name !== "env") checkSops(text, options);
  const kept = format.keepsText ? { format: format.name, text, options } : undefined;
  return { ...layer, text: kept, mayUseEnvironment: text.includes("${") };
}

/** Decodes the texts of one read, if the heap has room. Their needs add up, as the entries are made after the last. */
function admitter(format: Format, options: ResolvedOptions, tally: HeapUsage) {
  return (input: string | Uint8Array, filename: string | undefined): string => {
    tally.length += input?.length;
    const isLarge = tally.length > SMALL_TEXT;
    if (isLarge && isInstanceOf(input, Uint8Array)) checkRoom(needToDecode(input), "read", filename);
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
