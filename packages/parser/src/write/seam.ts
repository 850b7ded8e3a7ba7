import { EncodedText } from "@ini/base/encode";
import { Editor } from "./editor.js";

/** Editing INI, and writing text back in its encoding. */
export default function writing() {
  return { EncodedText, Editor };
}
