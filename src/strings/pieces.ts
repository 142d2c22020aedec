/** Takes a string through native code, one piece of the workspace at a time. */

import { type Mode, modeOf, type Outcome } from "../convert/calls.ts";
import { faultError } from "../convert/faults.ts";
import { INCOMPLETE, PIECE_UNITS, STREAM } from "../core/abi.ts";
import type { TranscodeError } from "../core/error.ts";
import { spentFlags } from "../core/options.ts";
import { runtime } from "../runtime/current.ts";

const { strings } = runtime;
const { piece } = runtime.workspace;

/** Takes `length` bytes of UTF-16LE; the steps before it have produced `produced` bytes. */
type Step = (mode: Mode, piece: Uint8Array, length: number, produced: number) => Outcome;

/** `consumed` counts units. `room` bounds the output, and with it how much is worth reading. */
export function walk(mode: Mode, text: string, take: Step, room = Number.POSITIVE_INFINITY): Outcome {
  let [consumed, produced] = [0, 0];
  while (true) {
    // Two units yield at least one byte, unless they are skipped.
    const end = Math.min(text.length, consumed + PIECE_UNITS, consumed + 2 * (room - produced) + 4);
    strings.read(text.slice(consumed, end), 0);
    const isLast = end === text.length;
    const past = spentFlags(consumed > 0, produced > 0);
    const current = (mode & ~modeOf(0, 0, past)) | modeOf(0, 0, isLast ? 0 : STREAM);
    const step = take(current, piece, 2 * (end - consumed), produced);
    consumed += step.consumed / 2;
    produced += step.produced;
    if (isLast || step.code > INCOMPLETE) return { code: step.code, consumed, produced };
  }
}

/** The error for bad text at unit `offset`. */
export function stringError(mode: Mode, code: number, text: string, offset: number): TranscodeError {
  const bad = text.slice(offset, offset + 2);
  strings.read(bad, 0);
  return faultError({ mode, code, src: piece, at: 0, end: 2 * bad.length }, offset);
}
