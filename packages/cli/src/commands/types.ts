import { isRecord } from "@ini/parser/internal";
import { type Command, READING } from "../arguments.js";
import { loadAll } from "../files/open.js";
import { configFor, unfilled } from "../files/options.js";
import { print } from "../output.js";

/** A path as the texts between its list indexes: `servers.0.name` is `["servers.", ".name"]`. */
type Pattern = string[];
type Members = { keys: Set<string>; sections: Set<string> };

/** `ini types`. */
export const types: Command = {
  usage: "FILE...",
  summary: "print a .d.ts file, so that the compiler checks keys",
  example: "ini types app.ini local.ini > ini-keys.d.ts",
  operands: [1, Infinity],
  options: READING,
  async run(files, flags) {
    const config = configFor(flags);
    await loadAll(config, files, flags);
    const members: Members = { keys: new Set(), sections: new Set() };
    unfilled(config, flags, () => {
      for (const key of config.keys()) members.keys.add(member([key]));
      collectFields(config.data(), [""], members);
    });
    return print(
      [
        "// Written by `ini types`. Run it again when the keys change.",
        'import "@ini/config";',
        "",
        'declare module "@ini/config" {',
        ...declaration("KnownKeys", members.keys),
        ...declaration("KnownSections", members.sections),
        "}",
      ].join("\n"),
    );
  },
};

function collect(value: unknown, path: Pattern, members: Members): void {
  if (isRecord(value)) {
    members.sections.add(member(path));
    collectFields(value, extended(path, "."), members);
    return;
  }
  members.keys.add(member(path));
  if (Array.isArray(value)) for (const item of value) collect(item, [...extended(path, "."), ""], members);
}

function collectFields(fields: object, start: Pattern, members: Members): void {
  for (const [name, value] of Object.entries(fields)) {
    // What comes before a dot in a name can be read as a section.
    for (const { index } of name.matchAll(/\./g)) {
      members.sections.add(member(extended(start, name.slice(0, index))));
    }
    collect(value, extended(start, name), members);
  }
}

function extended(path: Pattern, text: string): Pattern {
  return [...path.slice(0, -1), path.at(-1) + text];
}

function member(path: Pattern): string {
  const texts = path.map(escaped);
  if (texts.length === 1) return `"${texts[0]}"`;
  return `[key: \`${texts.map((text) => text.replace(/[`$]/g, "\\$&")).join(`\${number}`)}\`]`;
}

/** The inside of a string literal, with nothing in it that ends a line or that a terminal would obey. */
function escaped(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);
}

function declaration(name: string, members: Set<string>): string[] {
  return [`  interface ${name} {`, ...Array.from(members, (each) => `    ${each}: true;`), "  }"];
}
