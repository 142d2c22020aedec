/** Conversions into new arrays, holding no more than the result and one bounded scratch buffer. */

import { ASSUME_VALID, OK, OUTPUT_FULL, REPLACE, SCRATCH_BYTES, SKIP, STREAM, UTF8 } from "../core/abi.ts";
import { isSingleByte, unitBytes } from "../core/encodings.ts";
import type { Bytes } from "../core/types.ts";
import { range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { convert, flagsOf, type Mode, measure, modeOf, type Outcome, sourceOf, targetOf } from "./calls.ts";
import { faultError } from "./faults.ts";
import { allocate, copyOfScratch, requireArrayLength } from "./memory.ts";

const { scratch } = runtime.workspace;
/** A byte becomes four at most, and a BOM may come first. */
const MOST_SCRATCH_INPUT = SCRATCH_BYTES / 4 - 1;

/** A lower bound on the output, without reading the input. A stripped BOM is allowed for. */
export function leastLength(mode: Mode, byteLength: number): number {
  const [from, to] = [sourceOf(mode), targetOf(mode)];
  if (flagsOf(mode) & SKIP) return 0;
  if (from === to) return byteLength - 4;
  const bytesPerUnit = isSingleByte(from)
    ? 1
    : unitBytes(from) === 4 || unitBytes(to) !== 2
      ? 4
      : from === UTF8
        ? 3
        : 2;
  return (Math.floor(byteLength / bytesPerUnit) - 2) * unitBytes(to);
}

export interface Converted<Output = Bytes> extends Outcome {
  /** What precedes an error is here too, except for large input outside a stream. */
  output: Output;
}

export function convertAll(mode: Mode, src: ArrayBufferView, end: number): Converted {
  if (end > MOST_SCRATCH_INPUT) return convertLarge(mode, src, end);
  const { code, consumed, produced } = convert(mode, src, 0, end, scratch, 0, SCRATCH_BYTES);
  return { code, consumed, produced, output: copyOfScratch(produced) };
}

/** Measures, and then converts straight into the result. */
function convertLarge(mode: Mode, src: ArrayBufferView, end: number): Converted {
  requireArrayLength(leastLength(mode, end));
  // When any error means no result at all, the conversion is validation enough.
  const isAllOrNothing = (flagsOf(mode) & (REPLACE | SKIP | STREAM)) === 0;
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
export function convertOrThrow(mode: Mode, src: ArrayBufferView, end: number, offsetBytes = 1): Bytes {
  const { code, consumed, output } = convertAll(mode, src, end);
  if (code !== OK) throw faultError({ mode, code, src, at: consumed, end }, consumed / offsetBytes);
  return output;
}

export function measureOrThrow(mode: Mode, src: ArrayBufferView, end: number): number {
  const { code, consumed, produced } = measure(mode, src, 0, end);
  if (code !== OK) throw faultError({ mode, code, src, at: consumed, end }, consumed);
  return produced;
}
