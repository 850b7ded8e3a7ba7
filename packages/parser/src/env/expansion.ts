import {
  formatLocation,
  Interpolations,
  isSecret,
  type ReportOptions,
  ResolveError,
  warn,
} from "../common/index.js";
import type { EnvAssignment } from "./assignments.js";

/** The variables that placeholders can read from outside the files. */
export interface ExternalVariables {
  /** Looks up a variable that overrides the files. */
  winning(name: string): string | undefined;
  /** Looks up a variable that no file sets. */
  other(name: string): string | undefined;
}

/** The last value of each name, interpolated from all the files and from the external variables. */
export function expandAll(
  assignments: EnvAssignment[],
  outside: ExternalVariables,
  options: ReportOptions & { expand?: unknown; upperKeys?: boolean | undefined },
  option = "expand",
): Map<string, string> {
  const last = new Map<string, EnvAssignment>();
  const earlier = new Map<EnvAssignment, EnvAssignment | undefined>();
  for (const assignment of assignments) {
    earlier.set(assignment, last.get(assignment.name));
    last.set(assignment.name, assignment);
  }
  const locationOf = ({ filename, line }: EnvAssignment): string => formatLocation(filename, line);
  const interpolations = new Interpolations<EnvAssignment>({ name: ({ name }) => name, place: locationOf });
  const warned = new Set<string>();

  const assignedName = (name: string): string =>
    options.upperKeys && last.has(name.toUpperCase()) ? name.toUpperCase() : name;

  const resolve = (assignment: EnvAssignment): string => {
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
        // A variable that refers to itself gets its previous value, so that `A=${A:-x}` works.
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

  // A line that an external variable overrides is unused, so its error must not fail the load.
  const finalValue = (assignment: EnvAssignment): string => {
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
