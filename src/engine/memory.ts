/** New arrays, large ones above all: fresh pages cost far more than converting into them. */

import type { Bytes } from "../core/types.ts";
import { runtime } from "../runtime/current.ts";
import { STAGGER_BYTES } from "../runtime/workspace.ts";
import { advise } from "./calls.ts";

const { mostBytes, copyShort, allocate: allocateUncleared } = runtime.arrays;
const { scratch } = runtime.workspace;

/** Enough to hold a whole 2 MiB page, wherever it starts. */
const LEAST_HUGE_BYTES = 2 ** 22;
export const MOST_SPARE_BYTES = 2 ** 24;

export function tooLarge(size: string, limit: number, unit: string): RangeError {
  return new RangeError(`the result would take ${size} ${unit}, and this runtime's limit is ${limit} ${unit}`);
}

export function requireArrayLength(leastLength: number): void {
  if (leastLength > mostBytes) throw tooLarge(`at least ${leastLength}`, mostBytes, "bytes");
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
  if (length >= LEAST_HUGE_BYTES) advise(bytes, false);
  return bytes;
}

/** Frees an array now, as far as the system allows, and not at the next collection. */
function release(bytes: Bytes): void {
  if (bytes.buffer.transfer) bytes.buffer.transfer(0);
  else if (bytes.length >= LEAST_HUGE_BYTES) advise(bytes, true);
}

/** Kept for the next call, until the collector takes it. A timer would do harm in a synchronous call. */
let spare: WeakRef<Bytes> | undefined;

function staggered(length: number): Bytes {
  return allocate(STAGGER_BYTES + length).subarray(STAGGER_BYTES);
}

function spareOf(length: number): Bytes {
  const kept = spare?.deref();
  if (kept && kept.length >= length) return kept;
  if (kept) release(kept);
  const buffer = staggered(length);
  spare = new WeakRef(buffer);
  return buffer;
}

/** Lends `use` a buffer of at least `length` bytes. */
export function withBuffer<Answer>(length: number, use: (buffer: Bytes) => Answer): Answer {
  if (length <= scratch.length) return use(scratch);
  if (length <= MOST_SPARE_BYTES && typeof WeakRef === "function") return use(spareOf(length));
  const buffer = staggered(length);
  try {
    return use(buffer);
  } finally {
    release(buffer);
  }
}

const BLOCK_BYTES = 2 ** 17;
/** The blocks that are not on loan. A caller's code may run during a loan, and borrow too. */
const blocks: Bytes[] = [];

/** Lends `use` a private buffer. */
export function withBlock<Answer>(use: (block: Bytes) => Answer): Answer {
  const block = blocks.pop() ?? allocate(BLOCK_BYTES);
  const answer = use(block);
  if (blocks.length < 3) blocks.push(block);
  return answer;
}

export function joined(parts: Uint8Array[]): Bytes {
  const bytes = allocate(parts.reduce((sum, { length }) => sum + length, 0));
  let start = 0;
  for (const part of parts) {
    bytes.set(part, start);
    start += part.length;
  }
  return bytes;
}

/** The first `length` bytes of a buffer, as a new array. */
export function copyOf(buffer: Bytes, length: number): Bytes {
  return (buffer === scratch ? copyShort(buffer, length) : undefined) ?? copyLong(buffer, length);
}

function copyLong(buffer: Bytes, length: number): Bytes {
  const bytes = allocate(length);
  bytes.set(buffer.subarray(0, length));
  return bytes;
}
