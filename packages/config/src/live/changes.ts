import { IniError } from "@ini/parser/internal";
import type { Reader } from "../read/reader.js";
import { isSame } from "../store/comparing.js";
import type { ConfigValue } from "../store/data.js";
import { descendantsOf } from "../store/listing.js";
import { find } from "../store/routes.js";

/** A view's values by key, and the keys of its empty maps. */
interface ViewContents {
  values: Map<string, ConfigValue | IniError>;
  emptyMaps: string[];
}

/** The keys whose values differ between two views. Throws if a value can no longer be interpolated. */
export function changedKeys(oldReader: Reader, newReader: Reader): string[] {
  const before = contentsOfView(oldReader);
  const after = contentsOfView(newReader);
  for (const [key, value] of after.values) {
    if (value instanceof IniError && !(before.values.get(key) instanceof IniError)) throw value;
  }
  const keys = [...new Set([...after.values.keys(), ...before.values.keys()])].filter((key) => {
    const was = before.values.get(key);
    const now = after.values.get(key);
    return !(was instanceof IniError && now instanceof IniError) && !isSame(was, now, "exact");
  });
  const onlyIn = ({ emptyMaps }: ViewContents, { view }: Reader): string[] =>
    emptyMaps.filter((key) => !find(view, view.paths.split(key)));
  return [...new Set([...keys, ...onlyIn(after, oldReader), ...onlyIn(before, newReader)])];
}

function contentsOfView(reader: Reader): ViewContents {
  const contents: ViewContents = { values: new Map(), emptyMaps: [] };
  for (const node of descendantsOf(reader.view.root)) {
    try {
      if (node.hasValue) contents.values.set(node.path, reader.read(node));
      else if (!node.hasChildren) contents.emptyMaps.push(node.path);
    } catch (error) {
      if (!(error instanceof IniError)) throw error;
      contents.values.set(node.path, error);
    }
  }
  return contents;
}
