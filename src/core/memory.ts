/** New arrays, large ones above all: fresh pages cost far more than converting into them. */

import { runtime } from "#runtime";
import type { Bytes } from "../api/types.ts";
import { setSource } from "./calls.ts";

const { mostBytes, allocate: allocateUncleared } = runtime.arrays;
const { pointer, scratch } = runtime.workspace;

/** Enough to hold a whole 2 MiB page, wherever it starts. */
const LEAST_HUGE_BYTES = 2 ** 22;
/** Up to this, `slice` is the quickest copy. */
const MOST_SLICED_BYTES = 4096;

export function tooLarge(size: string, limit: number, unit: string): RangeError {
  return new RangeError(`the result would take ${size} ${unit}, and this runtime's limit is ${limit} ${unit}`);
}

export function requireArrayLength(leastLength: number): void {
  if (leastLength > mostBytes) throw tooLarge(`at least ${leastLength}`, mostBytes, "bytes");
}

function advise(bytes: Bytes, isDone: boolean): void {
  if (bytes.length < LEAST_HUGE_BYTES) return;
  setSource(0, bytes.length);
  runtime.native.zutf_js_advise(pointer, bytes, isDone ? 1 : 0);
}

/** An array that owns all of its buffer. It is not cleared, so fill it or drop it. */
export function allocate(length: number): Bytes {
  requireArrayLength(length);
  let bytes: Bytes;
  try {
    bytes = allocateUncleared(length);
  } catch (cause) {
    throw new RangeError(
      `the result would take ${length} bytes, which is beyond the limit of what this runtime can allocate`,
      { cause },
    );
  }
  advise(bytes, false);
  return bytes;
}

/** Frees an array from `allocate` now, as far as the system allows, and not at the next collection. */
export function release(bytes: Bytes): void {
  advise(bytes, true);
  bytes.buffer.transfer?.(0);
}

/** The start of the scratch buffer, as a new array. */
export function copyOfScratch(length: number): Bytes {
  if (length <= MOST_SLICED_BYTES) return scratch.slice(0, length);
  const bytes = allocate(length);
  bytes.set(scratch.subarray(0, length));
  return bytes;
}
