// A process may hold these packages twice, as in two bundles, and JavaScript's own classes twice, as under Jest.

/** The one value of a name in this process, however many copies of the code ask for it. */
export function processWide<Value>(name: string, create: () => Value): Value {
  const key = Symbol.for(`@ini/${name}`);
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: create(), configurable: true });
  return Reflect.get(globalThis, key) as Value;
}

/** `instanceof` for a built-in class, which holds for an instance from another realm too. */
export function isInstanceOf<Type extends abstract new (...args: never[]) => unknown>(
  value: unknown,
  type: Type,
): value is InstanceType<Type> {
  if (typeof value !== "object") return false;
  if (value instanceof type) return true;
  return !(value instanceof Object) && Object.prototype.toString.call(value) === `[object ${type.name}]`;
}
