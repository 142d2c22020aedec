/** Keeps a stream's chunks bounded and the event loop alive, however large or fast its input. */

import type { Settings } from "../core/settings.ts";
import { SCRATCH_BYTES } from "../generated/abi.ts";
import { runtime } from "../runtime/current.ts";

/** The most input in one step, in bytes or units. With what a stream holds back, it fits the scratch buffer. */
const SLICE_LENGTH = SCRATCH_BYTES / 4 - 1024;
/** The same where each character may need a call of its own. */
const SHORT_SLICE_LENGTH = 2 ** 13;
const MOST_BUSY_MILLISECONDS = 5;

export const sliceLengthFor = (settings?: Settings): number =>
  settings?.substitution ? SHORT_SLICE_LENGTH : SLICE_LENGTH;

/** Shared, since streams that feed one another starve the loop together. */
let lastYield = 0;

/** Whether to call `yieldToEventLoop` before more work. Time before the stream was `made` does not count. */
export function mustYield(made: number): boolean {
  const now = Date.now();
  // The clock may be set back.
  return Math.min(Math.abs(now - lastYield), Math.abs(now - made)) >= MOST_BUSY_MILLISECONDS;
}

export function yieldToEventLoop(callback: () => void): void {
  runtime.afterEventLoop(() => {
    lastYield = Date.now();
    callback();
  });
}
