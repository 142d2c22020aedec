/** What Deno and Node.js have in common by running on V8. */

import { types } from "node:util";
import { lengthOf } from "../views.ts";
import type { Runtime } from "./symbols.ts";

export const arrays: Runtime["arrays"] = { isBytes: types.isUint8Array, lengthOf, confirm: () => true };

const BEYOND_LATIN1 = /[\u0100-\uffff]/;

/** V8 encodes quickly only from strings that it stores as bytes, on which this takes no time. */
export function isLatin1(text: string): boolean {
  return !BEYOND_LATIN1.test(text);
}
