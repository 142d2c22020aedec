/** The native jobs on ranges of bytes, which the rest of the API is built from. */

import { ASCII, JOB_MEASURE, JOB_TRANSCODE, OUTPUT_FULL, STATUSES } from "../core/abi.ts";
import type { ErrorKind, Result } from "../core/types.ts";
import { runtime } from "../runtime/current.ts";
import type { Outcome } from "../runtime/interface.ts";
import { type Mode, modeOf } from "../runtime/mode.ts";

const { call } = runtime;

/** What the pieces of a text so far leave to the next: the `State` of `zig/core/contract.zig`. A text starts with `[0]`. */
export type State = [number];

/** `src` and `dst` are typed arrays, and the ranges lie within them. Without a `state`, this is the start of a text. */
export function convert(
  mode: Mode,
  src: ArrayBufferView,
  start: number,
  end: number,
  dst: ArrayBufferView,
  dstStart: number,
  dstEnd: number,
  state?: State,
): Outcome {
  return call(JOB_TRANSCODE, mode, state, src, start, end, dst, dstStart, dstEnd);
}

/** What `convert` would report, given room enough. */
export function measure(mode: Mode, src: ArrayBufferView, start: number, end: number, state?: State): Outcome {
  return call(JOB_MEASURE, mode, state, src, start, end);
}

/** Where the ASCII from `start` ends. */
export function asciiEnd(src: Uint8Array, start: number, end: number): number {
  return start + measure(modeOf(ASCII, ASCII), src, start, end).consumed;
}

export function resultOf(code: number, consumed: number, produced: number): Result {
  if (code > OUTPUT_FULL) return { status: "invalid", consumed, produced, error: STATUSES[code] as ErrorKind };
  return { status: STATUSES[code] as Result["status"], consumed, produced };
}
