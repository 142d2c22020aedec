/**
 * Keeps a stream's output bounded and the event loop alive, however large or fast its input.
 *
 * The simple version converts each chunk as it comes. But one chunk may be a whole file, so it is cut into slices.
 * Before each slice, the stream waits until its reader wants more, and yields to the event loop if that is overdue.
 */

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

export class Pacer {
  /** Whether the reader wants more. The stream clears it when it hands over output. */
  isWanted = false;
  readonly #created = Date.now();
  #paused: (() => void) | undefined;

  /** Notes that the reader wants more, and returns what was waiting for that. The caller must run it. */
  want(): (() => void) | undefined {
    const paused = this.#paused;
    this.isWanted = true;
    this.#paused = undefined;
    return paused;
  }

  /** Calls `convert` on each slice, and then `done`, unless `convert` returns false. True if that took no wait. */
  feed<Slice>(slices: Iterable<Slice>, convert: (slice: Slice) => boolean, done: () => void): boolean {
    const iterator = slices[Symbol.iterator]();
    let next = iterator.next();
    const proceed = (): void => {
      while (!next.done && this.isWanted && !this.#mustYield()) {
        if (!convert(next.value)) return;
        next = iterator.next();
      }
      if (next.done) done();
      else if (this.isWanted) yieldToEventLoop(proceed);
      else this.#paused = proceed;
    };
    proceed();
    return next.done === true;
  }

  /** Time before the stream was created does not count. The clock may be set back. */
  #mustYield(): boolean {
    const now = Date.now();
    return Math.min(Math.abs(now - lastYield), Math.abs(now - this.#created)) >= MOST_BUSY_MILLISECONDS;
  }
}

function yieldToEventLoop(callback: () => void): void {
  runtime.afterEventLoop(() => {
    lastYield = Date.now();
    callback();
  });
}
