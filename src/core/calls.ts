/** The native calls on ranges of bytes, which the rest of the API is built from. */

import { settleBackend } from "../api/backend.ts";
import type { ErrorKind, Result } from "../api/types.ts";
import { runtime } from "../runtime/runtime.ts";

settleBackend();

/** Status codes, as in `zutf.h`. Those above `OUTPUT_FULL` are the error kinds. */
export const OK = 0;
export const INCOMPLETE = 1;
export const OUTPUT_FULL = 2;
export const UNMAPPABLE = 8;
const ERROR_KINDS: readonly ErrorKind[] = [
  "stray-continuation",
  "missing-continuation",
  "overlong",
  "surrogate",
  "out-of-range",
  "unmappable",
];

/** Two encodings and flags, packed for a native call. */
export type Mode = number;

export function modeOf(from: number, to: number, flags: number): Mode {
  return from | (to << 4) | (flags << 8);
}

export function sourceOf(mode: Mode): number {
  return mode & 15;
}

export function targetOf(mode: Mode): number {
  return (mode >> 4) & 15;
}

export function flagsOf(mode: Mode): number {
  return mode >> 8;
}

/** A status code, and counts in bytes from the start of each range. */
export interface Outcome {
  code: number;
  consumed: number;
  produced: number;
}

const { zutf_js_transcode, zutf_js_measure, zutf_js_count_lines } = runtime.native;
const counts = new Float64Array(new ArrayBuffer(16));

function outcomeOf(code: number): Outcome {
  // With checked arguments, this is the only reason for a refusal.
  if (code < 0) throw new TypeError("src and dst must not overlap");
  return { code, consumed: counts[0], produced: counts[1] };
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
  return outcomeOf(zutf_js_transcode(mode, src, start, end, dst, dstStart, dstEnd, counts));
}

/** What `convert` would report, given room enough. */
export function measure(mode: Mode, src: ArrayBufferView, start: number, end: number): Outcome {
  return outcomeOf(zutf_js_measure(mode, src, start, end, counts));
}

/** The line feeds in the first `end` bytes, and where the last line starts. */
export function countLines(
  encoding: number,
  src: ArrayBufferView,
  end: number,
): { lineFeeds: number; lastStart: number } {
  const { consumed, produced } = outcomeOf(zutf_js_count_lines(encoding, src, 0, end, counts));
  return { lineFeeds: produced, lastStart: consumed };
}

/** For `INCOMPLETE` and the error codes. */
export function kindOf(code: number): ErrorKind | "incomplete" {
  return code === INCOMPLETE ? "incomplete" : ERROR_KINDS[code - OUTPUT_FULL - 1];
}

export function resultOf(code: number, consumed: number, produced: number): Result {
  if (code > OUTPUT_FULL) return { status: "invalid", consumed, produced, error: ERROR_KINDS[code - OUTPUT_FULL - 1] };
  return { status: code === OK ? "ok" : code === INCOMPLETE ? "incomplete" : "output-full", consumed, produced };
}
