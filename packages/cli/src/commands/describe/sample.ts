// Prints a sample config file. Every value is commented out, so a copy of it changes no setting.

import type { Config } from "@ini/config";
import type { Described } from "@ini/config/internal";
import { addTo, isRecord, WriteError } from "@ini/parser/internal";
import { createConfig } from "../../files/config.js";
import { addFormat } from "../../files/drivers.js";
import { commentLines, factsOf, isOptional, writtenDefault } from "./texts.js";

/** Serializes a value at a path, as the lines of a file. */
type Serialize = (segments: string[], value: unknown) => string[];

export async function toSample(fields: Described[], format: "ini" | "yaml" | "toml"): Promise<string> {
  const config = createConfig({});
  await addFormat(config, format);
  const serialize: Serialize = (segments, value) => linesOf(config, format, segments, value);
  const blocks = sectionBlocks(fields, [], { serialize, isIndented: format === "yaml" });
  return blocks.map((lines) => `${lines.join("\n")}\n`).join("\n");
}

/** The paragraphs of one section: its own settings first, and then the sections inside it. */
function sectionBlocks(
  fields: Described[],
  path: string[],
  style: { serialize: Serialize; isIndented: boolean },
): string[][] {
  const { serialize, isIndented } = style;
  const indented = (lines: string[], depth = path.length): string[] =>
    lines.map((line) => (isIndented ? "  ".repeat(depth) : "") + line);
  const own = fields.filter(({ segments }) => segments.length === path.length + 1);
  // A map's default has headers of its own, which would take in the keys after it.
  const hasHeader = ({ default: value }: Described): boolean => !isIndented && [value].flat().some(isRecord);
  const blocks = [...own.filter((field) => !hasHeader(field)), ...own.filter(hasHeader)].map((field) => {
    const lines = serialize(
      hasHeader(field) ? field.segments : field.segments.slice(-1),
      writtenDefault(field),
    );
    const variable = field.variables[0] && `variable ${field.variables[0]}`;
    return indented(commentLines([field.doc, factsOf(field, variable), ...lines]));
  });

  if (path.length > 0 && (isIndented || own.length > 0)) {
    const [line = ""] = isIndented
      ? serialize(path.slice(-1), { key: "" })
      : serialize([...path, "key"], "").slice(-2);
    const switchesGroupOn = fields.every(({ groups, section }) =>
      groups.slice(0, path.length - section.length + 1).some(isOptional),
    );
    // In YAML, a header without keys is a null, which drops what other files have in that section.
    const dropsValues = isIndented && fields.some(({ isInFile }) => isInFile);
    blocks.unshift(indented(switchesGroupOn || dropsValues ? commentLines([line]) : [line], path.length - 1));
  }
  const sections = new Map<string, Set<Described>>();
  for (const field of fields) {
    if (field.segments.length > path.length + 1)
      addTo(sections, field.segments[path.length] as string, field);
  }
  return [
    ...blocks,
    ...[...sections].flatMap(([name, inner]) => sectionBlocks([...inner], [...path, name], style)),
  ];
}

function linesOf(config: Config, format: string, segments: string[], value: unknown): string[] {
  const dump = (leaf: unknown): string[] => {
    config.clearData();
    return config
      .set(segments, leaf as never)
      .dump(format)
      .split("\n")
      .filter(Boolean);
  };
  try {
    return dump(value ?? "");
  } catch (error) {
    if (error instanceof WriteError) return dump("");
    throw error;
  }
}
