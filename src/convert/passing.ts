/** Sinks that ask what to write in place of each fault, and go on. */

import { OK, OUTPUT_FULL, PIECE_UNITS } from "../core/abi.ts";
import type { Bytes } from "../core/types.ts";
import { range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import type { Converter, Sink } from "./converter.ts";
import type { Fault } from "./faults.ts";
import { allocate, copyOf } from "./memory.ts";

const { scratch, piece } = runtime.workspace;

/**
 * Offers texts to `write` until it accepts one, which it does if the target has all of it. If none is, the fault
 * stands. It may run a caller's code, and so may call zutf.
 */
export type Remedy = (fault: Fault, write: (text: string) => boolean) => void;

/** `src` is private, and so is the output, so nothing that a remedy does can touch them. */
function convertPassing(converter: Converter, src: Uint8Array, isLast: boolean, remedy: Remedy): Bytes {
  let output = allocate(src.length + 64);
  let length = 0;
  function reserve(more: number): void {
    if (output.length - length >= more) return;
    const larger = allocate(2 * output.length + more);
    larger.set(output.subarray(0, length));
    output = larger;
  }
  function write(text: string): boolean {
    const count = converter.pass(text);
    reserve(count);
    for (let index = 0; index < count; index++) output[length++] = scratch[index];
    return count >= 0;
  }
  for (let [start, mayPass] = [0, true]; ; ) {
    const { code, consumed, produced } = converter.run(
      src,
      start,
      src.length,
      isLast,
      [output, length, output.length],
      mayPass,
    );
    start += consumed;
    length += produced;
    if (code === OUTPUT_FULL) reserve(output.length);
    else if (code === OK || !mayPass) return copyOf(output, length);
    else {
      remedy(converter.fault as Fault, write);
      // Meeting the fault again closes the output.
      mayPass = !converter.fault;
    }
  }
}

export function toBytesPassing(remedy: Remedy): Sink<Uint8Array, Bytes> {
  return (converter, src, end, isLast) => convertPassing(converter, range(src, 0, end).slice(), isLast, remedy);
}

export function textToBytesPassing(remedy: Remedy): Sink<string, Bytes> {
  return (converter, text, end, isLast) => {
    const units = allocate(2 * end);
    for (let start = 0; start < end; start += PIECE_UNITS) {
      const part = text.slice(start, start + PIECE_UNITS);
      runtime.strings.read(part, 0);
      units.set(piece.subarray(0, 2 * part.length), 2 * start);
    }
    return convertPassing(converter, units, isLast, remedy);
  };
}
