import {
  formatLocation,
  Interpolations,
  isSecret,
  type ReportOptions,
  ResolveError,
  warn,
} from "../common/index.js";
import type { Assignment } from "./assignments.js";

/** What placeholders can read besides the files. */
export interface ExternalVariables {
  /** A variable that wins over the files. */
  winning(name: string): string | undefined;
  /** A variable for a name that no file sets. */
  other(name: string): string | undefined;
}

/** The last value of each name, with its placeholders filled from all the files and from outside them. */
export function expandAll(
  assignments: Assignment[],
  outside: ExternalVariables,
  options: ReportOptions & { expand?: unknown; upperKeys?: boolean | undefined },
  option = "expand",
): Map<string, string> {
  const last = new Map<string, Assignment>();
  const earlier = new Map<Assignment, Assignment | undefined>();
  for (const assignment of assignments) {
    earlier.set(assignment, last.get(assignment.name));
    last.set(assignment.name, assignment);
  }
  const locationOf = ({ filename, line }: Assignment): string => formatLocation(filename, line);
  const interpolations = new Interpolations<Assignment>({ name: ({ name }) => name, place: locationOf });
  const warned = new Set<string>();

  const assignedName = (name: string): string =>
    options.upperKeys && last.has(name.toUpperCase()) ? name.toUpperCase() : name;

  const resolve = (assignment: Assignment): string => {
    const { name, value, isLiteral } = assignment;
    if (isLiteral) return value;
    return interpolations.of(assignment, value, {
      subject: () => `${locationOf(assignment)}: ${name}`,
      isShell: options.expand === "shell",
      option,
      isKnown: (wanted) => last.has(assignedName(wanted)) || outside.other(wanted) !== undefined,
      isSecret: () => isSecret(name, options.secrets),
      secrets: options.secrets,
      variable: (written) => {
        const wanted = assignedName(written);
        // In its own value a name means what it was before, so that `A=${A:-x}` works.
        const source = wanted === name ? earlier.get(assignment) : last.get(wanted);
        return outside.winning(wanted) ?? (source ? resolve(source) : outside.other(written));
      },
      warn: (message, topic) => {
        if (warned.has(topic) || outside.winning(name) !== undefined) return;
        warned.add(topic);
        warn(options, message);
      },
    });
  };

  // A line that loses to a variable does not count, so it cannot fail the load.
  const finalValue = (assignment: Assignment): string => {
    try {
      return resolve(assignment);
    } catch (error) {
      const winner = outside.winning(assignment.name);
      if (winner === undefined || !(error instanceof ResolveError)) throw error;
      return winner;
    }
  };

  return new Map(Array.from(last, ([name, assignment]) => [name, finalValue(assignment)]));
}
