/**
 * What deep equality sees of an object. Jest, vitest, node:assert and lodash compare own properties,
 * and an own getter costs more to define than a small matrix costs to make. But each of them reads
 * `Symbol.toStringTag` first, so a getter for that can call these in time.
 */

/**
 * Gives the object the own property `value`, read by `get`, and returns its tag. A frozen object
 * can differ from another only there.
 */
export function revealValue(target: object, get: () => unknown): string | undefined {
  // A copy that a tool has made for its diff has the value already, and the tool writes to it.
  if (Object.getOwnPropertyDescriptor(target, "value")?.writable) return undefined;
  const descriptor = { get, enumerable: true, configurable: true };
  if (Reflect.defineProperty(target, "value", descriptor)) return undefined;
  return JSON.stringify(get(), (_, part) => (typeof part === "bigint" ? `${part}` : part));
}

/** Decides whether the object's own properties are listed, and so compared and copied. */
export function listProperties(target: object, enumerable: boolean): void {
  for (const key of Object.getOwnPropertyNames(target)) {
    Reflect.defineProperty(target, key, { enumerable });
  }
}
