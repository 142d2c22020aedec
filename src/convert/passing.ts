/** Conversion that goes on past faults, with other text in their place. */

import { OUTPUT_FULL, PIECE_UNITS } from "../core/abi.ts";
import type { Bytes } from "../core/types.ts";
import { runtime } from "../runtime/current.ts";
import type { Converter } from "./converter.ts";
import type { Fault } from "./faults.ts";
import { copyOf, joined, requireArrayLength, withBlock } from "./memory.ts";

const { scratch, piece } = runtime.workspace;

/** Longer answers can make a result of any size from a small input, so one call may write only so much of them. */
const MOST_SHORT_ANSWER = 32;
const MOST_LONG_ANSWERS = 2 ** 26;

/**
 * Offers texts to `write` until it accepts one, which it does if the target has all of it. If none is, the fault
 * stands. It may run a caller's code, and so may call zutf.
 */
export type Remedy = (fault: Fault, write: (text: string, isKept?: boolean) => boolean) => void;

/** Output on its way, a block at a time. The block is private, so nothing that a remedy does can touch it. */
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

  /** Converts all of `src`, or up to a fault that stands. */
  convert(converter: Converter, src: Uint8Array, end: number, isLast: boolean, remedy: Remedy): void {
    const write = (text: string, isKept = false): boolean => this.#pass(converter, text, isKept);
    for (let start = 0; ; ) {
      const room: [Bytes, number, number] = [this.#block, this.#used, this.#block.length];
      const { code, consumed, produced } = converter.run(src, start, end, isLast, room, true);
      start += consumed;
      this.#used += produced;
      if (code === OUTPUT_FULL) this.flush();
      else if (!converter.fault) return;
      else remedy(converter.fault, write);
      if (converter.fault) return;
    }
  }

  /** The same for a string. */
  convertText(converter: Converter, text: string, isLast: boolean, remedy: Remedy): void {
    withBlock((units) => {
      for (let start = 0; start === 0 || (start < text.length && !converter.fault); start += PIECE_UNITS) {
        const part = text.slice(start, start + PIECE_UNITS);
        runtime.strings.read(part, 0);
        units.set(piece.subarray(0, 2 * part.length));
        this.convert(converter, units, 2 * part.length, isLast && start + PIECE_UNITS >= text.length, remedy);
      }
    });
  }

  /** After a fault that stands, makes the output a whole text. */
  close(converter: Converter): void {
    this.add(converter.close([scratch, 0, scratch.length]));
  }

  /** Refuses an answer that would pass the limit. */
  admit({ length }: string): void {
    if (length > MOST_SHORT_ANSWER) this.#longAnswers += length;
    if (this.#longAnswers <= MOST_LONG_ANSWERS) return;
    throw new RangeError(
      `substitutes and replacements of over ${MOST_SHORT_ANSWER} units may total ${MOST_LONG_ANSWERS} units in one call`,
    );
  }

  #pass(converter: Converter, text: string, isKept: boolean): boolean {
    this.admit(text);
    const length = converter.pass(text, isKept);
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
