/** Arrays, limits and tuning as the language and V8 have them. Each runtime starts from these. */

import type { Bytes } from "../core/types.ts";
import { arrayType, byteLengthOf } from "../core/views.ts";
import type { Arrays, Tuning } from "./interface.ts";

export const MOST_V8_UNITS = 2 ** 29 - 24;
/** V8 keeps arrays of up to this many bytes on its own heap, which is far quicker. */
export const MOST_ON_HEAP = 64;

export const V8_TUNING: Tuning = {
  tinyUnits: 24,
  builtinValidatesUpTo: 4096,
  builtinAllocatesFrom: MOST_ON_HEAP + 1,
  joinsUpTo: 64,
  buffersDecodeUpTo: 64,
  buffersEncodeUpTo: 1024,
  builtinDecodesFrom: Infinity,
  mostDecodedBytes: 2 ** 27 - 32,
};

export function plainArrays(mostBytes: number, allocate: (length: number) => Bytes): Arrays {
  return {
    mostBytes,
    allocate,
    copyShort: (scratch, length) => (length <= MOST_ON_HEAP ? scratch.slice(0, length) : undefined),
    lengthArgument: byteLengthOf,
    isBytes: (value) => arrayType(value) === "Uint8Array",
    isUnits: (value) => arrayType(value) === "Uint16Array",
  };
}
