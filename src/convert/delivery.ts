/** Hands a conversion's steps to a caller, so that text before an error arrives. */

import type { TranscodeError } from "../core/error.ts";
import type { Encoding } from "../core/types.ts";
import type { Step } from "./converter.ts";

type Text = Uint8Array | string;

/** Checks a caller's chunk and converts it. The end of the text comes without one. */
export interface Advance<Output> {
  (chunk: unknown, isLast: boolean): Step<Output>;
  /** The canonical name of the bytes that it reads, or else of those that it writes. */
  encoding?(): Name;
  /** The most that a stream should give it at once, if not `SLICE_LENGTH`. */
  sliceLength?: number;
}

/** Undefined until `"auto"` has chosen. */
export type Name = Encoding | "utf-16" | "utf-32" | undefined;

/** There is no later call to throw from, so valid text before a final error goes with the error. */
export function withOutput(error: TranscodeError, output: Text): TranscodeError {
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

  get encoding(): Name {
    return this.#advance.encoding?.();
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
