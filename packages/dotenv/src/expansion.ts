import {
  checkDepth,
  checkExpansion,
  expand,
  place,
  type ReportOptions,
  ResolveError,
  unsetWarning,
  warn,
} from "@ini/base";
import type { Assignment } from "./format/index.js";

/** What placeholders can read besides the files. */
export interface Outside {
  /** A variable that wins over the files. */
  winning(name: string): string | undefined;
  /** A variable for a name that no file sets. */
  other(name: string): string | undefined;
}

/** The last value of each name, with its placeholders filled from all the files and from outside them. */
export function expandAll(
  assignments: Assignment[],
  outside: Outside,
  options: ReportOptions,
): Map<string, string> {
  const last = new Map<string, Assignment>();
  const earlier = new Map<Assignment, Assignment | undefined>();
  for (const assignment of assignments) {
    earlier.set(assignment, last.get(assignment.name));
    last.set(assignment.name, assignment);
  }
  const done = new Map<Assignment, string>();
  const active: Assignment[] = [];
  const unset = new Set<string>();
  let added = 0;

  const resolve = (assignment: Assignment): string => {
    const { name, value, isLiteral } = assignment;
    const where = place(assignment.filename, assignment.line);
    const known = isLiteral ? value : done.get(assignment);
    if (known !== undefined) return known;
    if (active.includes(assignment)) {
      const chain = [...active.slice(active.indexOf(assignment)), assignment].map((each) => each.name);
      throw new ResolveError(`${where}: ${name} refers to itself: ${chain.join(" -> ")}`);
    }
    checkDepth(active.length, where);
    active.push(assignment);
    const text = expand(value, {
      subject: () => `${where}: ${name}`,
      variable: (wanted) => {
        // In its own value a name means what it was before, so that `A=${A:-x}` works.
        const source = wanted === name ? earlier.get(assignment) : last.get(wanted);
        return outside.winning(wanted) ?? (source ? resolve(source) : outside.other(wanted));
      },
      onUnset: (wanted) => {
        if (!unset.has(wanted)) warn(options, unsetWarning(`${where}: ${name}`, wanted));
        unset.add(wanted);
      },
    });
    active.pop();
    added += text.length - value.length;
    checkExpansion(added, () => where);
    done.set(assignment, text);
    return text;
  };

  return new Map(Array.from(last, ([name, assignment]) => [name, resolve(assignment)]));
}
