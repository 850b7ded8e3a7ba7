import { isInstanceOf } from "./realms.js";

const PROTO = "__proto__";

/** Sets an own property, also when it is called `__proto__`. */
export function setOwn<T>(record: Record<string, T>, name: string, value: NoInfer<T>): void {
  // This runs for every key, and comparing lengths is faster than comparing strings.
  if (name.length !== PROTO.length || name !== PROTO) record[name] = value;
  else Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
}

/** Gets an own property, never an inherited one such as `constructor`. */
export function getOwn<T>(record: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}

/** Whether a value holds named fields, as opposed to being a scalar, a date or a list. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !isInstanceOf(value, Date);
}

/** Adds an item to the set that a map has for a key. */
export function addTo<Key, Item>(sets: Map<Key, Set<Item>>, key: Key, item: Item): void {
  const set = sets.get(key);
  if (set) set.add(item);
  else sets.set(key, new Set([item]));
}

/** Reads an environment variable. An inherited property, such as `constructor`, counts as unset. */
export function readVariable(
  env: Readonly<Record<string, string | undefined>>,
  name: string,
): string | undefined {
  const value = env[name];
  return typeof value === "string" ? value : undefined;
}
