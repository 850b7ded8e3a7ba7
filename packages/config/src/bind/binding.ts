import {
  addTo,
  BindError,
  type BindIssue,
  ConversionError,
  getOwn,
  isA,
  messageOf,
  nearest,
  quote,
  ResolveError,
} from "@ini/base";
import { subjectOf } from "../read/keys.js";
import { Reader } from "../read/reader.js";
import { placeOf } from "../store/entry.js";
import type { Found } from "../store/found.js";
import { listedIn, membersOf, stepsBelow } from "../store/listing.js";
import { occurrencesOf } from "../store/occurrences.js";
import { asMap, find } from "../store/routes.js";
import type { View } from "../store/view.js";

/** Where a field looks for its value: the path for messages, and the node if there is one. */
export interface Spot {
  path: string;
  node: Found | undefined;
  /** The nearest node above. */
  above?: Found | undefined;
}

// A hint looks at every other name, so giving one with each of many faults would be quadratic.
const MOST_HINTS = 20;
const TYPES = { string: "string", number: "number", boolean: "bool", bigint: "bigint" } as const;

/** The type that text converts to, to stand in for this value. */
export function typeOf(value: unknown): "string" | "number" | "bool" | "bigint" | "date" | undefined {
  return isA(value, Date) ? "date" : getOwn(TYPES, typeof value);
}

/** What objects and schemas share in one binding: matching names to keys, and collecting the faults. */
export class Binding {
  readonly view: View;
  readonly reader: Reader;
  readonly faults: BindIssue[] = [];
  #hints = 0;
  /** The faults of missing keys. Their hints wait until it is known which keys the other fields take. */
  readonly #lacking: { fault: BindIssue; name: string; above: Found }[] = [];
  readonly #taken = new Set<Found>();
  readonly #fields = new Map<Found, Set<string>>();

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
    for (const fault of fork.faults) this.faults.push(fault);
    for (const lacking of fork.#lacking) this.#lacking.push(lacking);
    for (const node of fork.#taken) this.#taken.add(node);
    for (const [map, names] of fork.#fields) {
      for (const name of names) addTo(this.#fields, map, name);
    }
  }

  /**
   * The spot of a field in a map: an exact match, or else one in another case or with other word breaks.
   * A field that is a map or a list may be filled by variables alone.
   */
  field(map: Spot, name: string, shape?: "map" | "list"): Spot {
    const { paths } = this.view;
    if (map.node) addTo(this.#fields, map.node, name);
    const steps = paths.split(name);
    let node = map.node && this.#find(map.node, steps);
    if (map.node && shape === "map") node ??= this.view.variablesBelow(steps, map.node);
    if (map.node && shape === "list") node ??= this.reader.numberedVariables(steps, map.node);
    const above = map.node ?? map.above;
    if (node) return { path: node.path, node, above };
    return { path: map.path ? paths.join([map.path, name]) : name, node, above };
  }

  /** The spot of a node. */
  at(node: Found): Spot {
    return { path: node.path, node };
  }

  /** Notes that a node, with all below it, has gone into a field. */
  take(node: Found): void {
    this.#taken.add(node);
    // A map of variables is made anew for each look-up, and the start of dotted names is listed nowhere.
    const variable = node.value && this.view.variables && this.view.variableAt(node.steps);
    if (variable) this.#taken.add(variable);
    if (!node.value && !node.header) for (const [, member] of membersOf(node)) this.take(member);
  }

  isTaken(node: Found): boolean {
    return this.#taken.has(node);
  }

  /** Runs a read. If the value is at fault, that is noted and the result is `undefined`. */
  guard<T>({ path, node }: Spot, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof ConversionError || error instanceof ResolveError)) throw error;
      if (node) this.take(node);
      this.faults.push({ path, message: messageOf(error) });
      return undefined;
    }
  }

  /** Notes a fault of a field whose key is missing, with where it belongs and the nearest key. */
  lacks({ path, node, above }: Spot, complaint: string): void {
    const entry = (node?.value ?? above?.header)?.entry;
    const prefix = above?.up ? above.path.length + this.view.paths.separator.length : 0;
    const where = entry ? `${placeOf(entry)}: ` : "";
    const fault = { path, message: `${where}${quote(path)}${complaint}` };
    this.faults.push(fault);
    if (!node && above) this.#lacking.push({ fault, name: path.slice(prefix), above });
  }

  /** Notes each key below a node that no field took. Inherited keys are not the section's to answer for. */
  refuseUntaken(top: Found): void {
    const visit = (name: string, node: Found): void => {
      const isTaken = this.#taken.has(node);
      if ((isTaken && !node.value) || node.isInherited) return;
      const items = node.items ?? occurrencesOf(this.view, node);
      const isItemized = items?.some((item) => this.#fields.has(item));
      if (node.value && node !== top && !isItemized && !isTaken && node.raw !== null) {
        const fields = this.#fields.get(node.parent as Found) ?? this.#fields.get(top) ?? [];
        const message = `${subjectOf(node)} is not a known key${this.#hint(name, () => [...fields])}`;
        this.faults.push({ path: this.at(node).path, message });
      }
      if (isItemized) for (const item of items ?? []) visit(item.name, item);
      else if (node === top || !node.value) {
        for (const [inner, child] of membersOf(node, node === top ? undefined : listedIn(node)))
          visit(inner, child);
      }
    };
    visit("", top);
  }

  /** Throws one error with all the faults, if there are any. */
  finish(): void {
    for (const { fault, name, above } of this.#lacking.splice(0)) {
      const untaken = (): string[] =>
        stepsBelow(above)
          .filter(([, other]) => !this.#taken.has(other))
          .map(([other]) => other);
      fault.message += this.#hint(name, untaken);
    }
    if (this.faults.length > 0) throw new BindError(this.faults);
  }

  #hint(name: string, known: () => string[]): string {
    return this.#hints++ < MOST_HINTS ? nearest(name, known()) : "";
  }

  #find(from: Found, steps: string[]): Found | undefined {
    const { view } = this;
    let node = find(view, steps, from);
    if (node) return node;
    node = from;
    for (const step of steps) {
      const map: Found = asMap(view, node) ?? node;
      node = find(view, [step], map) ?? this.#match(map, step);
      if (!node) return undefined;
    }
    return node;
  }

  /** Of the names that differ from a field's only in spelling, that of the latest layer. A tie is a fault. */
  #match(map: Found, field: string): Found | undefined {
    const layerOf = (node: Found): number => (node.value ?? node.header)?.rank ?? -1;
    const [node, ...others] = map
      .alike(field)
      .filter((each) => each.exists)
      .sort((one, other) => layerOf(other) - layerOf(one));
    if (!node) return undefined;
    for (const other of others) {
      this.take(other);
      if (layerOf(other) < layerOf(node) && other.value) continue;
      const message = `${subjectOf(other)} and ${quote(node.nameIn(map))} both match the field ${quote(field)}`;
      this.faults.push({ path: this.at(other).path, message });
    }
    return node;
  }
}
