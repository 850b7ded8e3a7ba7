// A text with several documents is edited as the list of them.

import { cannotWrite, startOfLine } from "@ini/parser/internal";
import type { Document } from "yaml";
import type { Change } from "../../../driver.js";
import type { Draft } from "../../../editor/draft.js";
import { isPlainMap } from "../../../verbatim.js";
import { encode } from "./printer.js";

/** Applies changes whose paths start with a document's index. `editIn` applies those inside one document. */
export function editDocuments(
  draft: Draft,
  documents: Document.Parsed[],
  changes: readonly Change[],
  editIn: (document: Document.Parsed, changes: Change[]) => void,
): void {
  const list: (Document.Parsed | undefined)[] = [...documents];
  const inside = new Map<Document.Parsed, Change[]>();
  for (const change of changes) {
    const [index, ...path] = change.path as [number, ...Change["path"]];
    const document = list[index];
    if (document && path.length > 0) {
      inside.set(document, [...(inside.get(document) ?? []), { ...change, path }]);
    } else if (document && change.kind === "remove" && documents.length > 2) {
      draft.remove(startOfLine(draft.text, document.range[0]), document.range[2]);
      list.splice(index, 1);
    } else if (change.kind === "insert" && index === list.length && isPlainMap(change.value)) {
      draft.insert(draft.text.length, `---\n${encode(change.value)}`);
      list.push(undefined);
    } else {
      throw cannotWrite(String(index), "it is a whole document; name a key in it, or edit the file by hand");
    }
  }
  for (const [document, own] of inside) editIn(document, own);
}
