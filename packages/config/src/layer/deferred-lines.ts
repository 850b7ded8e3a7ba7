import type { Data } from "./data.js";
import type { Layer } from "./layer.js";
import type { Origin } from "./origin.js";

type Path = (string | number)[];
type Locate = () => (path: Path) => number | undefined;

/** Numbers the fields of a layer in place of their lines, and lets their origin find each line when it is asked for. */
export function deferLines({ parts: [part] }: Layer, origin: Origin, locate: Locate): void {
  if (part?.kind !== "data" || origin.kind !== "data") return;
  const { data } = part;
  let count = 0;
  number(data, () => --count);
  let lines: number[] | undefined;
  origin.findLine = (field) => {
    lines ??= linesIn(data, locate);
    return lines[field - 1] ?? 0;
  };
}

function number(data: Data, next: () => number): void {
  if (!(data instanceof Map || Array.isArray(data))) return;
  for (const field of data.values()) {
    field.line = next();
    number(field.data, next);
  }
}

function linesIn(top: Data, locate: Locate): number[] {
  const lines: number[] = [];
  try {
    const lineAt = locate();
    const visit = (data: Data, path: Path): void => {
      if (!(data instanceof Map || Array.isArray(data))) return;
      for (const [key, field] of data.entries()) {
        lines.push(lineAt([...path, key]) ?? 0);
        visit(field.data, [...path, key]);
      }
    };
    visit(top, []);
  } catch {
    // The message that asked for a line matters more than the line.
  }
  return lines;
}
