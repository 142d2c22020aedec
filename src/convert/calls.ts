/** The native calls on ranges of bytes, which the rest of the API is built from. */

import {
  MODE_FLAGS_SHIFT,
  MODE_FROM_MASK,
  MODE_TO_MASK,
  MODE_TO_SHIFT,
  OUTPUT_FULL,
  OVERLAP,
  SLOT_CONSUMED,
  SLOT_DST_END,
  SLOT_DST_START,
  SLOT_PRODUCED,
  SLOT_SRC_END,
  SLOT_SRC_START,
  STATUSES,
} from "../core/abi.ts";
import type { ErrorKind, Result } from "../core/types.ts";
import { runtime } from "../runtime/current.ts";

/** Two encodings and flags, packed for a native call. */
export type Mode = number;

export function modeOf(from: number, to: number, flags: number): Mode {
  return from | (to << MODE_TO_SHIFT) | (flags << MODE_FLAGS_SHIFT);
}

export function sourceOf(mode: Mode): number {
  return mode & MODE_FROM_MASK;
}

export function targetOf(mode: Mode): number {
  return (mode >> MODE_TO_SHIFT) & MODE_TO_MASK;
}

export function flagsOf(mode: Mode): number {
  return mode >> MODE_FLAGS_SHIFT;
}

/** A status code, and counts in bytes from the start of each range. */
export interface Outcome {
  code: number;
  consumed: number;
  produced: number;
}

const { zutf_js_transcode, zutf_js_measure } = runtime.native;
const { pointer, slots } = runtime.workspace;

/** Sets the range of the source for the next call. */
export function setSource(start: number, end: number): void {
  slots[SLOT_SRC_START] = start;
  slots[SLOT_SRC_END] = end;
}

function refusal(code: number): Error {
  return code === OVERLAP
    ? new TypeError("src and dst must not overlap")
    : new RangeError("zutf's library refused a range of bytes; please report this");
}

export function outcomeOf(code: number): Outcome {
  if (code < 0) throw refusal(code);
  // Truncating gives small integers. One boxed double would make V8 box the counts of every later result.
  return { code, consumed: Math.trunc(slots[SLOT_CONSUMED]), produced: Math.trunc(slots[SLOT_PRODUCED]) };
}

/** `src` and `dst` are typed arrays, and the ranges lie within them. */
export function convert(
  mode: Mode,
  src: ArrayBufferView,
  start: number,
  end: number,
  dst: ArrayBufferView,
  dstStart: number,
  dstEnd: number,
): Outcome {
  setSource(start, end);
  slots[SLOT_DST_START] = dstStart;
  slots[SLOT_DST_END] = dstEnd;
  return outcomeOf(zutf_js_transcode(pointer, mode, src, dst));
}

/** What `convert` would report, given room enough. */
export function measure(mode: Mode, src: ArrayBufferView, start: number, end: number): Outcome {
  setSource(start, end);
  return outcomeOf(zutf_js_measure(pointer, mode, src));
}

/** For `INCOMPLETE` and the error codes. */
export function kindOf(code: number): ErrorKind | "incomplete" {
  return STATUSES[code] as ErrorKind;
}

export function resultOf(code: number, consumed: number, produced: number): Result {
  if (code > OUTPUT_FULL) return { status: "invalid", consumed, produced, error: STATUSES[code] as ErrorKind };
  return { status: STATUSES[code] as Result["status"], consumed, produced };
}
