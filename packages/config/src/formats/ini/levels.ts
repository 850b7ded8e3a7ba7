import type { Paths } from "../../store/paths.js";
import type { Rules } from "../../store/rules.js";

/** The levels of a section's name. The top level has none. */
export interface Levels {
  names: string[];
  /** Whether the last is one name whatever it holds, as a git subsection is. */
  isWhole: boolean;
}

/** The levels of a section's name, as its dialect means them. */
export function levelsOf(section: string, { nesting }: Rules, paths: Paths): Levels {
  if (section === "" || paths.isDefault(section)) return { names: [], isWhole: false };
  const steps = paths.names(section);
  if (nesting === "none" || !paths.sectionsNest) return { names: [paths.join(steps)], isWhole: true };
  if (nesting === "subsection" && steps.length > 1) {
    return { names: [steps[0] as string, paths.join(steps.slice(1))], isWhole: true };
  }
  if (nesting !== "unescaped") return { names: steps, isWhole: false };
  const names: string[] = [];
  for (const step of steps) {
    const isEscaped = names.at(-1)?.endsWith("\\");
    names.push(isEscaped ? paths.join([(names.pop() as string).slice(0, -1), step]) : step);
  }
  return { names, isWhole: names.at(-1) !== steps.at(-1) };
}
