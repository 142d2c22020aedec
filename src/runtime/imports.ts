/** Data that a browser gets by an import of its own. Every copy of this release shares it. */

import { STAMP } from "../generated/abi.ts";

const keyOf = (name: string): symbol => Symbol.for(`zutf.${name}.${STAMP}`);

export function provide(name: string, data: string): void {
  Reflect.set(globalThis, keyOf(name), data);
}

export function imported(name: string): string | undefined {
  return Reflect.get(globalThis, keyOf(name));
}
