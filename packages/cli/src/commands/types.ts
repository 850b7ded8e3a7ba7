import { isRecord } from "@ini/parser/internal";
import { type Command, READ_OPTIONS } from "../arguments.js";
import { createConfig, withoutInterpolation } from "../files/config.js";
import { loadAll } from "../files/open.js";
import { print } from "../output.js";

/** A key path, split at its list indexes: `servers.0.name` is `["servers.", ".name"]`. */
type KeyPattern = string[];
type Members = { keys: Set<string>; sections: Set<string> };

export const types: Command = {
  usage: "FILE...",
  summary: "print a .d.ts file, so that the compiler checks keys",
  example: "ini types app.ini local.ini > ini-keys.d.ts",
  operands: [1, Infinity],
  options: READ_OPTIONS,
  async run(files, flags) {
    const config = createConfig(flags);
    await loadAll(config, files, flags);
    const members: Members = { keys: new Set(), sections: new Set() };
    withoutInterpolation(config, flags, () => {
      for (const key of config.keys()) members.keys.add(printMember([key]));
      collectFields(config.data(), [""], members);
    });
    return print(
      [
        "// Written by `ini types`. Run it again when the keys change.",
        'import "@ini/config";',
        "",
        'declare module "@ini/config" {',
        ...printInterface("KnownKeys", members.keys),
        ...printInterface("KnownSections", members.sections),
        "}",
      ].join("\n"),
    );
  },
};

function collect(value: unknown, path: KeyPattern, members: Members): void {
  if (isRecord(value)) {
    members.sections.add(printMember(path));
    collectFields(value, appendText(path, "."), members);
    return;
  }
  members.keys.add(printMember(path));
  if (Array.isArray(value)) for (const item of value) collect(item, [...appendText(path, "."), ""], members);
}

function collectFields(fields: object, start: KeyPattern, members: Members): void {
  for (const [name, value] of Object.entries(fields)) {
    // Each prefix of a dotted name can be read as a section: `a.b.c` adds `a` and `a.b`.
    for (const { index } of name.matchAll(/\./g)) {
      members.sections.add(printMember(appendText(start, name.slice(0, index))));
    }
    collect(value, appendText(start, name), members);
  }
}

function appendText(path: KeyPattern, text: string): KeyPattern {
  return [...path.slice(0, -1), path.at(-1) + text];
}

function printMember(path: KeyPattern): string {
  const texts = path.map(escapeString);
  if (texts.length === 1) return `"${texts[0]}"`;
  return `[key: \`${texts.map((text) => text.replace(/[`$]/g, "\\$&")).join(`\${number}`)}\`]`;
}

/** Escapes text for a string literal, including line separators and control characters. */
function escapeString(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);
}

function printInterface(name: string, members: Set<string>): string[] {
  return [`  interface ${name} {`, ...Array.from(members, (each) => `    ${each}: true;`), "  }"];
}
