/** Conversion that goes on past faults, with other text in their place. */

import type { Bytes } from "../core/types.ts";
import { OUTPUT_FULL } from "../generated/abi.ts";
import { runtime } from "../runtime/current.ts";
import type { Converter, Input } from "./converter.ts";
import type { Fault } from "./faults.ts";
import { copyOf, joined, requireArrayLength, withBlock } from "./memory.ts";

const { scratch } = runtime.workspace;

const LEAST_STEP = 128;

/** Longer answers can make a result of any size from a small input, so one call may write only so much of them. */
const MOST_SHORT_ANSWER = 32;
export const MOST_ANSWER_UNITS = 2 ** 26;

/**
 * Offers texts to `write` until it accepts one, which it does if the target has all of it. If none is, the fault
 * stands. It may run a caller's code, and so may call zutf.
 */
export type FaultResolver = (fault: Fault, write: (text: string, isKept?: boolean) => boolean) => void;

/** Output on its way, a block at a time. The block is private, so nothing that a resolver does can touch it. */
export class OutputBuffer {
  readonly #block: Bytes;
  readonly #drain: (block: Bytes, length: number) => void;
  #drained = 0;
  #used = 0;
  #longAnswers = 0;

  /** `drain` gets each full block, and copies what it keeps. */
  constructor(block: Bytes, drain: (block: Bytes, length: number) => void) {
    this.#block = block;
    this.#drain = drain;
  }

  get length(): number {
    return this.#drained + this.#used;
  }

  flush(): void {
    this.#drain(this.#block, this.#used);
    this.#drained += this.#used;
    this.#used = 0;
  }

  /** Adds the start of the workspace's scratch buffer. */
  add(length: number): void {
    if (length > this.#block.length - this.#used) this.flush();
    if (length > this.#block.length) {
      this.#drain(scratch, length);
      this.#drained += length;
    } else if (length > MOST_SHORT_ANSWER) {
      this.#block.set(scratch.subarray(0, length), this.#used);
      this.#used += length;
    } else for (let index = 0; index < length; index++) this.#block[this.#used++] = scratch[index];
  }

  /** Converts from `start` to the end, or to a fault that stands. */
  convert(
    converter: Converter,
    input: Input,
    start: number,
    end: number,
    isLast: boolean,
    resolveFault?: FaultResolver,
  ): void {
    const write = (text: string, isKept = false): boolean => this.#pass(converter, text, isKept);
    // A call may copy all that it is given, or start threads for it, so after a fault it is given little.
    for (let at = start, length = LEAST_STEP; ; ) {
      const stop = Math.min(end, at + length);
      const status = converter.run(
        input,
        at,
        stop,
        isLast && stop === end,
        this.#block,
        this.#used,
        this.#block.length,
      );
      at += converter.consumed;
      this.#used += converter.produced;
      length = LEAST_STEP + 4 * converter.consumed;
      if (status === OUTPUT_FULL) this.flush();
      else if (converter.fault) resolveFault?.(converter.fault, write);
      else if (stop === end) return;
      if (converter.fault) return;
    }
  }

  /** After a fault that stands, makes the output a whole text. */
  close(converter: Converter): void {
    this.add(converter.close());
  }

  /** Refuses an answer that would pass the limit. */
  admit({ length }: string): void {
    if (length > MOST_SHORT_ANSWER) this.#longAnswers += length;
    if (this.#longAnswers <= MOST_ANSWER_UNITS) return;
    throw new RangeError(
      `substitutes and replacements of over ${MOST_SHORT_ANSWER} units may total ${MOST_ANSWER_UNITS} units in one call`,
    );
  }

  #pass(converter: Converter, text: string, isKept: boolean): boolean {
    this.admit(text);
    const length = converter.passFault(text, isKept);
    this.add(length);
    return length >= 0;
  }
}

/** Gives `drain` all that `fill` writes, and returns its length. */
export function drainOutput(
  fill: (output: OutputBuffer) => void,
  drain: (block: Bytes, length: number) => void,
): number {
  return withBlock((block) => {
    const output = new OutputBuffer(block, drain);
    fill(output);
    output.flush();
    return output.length;
  });
}

export const lengthOfOutput = (fill: (output: OutputBuffer) => void): number => drainOutput(fill, () => {});

export function bytesOfOutput(fill: (output: OutputBuffer) => void): Bytes {
  const parts: Bytes[] = [];
  let total = 0;
  drainOutput(fill, (block, length) => {
    total += length;
    requireArrayLength(total);
    parts.push(copyOf(block, length));
  });
  return parts.length === 1 ? parts[0] : joined(parts);
}
