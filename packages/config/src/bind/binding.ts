import {
  addTo,
  BindError,
  type BindIssue,
  ConversionError,
  didYouMean,
  getOwn,
  isInstanceOf,
  messageOf,
  quote,
  ResolveError,
} from "@ini/parser/internal";
import { subjectOf } from "../read/keys.js";
import { Reader } from "../read/reader.js";
import { locationOf } from "../store/entry.js";
import { compareByLayer, directChildren, listedIn, type MapMember, membersOf } from "../store/listing.js";
import type { Node } from "../store/node.js";
import { isTransient } from "../store/origin.js";
import { occurrencesOf } from "../store/repeated-sections.js";
import { asData, asMap, find } from "../store/routes.js";
import type { View } from "../store/view.js";
import { missingKeyHint, typoHintFor, warnOfTypos } from "./hints.js";

/** Where a field looks for its value: the path for messages, and the node if there is one. */
export interface FieldLocation {
  path: string;
  node: Node | undefined;
  /** The nearest node above. */
  ancestor?: Node | undefined;
  /** The variables that are declared to set it. */
  env?: string[];
}

// A hint looks at every other name, so giving one with each of many faults would be quadratic.
const MAX_HINTS = 20;
const TYPES = { string: "string", number: "number", boolean: "bool", bigint: "bigint" } as const;

/** The type that text converts to, to stand in for this value. */
export function typeOf(value: unknown): "string" | "number" | "bool" | "bigint" | "date" | undefined {
  return isInstanceOf(value, Date) ? "date" : getOwn(TYPES, typeof value);
}

/** What objects and schemas share in one binding: matching names to keys, and collecting the faults. */
export class Binding {
  readonly view: View;
  readonly reader: Reader;
  readonly issues: BindIssue[] = [];
  #hints = 0;
  /** The faults of missing keys. Their hints wait until it is known which keys the other fields take. */
  readonly #missing: { issue: BindIssue; location: FieldLocation }[] = [];
  readonly #used = new Set<Node>();
  readonly #fields = new Map<Node, Set<string>>();
  /** For each map that is spelled in several ways, all of them as one. */
  readonly #merged = new Map<Node, Node>();

  constructor(view: View, reader: Reader = new Reader(view)) {
    this.view = view;
    this.reader = reader;
  }

  /** A binding in which to try something. What it notes counts only after `adopt`. */
  fork(): Binding {
    return new Binding(this.view, this.reader);
  }

  /** Takes over what a fork has noted. */
  adopt(fork: Binding): void {
    for (const issue of fork.issues) this.issues.push(issue);
    for (const lacking of fork.#missing) this.#missing.push(lacking);
    for (const node of fork.#used) this.#used.add(node);
    for (const [map, names] of fork.#fields) this.expect(map, names);
    for (const [map, merged] of fork.#merged) this.#merged.set(map, merged);
  }

  /** Notes the fields of a map, so that none takes the key that has another's very name. */
  expect(map: Node | undefined, names: Iterable<string>): void {
    if (map) for (const name of names) addTo(this.#fields, map, name);
  }

  /** A node for a field that wants a map or a list: JSON in a variable is data. */
  dataOf(node: Node): Node {
    const data = asData(node);
    if (data) this.markUsed(node);
    return data ?? node;
  }

  /** Runs a read, and gives the faults that it notes a description. */
  documented<T>(doc: string | undefined, read: () => T): T {
    const before = this.issues.length;
    const value = read();
    if (doc) for (const issue of this.issues.slice(before)) issue.doc ??= doc;
    return value;
  }

  /**
   * The spot of a field in a map: its key in any case and with any word breaks.
   * A field that is a map or a list may be filled by variables alone.
   */
  field(map: FieldLocation, name: string, shape?: "map" | "list"): FieldLocation {
    const { paths } = this.view;
    if (map.node) addTo(this.#fields, map.node, name);
    const segments = paths.split(name);
    let node = map.node && this.#find(map.node, segments);
    if (map.node && shape === "map") node ??= this.view.variablesBelow(segments, map.node);
    if (map.node && shape === "list") node ??= this.reader.numberedVariables(segments, map.node);
    const ancestor = map.node ?? map.ancestor;
    if (node) return { path: node.path, node, ancestor };
    return { path: map.path ? paths.join([map.path, name]) : name, node, ancestor };
  }

  /** The same for a field with a tag. A key that is spelled just as the tag names it is the one that is meant. */
  tagged(map: FieldLocation, name: string, { key }: { key?: string }, shape?: "map" | "list"): FieldLocation {
    const node = key !== undefined && map.node && find(this.view, this.view.paths.split(key), map.node);
    if (!node) return this.field(map, key ?? name, shape);
    this.expect(map.node, [key]);
    return { path: node.path, node, ancestor: map.node };
  }

  /** The spot of a node. */
  at(node: Node): FieldLocation {
    return { path: node.path, node };
  }

  /** Notes that a node, with all below it, has gone into a field. */
  markUsed(node: Node): void {
    this.#used.add(node);
    // A map of variables is made anew for each look-up, and the start of dotted names is listed nowhere.
    const variable = node.hasValue && this.view.variables && this.view.variableAt(node.segments);
    if (variable) this.#used.add(variable);
    if (!node.hasValue && !node.isMap) for (const [, member] of membersOf(node)) this.markUsed(member);
  }

  isUsed(node: Node): boolean {
    return this.#used.has(node);
  }

  /** Runs a read. If the value is at fault, that is noted and the result is `undefined`. */
  guard<T>({ path, node }: FieldLocation, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof ConversionError || error instanceof ResolveError)) throw error;
      if (node) this.markUsed(node);
      this.issues.push({ path, message: messageOf(error) });
      return undefined;
    }
  }

  /** Notes a fault of a field whose key is missing or empty. */
  reportMissing(location: FieldLocation, reason: string): void {
    const { path, node } = location;
    const where = node?.hasValue && node.entry ? `${locationOf(node.entry)}: ` : "";
    const issue = { path, message: `${where}${quote(path)}${reason}` };
    this.issues.push(issue);
    if (!node) this.#missing.push({ issue, location });
  }

  /** Notes each key below a node that no field took. Inherited keys are not the section's to answer for. */
  reportUnused(top: Node, strict: true | "files"): void {
    const seen = new Set<Node>();
    const visit = (name: string, given: Node): void => {
      const node = this.#merged.get(given) ?? given;
      const isUsed = this.#used.has(node);
      if ((isUsed && !node.hasValue) || node.isInherited || seen.has(node)) return;
      if (node !== given) seen.add(node);
      if (strict === "files" && node.hasValue && node.firstEntry && isTransient(node.firstEntry.origin))
        return;
      const items = node.items ?? occurrencesOf(this.view, node);
      const isItemized = items?.some((item) => this.#fields.has(item));
      if (node.hasValue && node !== top && !isItemized && !isUsed && node.raw !== null) {
        const fields = this.#fields.get(node.container as Node) ?? this.#fields.get(top) ?? [];
        const message = `${subjectOf(node)} is not a known key${this.#hint(name, () => [...fields])}`;
        this.issues.push({ path: this.at(node).path, message });
      }
      if (isItemized) for (const item of items ?? []) visit(item.name, item);
      else if (node === top || !node.hasValue) {
        for (const [inner, child] of membersOf(node, node === top ? undefined : listedIn(node)))
          visit(inner, child);
      }
    };
    visit("", top);
  }

  /** Warns of each key that no field took, and that is one slip from a field. */
  warnOfTypos(earlier: View | undefined): void {
    // The keys of an earlier view have been checked before.
    const added = earlier ? this.view.addedSince(earlier) : this.view.root;
    for (const [map, fields] of this.#fields) {
      const isPlainPath = added !== this.view.root && this.view.root.at(map.segments) === map;
      const members = isPlainPath ? addedMembers(map, added.at(map.segments)) : directChildren(map);
      warnOfTypos(
        this.view,
        [...fields],
        members.filter(([, node]) => this.#isUnused(node)),
      );
    }
  }

  /** Throws one error with all the faults, if there are any. */
  finish({ hasHeading = false } = {}): void {
    const { view, issues } = this;
    for (const { issue, location } of this.#missing.splice(0)) {
      const { ancestor, path } = location;
      const name = path.slice(ancestor?.parent ? ancestor.path.length + view.paths.separator.length : 0);
      const typo =
        ancestor && this.#hints++ < MAX_HINTS ? typoHintFor(view, name, this.#unusedIn(ancestor)) : undefined;
      issue.message += typo ?? missingKeyHint(view, path, ancestor, location.env);
    }
    if (issues.length === 0) return;
    const heading = `${issues.length} ${issues.length === 1 ? "setting is" : "settings are"} missing or wrong`;
    throw new BindError(issues, hasHeading ? heading : undefined);
  }

  #unusedIn(map: Node): MapMember[] {
    return directChildren(map).filter(([, node]) => this.#isUnused(node));
  }

  #isUnused(node: Node): boolean {
    return !this.#used.has(node) && !this.#fields.has(node);
  }

  #hint(name: string, known: () => string[]): string {
    return this.#hints++ < MAX_HINTS ? didYouMean(name, known()) : "";
  }

  #find(from: Node, segments: string[]): Node | undefined {
    const { view } = this;
    const exact = segments.length > 1 ? find(view, segments, from) : undefined;
    let node: Node | undefined = from;
    for (const segment of segments) node &&= this.#match(node, segment);
    return exact && (!node || compareByLayer(node, exact) <= 0) ? exact : node;
  }

  /** Of all spellings of a field, that of the latest layer. Within one layer the exact one counts, and else a tie is a fault. */
  #match(parent: Node, field: string): Node | undefined {
    const { view } = this;
    const direct = find(view, [field], parent);
    if (direct && view.hasOneLayer && !direct.isInherited) return direct;
    const map = (direct && parent.hasValue ? undefined : asMap(view, parent)) ?? parent;
    const exact = direct ?? (map === parent ? undefined : find(view, [field], map));
    const variable = view.variables && view.variableAt([...map.segments, field]);
    // Beside the exact name, a map is no spelling of a value, and nor is the very name of another field.
    const isOther = (each: Node): boolean =>
      !exact?.hasValue !== !each.hasValue || Boolean(this.#fields.get(map)?.has(each.nameIn(map)));
    const isFree = (each: Node): boolean => each !== exact && each.exists && !(exact && isOther(each));
    const alike = map.similar(field).filter(isFree);
    if (variable && variable !== exact && !alike.includes(variable) && (exact ?? alike[0])?.hasValue)
      alike.push(variable);
    if (alike.length === 0) return exact;

    const [node, ...others] = [...(exact ? [exact] : []), ...alike].sort((one, other) =>
      compareByLayer(other, one),
    ) as [Node, ...Node[]];
    const maps: Node[] = [];
    for (const other of others) {
      const isEarlier = compareByLayer(other, node) < 0;
      if (!isEarlier && node === exact) continue;
      if (isEarlier && !other.hasValue && !node.hasValue) maps.push(other);
      else this.markUsed(other);
      if (isEarlier) continue;
      const message = `${subjectOf(other)} and ${quote(node.nameIn(map))} both match the field ${quote(field)}`;
      this.issues.push({ path: this.at(other).path, message });
    }
    if (maps.length === 0) return node;
    const merged = this.#merged.get(node) ?? node.mergedWith(maps);
    for (const each of [node, ...maps]) this.#merged.set(each, merged);
    return merged;
  }
}

/** The members of a map that `added`, the same map in the newest layers alone, has too. */
function addedMembers(map: Node, added: Node | undefined): MapMember[] {
  return (added ? directChildren(added) : []).flatMap(([name]): MapMember[] => {
    const node = map.at(map.paths.split(name));
    return node ? [[name, node]] : [];
  });
}
