import { editProperties } from "./edit.js";
import { flatten } from "./flatten.js";

/** Writing properties. */
export default function propertiesWriting() {
  return { editProperties, flatten };
}
