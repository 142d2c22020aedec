/** Conversion that goes on past faults, with other text in their place. */

import { OUTPUT_FULL, PIECE_UNITS } from "../core/abi.ts";
import type { Bytes } from "../core/types.ts";
import { range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import type { Converter, Sink } from "./converter.ts";
import type { Fault } from "./faults.ts";
import { borrow, copyOf, giveBack } from "./memory.ts";

const { scratch, piece } = runtime.workspace;

/**
 * Offers texts to `write` until it accepts one, which it does if the target has all of it. If none is, the fault
 * stands. It may run a caller's code, and so may call zutf.
 */
export type Remedy = (fault: Fault, write: (text: string, isKept?: boolean) => boolean) => void;

/** Output on its way. It is private, so nothing that a remedy does can touch it. */
export class Passage {
  length = 0;
  #bytes: Bytes;

  constructor(likelyLength: number) {
    this.#bytes = borrow(likelyLength + 64);
  }

  /** Converts as far as the next fault, and returns where in `src` to go on from. */
  run(converter: Converter, src: Uint8Array, start: number, end: number, isLast: boolean): number {
    for (let at = start; ; this.#reserve(this.#bytes.length)) {
      const room: [Bytes, number, number] = [this.#bytes, this.length, this.#bytes.length];
      const { code, consumed, produced } = converter.run(src, at, end, isLast, room, true);
      at += consumed;
      this.length += produced;
      if (code !== OUTPUT_FULL) return at;
    }
  }

  /** Passes the converter's fault with `text` in its place, if the target has all of that. */
  write(converter: Converter, text: string, isKept = false): boolean {
    const count = converter.pass(text, isKept);
    this.#reserve(count);
    for (let index = 0; index < count; index++) this.#bytes[this.length++] = scratch[index];
    return count >= 0;
  }

  /** Goes on to the end, or to a fault that stands. */
  runAll(converter: Converter, src: Uint8Array, end: number, isLast: boolean, remedy: Remedy): void {
    const write = (text: string, isKept?: boolean): boolean => this.write(converter, text, isKept);
    for (let start = 0; ; ) {
      start = this.run(converter, src, start, end, isLast);
      if (!converter.fault) return;
      remedy(converter.fault, write);
      if (converter.fault) return;
    }
  }

  /** The output. If the converter has stopped at a fault, it is made a whole text. */
  finish(converter: Converter, isCut = converter.fault !== undefined): Bytes {
    this.#reserve(64);
    if (isCut) this.length += converter.close([this.#bytes, this.length, this.#bytes.length]);
    const output = copyOf(this.#bytes, this.length);
    giveBack(this.#bytes);
    return output;
  }

  #reserve(more: number): void {
    if (this.#bytes.length - this.length >= more) return;
    const larger = borrow(this.#bytes.length + more + this.length);
    larger.set(this.#bytes.subarray(0, this.length));
    this.#bytes = larger;
  }
}

/** Lends `use` a private copy of a string's units. */
export function withUnits<Answer>(text: string, use: (units: Uint8Array) => Answer): Answer {
  const units = borrow(2 * text.length);
  for (let start = 0; start < text.length; start += PIECE_UNITS) {
    const part = text.slice(start, start + PIECE_UNITS);
    runtime.strings.read(part, 0);
    units.set(piece.subarray(0, 2 * part.length), 2 * start);
  }
  const answer = use(units);
  giveBack(units);
  return answer;
}

function convertPassing(converter: Converter, src: Uint8Array, end: number, isLast: boolean, remedy: Remedy): Bytes {
  const passage = new Passage(end);
  passage.runAll(converter, src, end, isLast, remedy);
  return passage.finish(converter);
}

export function toBytesPassing(remedy: Remedy): Sink<Uint8Array, Bytes> {
  return (converter, src, end, isLast) => convertPassing(converter, range(src, 0, end).slice(), end, isLast, remedy);
}

export function textToBytesPassing(remedy: Remedy): Sink<string, Bytes> {
  return (converter, text, end, isLast) =>
    withUnits(text, (units) => convertPassing(converter, units, 2 * end, isLast, remedy));
}
