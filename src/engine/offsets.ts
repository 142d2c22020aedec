/** Lists of offsets: reading them safely, and mapping them from one unit to another. */

import { wrongType, wrongValue } from "../core/messages.ts";
import { arrayType, lengthOf } from "../core/views.ts";
import * as abi from "../generated/abi.ts";
import { runtime } from "../runtime/current.ts";
import { requireAccepted, setSource, setTarget, slot } from "./calls.ts";

const { pointer, slots, words } = runtime.workspace;

/** Doubles only where an offset needs more than 32 bits. */
export type OffsetList = Uint32Array | Float64Array;

function wrongOffset(name: string, index: number, value: unknown): Error {
  const isNumeric = typeof value === "number" || typeof value === "bigint";
  return (isNumeric ? wrongValue : wrongType)(`${name}[${index}]`, "a whole number from 0", value);
}

export function pastTheEnd(index: number, offset: number, length: number): RangeError {
  return wrongValue(`offsets[${index}]`, `at most the text's length, ${length}`, offset);
}

function copyEach(name: string, values: ArrayLike<unknown>, count: number, copy: OffsetList): OffsetList {
  for (let index = 0; index < count; index++) {
    const value = values[index];
    const offset = typeof value === "bigint" ? Number(value) : value;
    if (!Number.isInteger(offset) || (offset as number) < 0) throw wrongOffset(name, index, value);
    if ((offset as number) > 0xffffffff && copy instanceof Uint32Array) copy = Float64Array.from(copy);
    copy[index] = offset as number;
  }
  return copy;
}

/** A private copy, which no other thread can change after it has been checked. It may run the caller's getters. */
export function readOffsets(values: unknown, name = "offsets", most = Number.POSITIVE_INFINITY): OffsetList {
  const type = arrayType(values);
  if (type === undefined && !Array.isArray(values)) throw wrongType(name, "an array or an integer typed array", values);
  const count = type === undefined ? (values as unknown[]).length : lengthOf(values as Uint8Array);
  if (count > most) throw wrongValue(`${name}.length`, `at most ${most}`, count);
  if (count === 0 || (type !== "Int32Array" && type !== "Uint32Array"))
    return copyEach(name, values as unknown[], count, new Uint32Array(count));
  // A copy between arrays of one type is a `memcpy`.
  if (type === "Uint32Array") return new Uint32Array(values as Uint32Array);
  const copy = new Int32Array(values as Int32Array);
  for (let index = 0; index < count; index++) if (copy[index] < 0) throw wrongOffset(name, index, copy[index]);
  return new Uint32Array(copy.buffer);
}

/** The index of the first offset that is less than the one before, or -1. */
export function findDecrease(offsets: OffsetList): number {
  for (let index = 1; index < offsets.length; index++) if (offsets[index] < offsets[index - 1]) return index;
  return -1;
}

/** The indices of `offsets` in ascending order of value. A radix sort, to stay linear. */
export function ascendingOrder(offsets: Uint32Array): Uint32Array {
  const count = offsets.length;
  let [order, spare] = [new Uint32Array(count), new Uint32Array(count)];
  let allBits = 0;
  for (let index = 0; index < count; index++) {
    order[index] = index;
    allBits |= offsets[index];
  }
  for (let shift = 0; shift < 32 && allBits >>> shift !== 0; shift += 8) {
    const starts = new Uint32Array(257);
    for (let index = 0; index < count; index++) starts[((offsets[index] >>> shift) & 255) + 1]++;
    for (let digit = 1; digit < 256; digit++) starts[digit] += starts[digit - 1];
    for (let rank = 0; rank < count; rank++) spare[starts[(offsets[order[rank]] >>> shift) & 255]++] = order[rank];
    [order, spare] = [spare, order];
  }
  return order;
}

/** Maps the first `count` of some ascending offsets in place, as their text comes by in pieces. */
export class Mapping {
  /** Offsets mapped so far. */
  done = 0;
  fromPassed = 0;
  toPassed = 0;
  /** An offset fell inside a character. */
  hasCut = false;
  readonly from: number;
  readonly to: number;
  readonly #offsets: Uint32Array;
  readonly #count: number;

  constructor(offsets: Uint32Array, count: number, from: number, to: number) {
    [this.#offsets, this.#count, this.from, this.to] = [offsets, count, from, to];
  }

  get isDone(): boolean {
    return this.done === this.#count;
  }

  /** Passes a first character that has these lengths. */
  skipFirst(fromLength: number, toLength: number): void {
    while (this.done < this.#count && this.#offsets[this.done] < fromLength) this.#offsets[this.done++] = 0;
    [this.fromPassed, this.toPassed] = [fromLength, toLength];
  }

  /** Takes the next piece, of UTF-8 or UTF-16LE. */
  feed(
    encoding: number,
    flags: number,
    src: Uint8Array,
    start: number,
    end: number,
  ): { status: number; consumed: number } {
    setSource(start, end);
    setTarget(4 * this.done, 4 * this.#count);
    [words[abi.WORD_PAIR], words[abi.WORD_FLAGS], words[abi.WORD_HAS_CUT]] = [encoding, flags, 0];
    [slots[abi.SLOT_FROM_PASSED], slots[abi.SLOT_TO_PASSED]] = [this.fromPassed, this.toPassed];
    const status = requireAccepted(runtime.native.zutf_js_map_offsets(pointer, this.from, this.to, src, this.#offsets));
    [this.fromPassed, this.toPassed] = [slot(abi.SLOT_FROM_PASSED), slot(abi.SLOT_TO_PASSED)];
    this.hasCut ||= words[abi.WORD_HAS_CUT] !== 0;
    this.done += slot(abi.SLOT_PRODUCED);
    return { status, consumed: slot(abi.SLOT_CONSUMED) };
  }
}
