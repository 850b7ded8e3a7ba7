// A process may have two copies of these packages (two bundles), or of the built-in classes (two realms, as in Jest).

/** Returns a singleton that all copies of this package in the process share. The first caller creates it. */
export function processWide<Value>(name: string, create: () => Value): Value {
  const key = Symbol.for(`@ini/${name}`);
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: create(), configurable: true });
  return Reflect.get(globalThis, key) as Value;
}

/** Like `instanceof` for a built-in class, but also true for an instance from another realm. */
export function isInstanceOf<Type extends abstract new (...args: never[]) => unknown>(
  value: unknown,
  type: Type,
): value is InstanceType<Type> {
  if (typeof value !== "object") return false;
  if (value instanceof type) return true;
  return !(value instanceof Object) && Object.prototype.toString.call(value) === `[object ${type.name}]`;
}
