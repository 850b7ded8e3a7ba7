import { decodeText } from "@ini/base";
import type { Layer } from "../layer/layer.js";
import type { Expansion } from "../layer/origin.js";
import type { Settings } from "../settings.js";
import type { Format } from "./format.js";

/** Reads text or bytes of any format as a layer. By default the format says which placeholders are filled. */
export function textLayer(
  input: string | Uint8Array,
  format: Format,
  options: Settings,
  expansion: Expansion = format.traits(options).expansion,
): Layer {
  const text = decodeText(input, options);
  const layer = format.decode(text, options, expansion);
  return format.template ? { ...layer, text: { format: format.name, text, options } } : layer;
}
