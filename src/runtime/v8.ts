/** What Deno and Node.js have in common by running on V8. */

import { arrayType, lengthOf } from "../core/views.ts";
import type { Runtime } from "./symbols.ts";

export const arrays: Runtime["arrays"] = {
  isBytes: (value) => arrayType(value) === "Uint8Array",
  isUnits: (value) => arrayType(value) === "Uint16Array",
  lengthOf,
  confirm: () => true,
};

const BEYOND_LATIN1 = /[\u0100-\uffff]/;

/** V8 encodes quickly only from strings that it stores as bytes, on which this takes no time. */
export function isLatin1(text: string): boolean {
  return !BEYOND_LATIN1.test(text);
}
