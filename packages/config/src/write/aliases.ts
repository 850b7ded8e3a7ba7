// A YAML alias repeats an anchored value, so editing that value changes its aliases too.

import { firstDifference } from "../store/comparing.js";
import type { Node } from "../store/node.js";
import type { Content } from "./content.js";

/** The path at which a key reads back differently than intended, if an alias explains the difference. */
export function aliasPathOf(
  key: Node,
  written: Content,
  after: Content,
  aliases: string[][],
): string | undefined {
  const { paths } = written.view;
  const [one, other] = [written, after].map((content) => {
    const node = content.at(key.segments);
    return node?.hasValue && content.valueAt(node);
  });
  const segments = [...key.segments, ...paths.segmentsOfNames(firstDifference(one, other) ?? [])];
  const isAlias = aliases.some((alias) =>
    paths.segmentsOfNames(alias).every((segment, index) => segment === segments[index]),
  );
  return isAlias ? paths.join(segments) : undefined;
}
