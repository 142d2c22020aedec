/** Takes a string through native code, one piece of the workspace at a time. */

import { INCOMPLETE, PIECE_UNITS } from "../core/abi.ts";
import { runtime } from "../runtime/current.ts";
import type { Outcome } from "../runtime/interface.ts";
import { continued, type Mode } from "../runtime/mode.ts";

const { strings } = runtime;
const { piece } = runtime.workspace;

/** Takes `length` bytes of UTF-16LE; the pieces before it have produced `produced` bytes. */
type Take = (mode: Mode, piece: Uint8Array, length: number, produced: number) => Outcome;

/** `consumed` counts units. `room` bounds the output, and with it how much is worth reading. */
export function walk(mode: Mode, text: string, take: Take, room = Number.POSITIVE_INFINITY): Outcome {
  let [consumed, produced] = [0, 0];
  while (true) {
    // Two units yield at least one byte, unless they are skipped.
    const end = Math.min(text.length, consumed + PIECE_UNITS, consumed + 2 * (room - produced) + 4);
    strings.read(text.slice(consumed, end), 0);
    const isLast = end === text.length;
    const step = take(isLast ? mode : continued(mode), piece, 2 * (end - consumed), produced);
    consumed += step.consumed / 2;
    produced += step.produced;
    if (isLast || step.code > INCOMPLETE) return { code: step.code, consumed, produced };
  }
}
