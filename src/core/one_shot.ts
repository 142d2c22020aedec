/** Conversions into new arrays, holding no more than the result and one bounded scratch buffer. */

import { Buffer, constants } from "node:buffer";
import {
  convert,
  flagsOf,
  type Mode,
  measure,
  modeOf,
  OK,
  OUTPUT_FULL,
  type Outcome,
  sourceOf,
  targetOf,
} from "./calls.ts";
import { isSingleByte, UTF8, UTF32LE, unitBytes } from "./encodings.ts";
import { faultError } from "./faults.ts";
import { ASSUME_VALID, REPLACE, STREAM } from "./options.ts";
import { range } from "./views.ts";

export const SCRATCH_BYTES = 2 ** 20;

let scratchBuffer: Buffer | undefined;

/** Shared by every call on this thread: copy out of it before anything else can run. */
export function scratch(): Buffer {
  scratchBuffer ??= Buffer.allocUnsafeSlow(SCRATCH_BYTES);
  return scratchBuffer;
}

export function tooLarge(size: string, limit: number, unit: string, cause?: unknown): RangeError {
  return new RangeError(
    `the result would take ${size} ${unit}, and this runtime's limit is ${limit} ${unit}`,
    cause ? { cause } : {},
  );
}

/** An array that owns all of its buffer. It is not cleared, so fill it or drop it. */
export function allocate(length: number): Uint8Array<ArrayBuffer> {
  // Small arrays come from the engine's heap, which is far quicker.
  if (length <= 1024) return new Uint8Array(length);
  if (length > constants.MAX_LENGTH) throw tooLarge(`${length}`, constants.MAX_LENGTH, "bytes");
  try {
    return new Uint8Array(Buffer.allocUnsafeSlow(length).buffer as ArrayBuffer, 0, length);
  } catch (cause) {
    throw new RangeError(
      `the result would take ${length} bytes, which is beyond the limit of what this runtime can allocate`,
      { cause },
    );
  }
}

/** A lower bound on the output, without reading the input. A stripped BOM is allowed for. */
export function leastLength(mode: Mode, byteLength: number): number {
  const [from, to] = [sourceOf(mode), targetOf(mode)];
  if (from === to) return byteLength - 4;
  const bytesPerUnit = isSingleByte(from) ? 1 : from >= UTF32LE || unitBytes(to) !== 2 ? 4 : from === UTF8 ? 3 : 2;
  return (Math.floor(byteLength / bytesPerUnit) - 2) * unitBytes(to);
}

export interface Converted extends Outcome {
  /** What precedes an error is here too, except for large input outside a stream. */
  output: Uint8Array<ArrayBuffer>;
}

function throughScratch(mode: Mode, src: ArrayBufferView, end: number): Converted {
  const { code, consumed, produced } = convert(mode, src, 0, end, scratch(), 0, SCRATCH_BYTES);
  const output = allocate(produced);
  if (produced > 64) output.set(range(scratch(), 0, produced));
  // Touching a tiny array's buffer, or making a view, costs more than this loop.
  else for (let index = 0, bytes = scratch(); index < produced; index++) output[index] = bytes[index];
  return { code, consumed, produced, output };
}

export function convertAll(mode: Mode, src: ArrayBufferView, end: number): Converted {
  if (4 * end + 4 <= SCRATCH_BYTES) return throughScratch(mode, src, end);
  const least = leastLength(mode, end);
  if (least > constants.MAX_LENGTH) throw tooLarge(`at least ${least}`, constants.MAX_LENGTH, "bytes");

  // When any error means no result at all, the conversion is validation enough.
  const isAllOrNothing = (flagsOf(mode) & (REPLACE | STREAM)) === 0;
  const length = measure(isAllOrNothing ? mode | modeOf(0, 0, ASSUME_VALID) : mode, src, 0, end).produced;
  const output = allocate(length);
  const outcome = convert(mode, src, 0, end, output, 0, length);
  if (outcome.code !== OUTPUT_FULL) {
    if (outcome.produced === length) return { ...outcome, output };
    if (outcome.code !== OK && isAllOrNothing) return { ...outcome, output: allocate(0) };
  }
  // Another thread changed a shared source between the two passes. A copy cannot change.
  return convertAll(mode, range(src, 0, end).slice(), end);
}

/** `offsetBytes` is the size of the unit that an error's offset counts. */
export function convertOrThrow(
  mode: Mode,
  src: ArrayBufferView,
  end: number,
  offsetBytes = 1,
): Uint8Array<ArrayBuffer> {
  const { code, consumed, output } = convertAll(mode, src, end);
  if (code !== OK) throw faultError({ mode, code, src, at: consumed, end }, consumed / offsetBytes);
  return output;
}

export function measureOrThrow(mode: Mode, src: ArrayBufferView, end: number): number {
  const { code, consumed, produced } = measure(mode, src, 0, end);
  if (code !== OK) throw faultError({ mode, code, src, at: consumed, end }, consumed);
  return produced;
}
