import { checkSops, decodeText, isInstanceOf, withoutReporting } from "@ini/parser/internal";
import type { ResolvedOptions } from "../options.js";
import type { Layer } from "../store/layer.js";
import type { InterpolationMode } from "../store/origin.js";
import type { Format } from "./format.js";
import { checkRoom, needToDecode, needToRead } from "./heap.js";

/** Up to this length a text is taken to fit the heap. */
const SMALL_TEXT = 64 * 1024;

/** The length and the need for heap of the texts that one read has decoded so far. */
export interface HeapUsage {
  length: number;
  need: number;
}

/** Reads text or bytes of any format as a layer. By default the format says which placeholders are interpolated. */
export function textLayer(
  input: string | Uint8Array,
  format: Format,
  options: ResolvedOptions,
  interpolation: InterpolationMode = format.traits(options).interpolation,
  usage: HeapUsage = { length: 0, need: 0 },
): Layer {
  const text = decodeIfRoom(input, format.name, options, usage);
  const { include } = options;
  const checkedInclude: ResolvedOptions["include"] = (path, directive) => {
    const given = include?.(path, directive) ?? [];
    const isOne = typeof given === "string" || ArrayBuffer.isView(given);
    const files = isOne ? [{ filename: path, content: given }] : given;
    for (const { filename, content } of files)
      decodeIfRoom(content, format.name, withoutReporting({ ...options, filename }), usage);
    return files;
  };
  const layer = format.decode(
    text,
    include ? { ...options, include: checkedInclude } : options,
    interpolation,
  );
  if (format.name !== "env") checkSops(text, options);
  const kept = format.keepsText ? { format: format.name, text, options } : undefined;
  return { ...layer, text: kept, mayUseEnvironment: text.includes("${") };
}

/** Decodes one text of a read, if the heap has room. The needs of a read's texts add up, since all stay in memory. */
export function decodeIfRoom(
  input: string | Uint8Array,
  format: string,
  options: ResolvedOptions,
  usage: HeapUsage,
): string {
  usage.length += input?.length;
  const isLarge = usage.length > SMALL_TEXT;
  if (isLarge && isInstanceOf(input, Uint8Array)) checkRoom(needToDecode(input), "read", options.filename);
  const text = decodeText(input, options);
  if (isLarge) {
    usage.need += needToRead(text, format);
    checkRoom(usage.need, "read", options.filename);
  }
  return text;
}
