// Writes docs/reference.md from the source's signatures and doc comments: `node packages/build/reference.js`.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript54";
import { PACKAGES } from "./files.js";

const INTRODUCTION = `# Reference

This page lists every export with its signature and the defaults of its parameters. The [API overview](api.md) has the
defaults of the options, and says [which calls throw which error](api.md#which-calls-throw). A type that is named here but not listed, such as
\`OutputOf\` or \`DeepReadonly\`, only helps the compiler to infer, and cannot be imported.

<!-- Generated from the source by \`node packages/build/reference.js\`. Change the doc comments, not this page. -->`;

/** Types whose members are explained on another page. */
const EXPLAINED = {
  "@ini/parser ParseOptions": "api.md#options",
  "@ini/parser DecodeOptions": "api.md#options",
  "@ini/config ConfigOptions": "api.md#options-of-a-config",
  "@ini/dotenv ParseOptions": "dotenv.md",
  "@ini/dotenv LoadOptions": "dotenv.md",
};
const LONGEST_LINE = 110;
const LONGEST_INLINED = 130;

/** The text of the page. */
export function reference() {
  const { paths } = readJson("tsconfig.json").compilerOptions;
  const entries = ["parser", "config", "dotenv"].flatMap((name) =>
    Object.keys(readJson(`${name}/package.json`).exports)
      .filter((path) => !/internal|package/.test(path))
      .map((path) => `@ini/${name}${path.slice(1)}`),
  );
  const sourceOf = (entry) => {
    const [, name, subpath] = entry.split("/");
    const pattern = paths[entry] ?? paths[`@ini/${name}/*`] ?? [`${name}/src/*.ts`];
    return join(PACKAGES, pattern[0].replace("*", subpath));
  };
  const program = ts.createProgram(entries.map(sourceOf), {
    paths,
    baseUrl: PACKAGES,
    strict: true,
    types: [],
    lib: ["lib.es2023.d.ts"],
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  });
  const files = entries.map((entry) => [entry, program.getSourceFile(sourceOf(entry))]);
  return `${[INTRODUCTION, ...new Page(program.getTypeChecker(), files).paragraphs()].join("\n\n")}\n`;
}

class Page {
  #checker;
  #entries;
  #exported;
  /** The entry under which each symbol has been described. */
  #described = new Map();

  constructor(checker, files) {
    this.#checker = checker;
    this.#entries = files.map(([entry, file]) => ({
      entry,
      file,
      exports: checker
        .getExportsOfModule(checker.getSymbolAtLocation(file))
        .map((symbol) => ({ name: symbol.name, symbol: this.#original(symbol) }))
        .sort((one, other) => rankOf(one.symbol) - rankOf(other.symbol)),
    }));
    this.#exported = new Set(this.#entries.flatMap(({ exports }) => exports.map(({ symbol }) => symbol)));
  }

  paragraphs() {
    return this.#entries.flatMap((entry) => this.#entry(entry)).filter(Boolean);
  }

  #entry({ entry, file, exports }) {
    if (exports.length === 0) {
      const statements = file.statements.filter(ts.isExpressionStatement).map((node) => node.getText());
      return [`## ${entry}`, "It exports nothing. Importing it runs this:", block(statements)];
    }
    const repeated = exports.filter(({ symbol }) => this.#described.has(symbol));
    // `delete` is a reserved word, so it is declared apart from the other methods.
    const methods = exports.filter(
      ({ name, symbol }) => name === "delete" || ts.isBindingElement(symbol.declarations[0]),
    );
    const own = exports.filter((item) => !repeated.includes(item) && !methods.includes(item));
    for (const { symbol } of own) this.#described.set(symbol, entry);
    return [
      `## ${entry}`,
      namesOf("These exports are described above", repeated),
      namesOf("These exports are the methods of [`Config`](#config), bound to the default export", methods),
      ...own.flatMap(({ name, symbol }) => this.#export(entry, name, symbol)),
    ];
  }

  #export(entry, name, symbol) {
    const [node] = symbol.declarations;
    const page = EXPLAINED[`${entry} ${name}`];
    const link = page ? ` See [what each option means](${page}).` : "";
    const head = [name === "default" ? "### The default export" : `### \`${name}\``, docOf(node) + link];
    if (ts.isFunctionDeclaration(node)) return [...head, block(this.#overloads(symbol, "function "))];
    if (ts.isExportAssignment(node)) return [...head, block([node.getText()])];
    if (ts.isVariableDeclaration(node)) {
      const type = node.type ? this.#text(node.type) : this.#inferred(node);
      // Every driver that ships has internal members too, which are no promise.
      return [...head, block([`const ${symbol.name}: ${type.replace("OwnDriver", "Driver")};`])];
    }
    if (name === "ValueType") {
      const scalars = `type Scalar = ${this.#namesOf(node.type.types[0].type)};`;
      return [
        ...head,
        block([scalars, `type ${name} = ${node.type.getText().replaceAll("keyof ScalarTypes", "Scalar")};`]),
      ];
    }
    const title = `${symbol.name}${this.#typeParameters(node)}`;
    if (ts.isTypeAliasDeclaration(node))
      return [...head, block([`type ${title} = ${this.#text(node.type)};`])];
    const members = this.#members(symbol);
    if (name === "Config" || name === "IniDocument") {
      const owner = name === "Config" ? "config" : "document";
      const methods = members.flatMap((member) => [
        `#### \`${isConstructor(member) ? `new ${name}` : `${owner}.${member.name}`}\``,
        docOf(member.declarations[0]),
        block(this.#overloads(member)),
      ]);
      return [...head, ...methods];
    }
    const opening = ts.isClassDeclaration(node)
      ? ["class", title, ...(node.heritageClauses ?? []).map((clause) => clause.getText())].join(" ")
      : `interface ${title}`;
    const indexes = node.members.filter(ts.isIndexSignatureDeclaration).map((index) => index.getText());
    const fields = members.flatMap((member) => {
      const doc = page ? "" : docOf(member.declarations[0]);
      return [...(doc ? [`/** ${doc} */`] : []), ...this.#member(member)];
    });
    const lines = [...indexes, ...fields];
    return [
      ...head,
      block(lines.length > 0 ? [`${opening} {`, ...lines.map(indent), "}"] : [`${opening} {}`]),
    ];
  }

  /** A class's own public members, or all of an interface's, since those that it extends may not be exported. */
  #members(symbol) {
    if (!(symbol.flags & ts.SymbolFlags.Class)) {
      return this.#checker.getDeclaredTypeOfSymbol(symbol).getProperties();
    }
    return [...symbol.members.values()].filter(
      (member) => isConstructor(member) || ts.isIdentifier(member.declarations[0].name),
    );
  }

  #member(symbol) {
    const [node] = symbol.declarations;
    if (ts.isFunctionLike(node)) return this.#overloads(symbol);
    const isReadonly = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly;
    const name = `${isReadonly ? "readonly " : ""}${node.name.getText()}${node.questionToken ? "?" : ""}`;
    if (node.initializer) return [`${name} = ${node.initializer.getText()};`];
    const type = this.#text(node.type).replaceAll("\n  ", "\n");
    return [`${name}: ${node.questionToken ? withoutUndefined(type) : type};`];
  }

  #overloads({ declarations }, keyword = "") {
    const shown = declarations.length > 1 ? declarations.filter((node) => !node.body) : declarations;
    return shown.map((node) => {
      const name = `${node.name?.getText() ?? "constructor"}${node.questionToken ? "?" : ""}`;
      const start = `${keyword}${name}${this.#typeParameters(node)}(`;
      const end = node.type ? `): ${this.#text(node.type)};` : ");";
      const parameters = node.parameters.map((parameter) => this.#parameter(parameter));
      const line = start + parameters.join(", ") + end;
      if (line.length <= LONGEST_LINE) return line;
      return [start, ...parameters.map((parameter) => indent(`${parameter},`)), end].join("\n");
    });
  }

  #parameter(node) {
    const name = ts.isIdentifier(node.name) ? node.name.text : "options";
    const type = node.type ? this.#text(node.type).replaceAll("\n  ", "\n") : this.#inferred(node);
    const initial = node.initializer?.getText().replace("this.#stack.settings.", "/* the option */ ");
    return `${node.dotDotDotToken ? "..." : ""}${name}${node.questionToken ? "?" : ""}: ${type}${initial ? ` = ${initial}` : ""}`;
  }

  #typeParameters({ typeParameters }) {
    return typeParameters ? `<${typeParameters.map((node) => this.#text(node)).join(", ")}>` : "";
  }

  #inferred(node) {
    return this.#checker.typeToString(this.#checker.getTypeAtLocation(node));
  }

  /** A type as the source has it, but for the names that the reader could not look up. */
  #text(node) {
    const replacement = ts.isTypeReferenceNode(node) && this.#replacement(node);
    if (replacement) return replacement;
    if (ts.isTypeOperatorNode(node) && /^keyof (typeof dialects|ConfigEvents)$/.test(node.getText())) {
      return this.#namesOf(node.type);
    }
    const source = node.getSourceFile().text;
    let text = "";
    let position = node.getStart();
    ts.forEachChild(node, (child) => {
      text += source.slice(position, child.getStart()) + this.#text(child);
      position = child.end;
    });
    // A union of several lines starts on a line of its own.
    return (text.startsWith("|") ? "\n  " : "") + text + source.slice(position, node.end);
  }

  #namesOf(node) {
    const properties = this.#checker.getTypeFromTypeNode(node).getProperties();
    return properties.map(({ name }) => `"${name}"`).join(" | ");
  }

  #replacement(node) {
    const name = node.typeName.getText();
    if (name === "NoInfer") return this.#text(node.typeArguments[0]);
    if (name === "GlobalConfig") return "Config";
    const symbol = this.#original(this.#checker.getSymbolAtLocation(node.typeName));
    const declaration = symbol?.declarations?.[0];
    if (!declaration || this.#exported.has(symbol) || declaration.getSourceFile().isDeclarationFile) return;
    if (name === "Validate") return this.#text(declaration.type).replace(/\bCandidate\b/g, "Config");
    if (declaration.typeParameters || name === "OwnDriver") return;
    if (ts.isInterfaceDeclaration(declaration)) {
      const members = this.#members(symbol).flatMap((member) => this.#member(member));
      const literal = `{ ${members.join(" ").slice(0, -1)} }`;
      return literal.length <= LONGEST_INLINED ? literal : undefined;
    }
    if (!ts.isTypeAliasDeclaration(declaration)) return;
    const text = this.#text(declaration.type);
    return ts.isArrayTypeNode(node.parent) && text.includes("|") ? `(${text})` : text;
  }

  #original(symbol) {
    return symbol?.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(symbol) : symbol;
  }
}

/** Values come first, then error classes, then types. */
function rankOf({ name, flags }) {
  if (name.endsWith("Error")) return 2;
  if (name === "IniDocument") return 1;
  return flags & ts.SymbolFlags.Value ? 0 : 3;
}

function docOf(node) {
  const doc = ts.getJSDocCommentsAndTags(node).findLast(ts.isJSDoc);
  // The comment's own text is taken, because the compiler reads "@ini" as a tag.
  const text = doc?.getText().slice("/**".length, -"*/".length) ?? "";
  return text.replace(/\s*\n\s*\*?\s*/g, " ").trim();
}

function namesOf(sentence, exports) {
  return exports.length > 0 ? `${sentence}: ${exports.map(({ name }) => `\`${name}\``).join(", ")}.` : "";
}

const withoutUndefined = (type) => type.replace(/ \| undefined$/, "").replace(/^\((\(.*)\)$/, "$1");
const isConstructor = ({ flags }) => flags & ts.SymbolFlags.Constructor;
const indent = (text) => text.replace(/^/gm, "  ");
const block = (lines) => ["```typescript", ...lines, "```"].join("\n").replace(/ +$/gm, "");
const readJson = (path) => JSON.parse(readFileSync(join(PACKAGES, path), "utf8"));

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(join(PACKAGES, "../docs/reference.md"), reference());
}
