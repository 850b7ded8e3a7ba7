import type { Paths } from "../../store/paths.js";
import type { Rules } from "../../store/rules.js";

/** The levels of a section's name. The top level has none. */
export interface Levels {
  names: string[];
  /** Whether the last name is literal even if it contains a separator, as a git subsection is. */
  isLiteralName: boolean;
}

/** Splits a section's name into levels by the rules of its dialect. */
export function levelsOf(section: string, { nesting }: Rules, paths: Paths): Levels {
  if (section === "" || paths.isDefault(section)) return { names: [], isLiteralName: false };
  const segments = paths.names(section);
  if (nesting === "none" || !paths.sectionsNest)
    return { names: [paths.join(segments)], isLiteralName: true };
  if (nesting === "subsection" && segments.length > 1) {
    return { names: [segments[0] as string, paths.join(segments.slice(1))], isLiteralName: true };
  }
  if (nesting !== "unescaped") return { names: segments, isLiteralName: false };
  const names: string[] = [];
  for (const segment of segments) {
    const isEscaped = names.at(-1)?.endsWith("\\");
    names.push(isEscaped ? paths.join([(names.pop() as string).slice(0, -1), segment]) : segment);
  }
  return { names, isLiteralName: names.at(-1) !== segments.at(-1) };
}
