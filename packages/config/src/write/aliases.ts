// A YAML alias repeats a value elsewhere. Where an edit may change such a value, its repeats change too.

import { firstDifference } from "../store/comparing.js";
import type { Node } from "../store/node.js";
import type { Content } from "./content.js";

/** For a key that does not read back as wanted: the path at which it differs, if that only repeats another value. */
export function aliasPathOf(
  key: Node,
  written: Content,
  after: Content,
  repeats: string[][],
): string | undefined {
  const { paths } = written.view;
  const [one, other] = [written, after].map((content) => {
    const node = content.at(key.segments);
    return node?.hasValue && content.valueAt(node);
  });
  const segments = [...key.segments, ...paths.segmentsOfNames(firstDifference(one, other) ?? [])];
  const isRepeat = repeats.some((repeat) =>
    paths.segmentsOfNames(repeat).every((segment, index) => segment === segments[index]),
  );
  return isRepeat ? paths.join(segments) : undefined;
}
