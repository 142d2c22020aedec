/** The conversions and class shapes that Web IDL prescribes. */

import { wrongType } from "../core/messages.ts";

/** Unlike `String(value)`, this throws on a symbol. */
export function toDomString(value: unknown): string {
  return `${value}`;
}

export function toDictionary<Members extends object>(
  value: Members | null | undefined,
  name: string,
): Partial<Members> {
  if (value === undefined || value === null) return {};
  if (typeof value !== "object" && typeof value !== "function") throw wrongType(name, "an object", value);
  return value;
}

/** Makes a class's members enumerable, and gives it its tag. */
export function shapeAsInterface(type: { prototype: object }, name: string): void {
  for (const key of Object.getOwnPropertyNames(type.prototype)) {
    if (key !== "constructor") Object.defineProperty(type.prototype, key, { enumerable: true });
  }
  Object.defineProperty(type.prototype, Symbol.toStringTag, { value: name, configurable: true });
}
