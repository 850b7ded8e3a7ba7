// The writer's short way: names and values in which no rule of the default dialect finds anything, so that they
// need no reading back. This file decides nothing else: whatever is in doubt goes the long way.

const NAME = /^\w[\w.-]*$/;
const VALUE = /^[\w,.:/@+=%-][\w ,.:/@+=%-]*$/;

/** Whether the default dialect takes a key or section name as it stands. */
export function isPlainName(name: string): boolean {
  return NAME.test(name);
}

/** The text of a value, if the default dialect takes it as it stands. */
export function plainText(value: unknown): string | undefined {
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  return typeof value === "string" && VALUE.test(value) && !value.endsWith(" ") ? value : undefined;
}
