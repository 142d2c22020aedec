/** The two ways of handing a conversion's steps to a caller, so that text before an error arrives. */

import type { TranscodeError } from "../core/error.ts";
import type { Steps } from "../runtime/stream_types.ts";
import type { Step } from "./converter.ts";

type Text = Uint8Array | string;

/** Checks a caller's chunk and converts it. The end of the text comes without one. */
export type Advance<Output> = (chunk: unknown, isLast: boolean) => Step<Output>;

/** There is no later call to throw from, so valid text before a final error goes with the error. */
function withOutput(error: TranscodeError, output: Text): TranscodeError {
  if (output.length > 0) Object.assign(error, typeof output === "string" ? { text: output } : { output });
  return error;
}

/** By return value: an error waits for the next call if text precedes it. */
export class Pushing<Output extends Text> {
  readonly #advance: Advance<Output>;
  #error: TranscodeError | undefined;

  constructor(advance: Advance<Output>) {
    this.#advance = advance;
  }

  push(chunk: unknown): Output {
    if (this.#error) throw this.#error;
    const { output, error } = this.#advance(chunk, false);
    this.#error = error;
    if (error && output.length === 0) throw error;
    return output;
  }

  finish(): Output {
    if (this.#error) throw this.#error;
    const { output, error } = this.#advance(undefined, true);
    this.#error = error;
    if (error) throw withOutput(error, output);
    return output;
  }
}

/** Through a web stream. */
export function stepsOf<Output extends Text>(advance: Advance<Output>): Steps<unknown, Output> {
  return {
    // An error empties the readable side's queue. But its high-water mark is 0, so this runs only
    // while a read is waiting, and the text goes straight to that read.
    transform(chunk, controller) {
      const { output, error } = advance(chunk, false);
      if (output.length > 0) controller.enqueue(output);
      if (error) throw error;
    },
    flush(controller) {
      const { output, error } = advance(undefined, true);
      if (output.length > 0) controller.enqueue(output);
      // No read need be waiting for a flush. A negative desired size shows that none was.
      if (error) throw (controller.desiredSize ?? 0) < 0 ? withOutput(error, output) : error;
    },
  };
}
