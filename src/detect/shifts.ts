/** Finds where 7-bit text leaves ASCII. */

const ESCAPE = 0x1b;

/** What follows the escape in ISO 2022. Terminals use none of these, though they do use `(B` and `(0`. */
const DESIGNATIONS: [RegExp, string][] = [
  [/^\$\)C/, "iso-2022-kr"],
  [/^\$[)*+][AEGH-M]/, "iso-2022-cn"],
  [/^(\$A|\$\([CD]|\.[AF])/, "iso-2022-jp-2"],
  [/^\$\([OPQ]/, "iso-2022-jp-3"],
  [/^(\$[@B]|\([IJ])/, "iso-2022-jp"],
];

/** The form of ISO 2022 whose escape is at `at`, if there is one. */
export function designatedAt(bytes: Uint8Array, at: number): string | undefined {
  if (bytes[at + 1] !== 0x24 && bytes[at + 1] !== 0x28 && bytes[at + 1] !== 0x2e) return undefined;
  const rest = String.fromCharCode(bytes[at + 1], bytes[at + 2], bytes[at + 3]);
  return DESIGNATIONS.find(([pattern]) => pattern.test(rest))?.[1];
}

/** The first such escape from `start`, or one that is too near the end to tell; or else -1. */
export function findDesignation(bytes: Uint8Array, start: number): number {
  let at = bytes.indexOf(ESCAPE, start);
  while (at >= 0 && at + 3 < bytes.length && !designatedAt(bytes, at)) at = bytes.indexOf(ESCAPE, at + 1);
  return at;
}
