// Reads the record of a binding for what to tell the user: unknown keys, likely typos, and how to set what is missing.

import {
  addTo,
  BindError,
  didYouMean,
  isRecord,
  isTypo,
  looseName,
  nearestOf,
  quote,
} from "@ini/parser/internal";
import { subjectOf } from "../read/keys.js";
import { readOr } from "../read/secrecy.js";
import { locationOf } from "../store/entry.js";
import { directChildren, listedIn, type MapMember, membersOf } from "../store/listing.js";
import type { Node } from "../store/node.js";
import { isFromEdit, isTransient, variableNameOf } from "../store/origin.js";
import { occurrencesOf } from "../store/repeated-sections.js";
import type { View } from "../store/view.js";
import { allBounds, type BindState, type Bound, type FieldIssue } from "./bound.js";
import { fieldsOf } from "./field.js";
import { asMapMatch, childMatch, isUnprefixed, type MapMatch, matchField } from "./match.js";
import { membersAndVariables } from "./match-members.js";
import { variableFor } from "./variable-names.js";

// A hint compares a name with every other, so giving one with each of many issues would be quadratic.
const MAX_HINTS = 20;

/** Which keys the fields of one binding have used. */
export class Report {
  readonly #view: View;
  readonly #bounds: Bound[];
  /** The keys that went into a field, with all that is below them. */
  readonly #used = new Set<Node>();
  /** The maps whose keys were matched to fields. */
  readonly #groups = new Map<Node, MapMatch>();
  #hints = 0;

  constructor(view: View, top: Bound) {
    this.#view = view;
    this.#bounds = allBounds(top);
    for (const { match, container, isUndeclared } of this.#bounds) {
      if (isUndeclared) continue;
      for (const node of match.nodes) if (node.hasValue || !container) this.#markUsed(node);
      for (const map of container?.maps ?? []) this.#groups.set(map, container as MapMatch);
    }
  }

  /** For `strict`: an issue for each key below a section that no field has used. Inherited keys do not count. */
  unknownKeys(top: Node, strict: true | "files"): FieldIssue[] {
    const issues: FieldIssue[] = [];
    const visit = (name: string, node: Node): void => {
      // A section that only variables make holds copies of them.
      const isUsed =
        this.#used.has(node) ||
        (node.hasValue && this.#used.has(this.#view.variableAt(node.segments) as Node));
      const isVariable = node.hasValue && node.firstEntry && isTransient(node.firstEntry.origin);
      if ((isUsed && !node.hasValue) || node.isInherited || (strict === "files" && isVariable)) return;
      const items = (node.items ?? occurrencesOf(this.#view, node))?.filter((item) => this.#groups.has(item));
      if (items?.length) for (const item of items) visit(item.name, item);
      else if (node === top || !node.hasValue) {
        for (const [inner, child] of membersOf(node, node === top ? undefined : listedIn(node)))
          visit(inner, child);
      } else if (!isUsed && node.raw !== null) {
        const group = this.#groups.get(node.container as Node) ?? this.#bounds.at(-1)?.container;
        const hint = this.#hints++ < MAX_HINTS ? didYouMean(name, keysOf(group)) : "";
        issues.push({ path: node.path, message: `${subjectOf(node)} is not a known key${hint}` });
      }
    };
    // A target that takes the section as it is has used all of it.
    if (this.#bounds.at(-1)?.container) visit("", top);
    return issues;
  }

  /** Warns of each unused key that is a likely typo for a field. The keys of an `earlier` view have been checked before. */
  warnOfTypos(earlier: View | undefined): void {
    const view = this.#view;
    const added = earlier ? view.addedSince(earlier) : view.root;
    for (const { container } of this.#bounds) {
      if (!container || fieldsOf(container.variant).size === 0) continue;
      const members =
        added === view.root
          ? this.#unusedIn(container)
          : container.maps.flatMap((map) => addedMembers(map, added));
      const typoOf = members.length > 0 ? typoFinder(keysOf(container)) : () => undefined;
      for (const [name, node] of members) {
        const meant = this.#isUnused(node) && typoOf(name);
        if (meant)
          view.warn(
            `${subjectOf(node, childMatch(view, container, name, []).path)} is not a known key; did you mean ${quote(meant)}?`,
          );
      }
    }
  }

  /** One error for some issues, in which each missing key has a hint. */
  errorFor(issues: readonly FieldIssue[], hasHeading: boolean): BindError {
    const error = new BindError(
      issues.map(({ missing, cause: _, ...issue }) => ({
        ...issue,
        message: issue.message + (missing ? this.#hintFor(missing) : ""),
      })),
      hasHeading
        ? `${issues.length} ${issues.length === 1 ? "setting is" : "settings are"} missing or wrong`
        : undefined,
    );
    const cause = issues.find((issue) => issue.cause !== undefined)?.cause;
    return cause === undefined ? error : Object.assign(error, { cause });
  }

  /** Points at the key that was most likely meant, or else says how to set it: `; set DATABASE_URL, or add it to app.ini`. */
  #hintFor({ field, match }: Bound): string {
    const view = this.#view;
    const {
      parent,
      nodes,
      segments: [segments = []],
    } = match;
    if (field.empty === "keep" && nodes[0]?.hasValue) return "";
    const unused = new Map(parent && this.#hints++ < MAX_HINTS ? this.#unusedIn(parent) : []);
    const typo = unused.get(nearestOf(segments.at(-1) ?? "", [...unused.keys()]) ?? "");
    if (typo) return `; ${subjectOf(typo)} may be a slip for it`;

    const variable = field.env[0] ?? variableFor(view, segments);
    if (variable && view.environments.at(-1)?.get(`${variable}_FILE`)?.raw) {
      return `; to read the file that ${variable}_FILE names, give loadEnv the option files: true`;
    }
    // Only its line tells one item of a list from the others.
    const item = parent?.maps.find(
      ({ isItem, entry }) => isItem && entry && !isTransient(entry.origin),
    )?.entry;
    const place = item ? locationOf(item) : view.lastFile;
    const hints = [variable && `set ${variable}`, place && `add it to ${place}`].filter(Boolean);
    return hints.length > 0 ? `; ${hints.join(", or ")}` : "";
  }

  #markUsed(node: Node): void {
    this.#used.add(node);
    // The start of dotted names is listed nowhere, so its keys have to be marked themselves.
    if (!node.hasValue && !node.isMap) for (const [, member] of membersOf(node)) this.#markUsed(member);
  }

  #unusedIn(group: MapMatch): MapMember[] {
    const { members, variables } = membersAndVariables(this.#view, group, directChildren);
    return [...members, ...variables.map(({ name, node }): MapMember => [name, node])].filter(([, node]) =>
      this.#isUnused(node),
    );
  }

  #isUnused(node: Node): boolean {
    const isOfProcess = isUnprefixed(this.#view, node) && node.entry?.origin.variable === undefined;
    return !this.#used.has(node) && !this.#groups.has(node) && !isOfProcess;
  }
}

/** Warns of each value that came under a former name, from a variable of another program, or without its item's number. */
export function warnOfSources(view: View, top: Bound): void {
  for (const bound of allBounds(top)) {
    const { field, match, node } = bound;
    if (bound.container?.variant?.type === "list") warnOfUnnumberedKeys(view, bound);
    for (const old of match.former ?? []) {
      view.warn(`${subjectOf(old)} is now called ${quote(match.path)}; rename it`);
    }
    const variable =
      field.env.length > 0 && node?.origin && !node.origin.variable && variableNameOf(node.origin);
    if (variable && !field.env.includes(variable) && isUnprefixed(view, node) && !node.origin?.isExact) {
      const hint = "if it is not meant for that, give loadEnv a prefix or the option exact: true";
      view.warn(`env:${variable} sets ${quote(match.path)}, whose own variable is ${field.env[0]}; ${hint}`);
    }
  }
}

/** A later source's `[servers] host` does not replace a list of servers. It changes the last repeat, or else no item at all. */
function warnOfUnnumberedKeys(view: View, { match, node, children }: Bound): void {
  const first = children?.get("0");
  // Where a program's rules make a section a list, each file adds its items.
  if (!node || !first?.node || first.node === node || (node.isList && node.origin?.rules)) return;
  for (const [name, { field }] of first.children ?? []) {
    const [key] =
      field.env.length > 0 ? [] : matchField(view, { match, maps: [node], variant: undefined }, name).nodes;
    if (
      !key?.origin ||
      isFromEdit(key.origin) ||
      key.isInherited ||
      key.origin === first.node.firstEntry?.origin
    )
      continue;
    const numbered = view.paths.join([match.path, 0, name]);
    view.warn(
      `${subjectOf(key)} does not replace the list ${quote(match.path)}; name an item by its number, as in ${numbered}`,
    );
  }
}

/** Warns where the output of a schema of unknown shape shows that it has missed a key, or has taken "false" as true. */
export function checkUntypedOutput(
  state: BindState,
  match: Bound["match"],
  input: unknown,
  output: unknown,
): void {
  if (!isRecord(input) || !isRecord(output)) return;
  const { view, reader } = state;
  for (const [name, value] of Object.entries(output)) {
    const child = matchField(view, asMapMatch(view, match), name);
    const [node] = child.nodes;
    if (!node) continue;
    const warn = (problem: string, tag: string): void =>
      view.warn(
        `${subjectOf(node)} ${problem}, because the schema offers no JSON Schema; give it the tag ${tag}`,
      );
    const isFalse = (): boolean =>
      typeof input[name] === "string" && readOr(() => reader.scalar(node, "bool"), true) === false;
    if (!Object.hasOwn(input, name))
      warn(`does not reach the field ${quote(name)}`, `{ key: ${quote(node.name)} }`);
    else if (value === true && isFalse()) warn("was taken as true", '{ type: "bool" }');
    else checkUntypedOutput(state, child, input[name], value);
  }
}

function keysOf(group: MapMatch | undefined): string[] {
  return Array.from(fieldsOf(group?.variant), ([name, { key }]) => key ?? name);
}

/** The members of a map that `added`, the top of the newest layers alone, has too. */
function addedMembers(map: Node, added: Node): MapMember[] {
  const inAdded = added.at(map.segments);
  return (inAdded ? directChildren(inAdded) : []).flatMap(([name]): MapMember[] => {
    const node = map.at(map.paths.split(name));
    return node ? [[name, node]] : [];
  });
}

/** Finds the key that a name is a typo for. Two names one typo apart become equal if a letter is left out of one or both. */
function typoFinder(keys: string[]): (name: string) => string | undefined {
  const formsOf = (loose: string): string[] => [
    loose,
    ...Array.from(loose, (_, at) => loose.slice(0, at) + loose.slice(at + 1)),
  ];
  const known = new Set(keys.map(looseName));
  const byForm = new Map<string, Set<string>>();
  for (const key of keys) for (const form of formsOf(looseName(key))) addTo(byForm, form, key);
  return (name) => {
    const loose = looseName(name);
    if (known.has(loose) || loose.length > 200) return undefined;
    for (const form of formsOf(loose))
      for (const key of byForm.get(form) ?? []) if (isTypo(name, key)) return key;
    return undefined;
  };
}
