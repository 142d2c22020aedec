/**
 * A converter's output as a new array, in a caller's array, or only as a length.
 *
 * Short text goes to the scratch buffer, and is copied from there. Long text is counted first where that is quick, and
 * then goes straight to its result. If that stops short, the rest goes a block at a time.
 */

import { hasState, isPlain, isSingleByte, mostBytesPerUnit, unitBytes } from "../core/encodings.ts";
import { ERROR_FLAGS, withFlags } from "../core/settings.ts";
import type { Bytes, Result } from "../core/types.ts";
import { range } from "../core/views.ts";
import type { Converter, Input } from "../engine/converter.ts";
import { resultOf } from "../engine/faults.ts";
import { allocate, copyOf, joined, MOST_SPARE_BYTES, requireArrayLength, withBuffer } from "../engine/memory.ts";
import { bytesOfOutput, lengthOfOutput } from "../engine/output_buffer.ts";
import * as abi from "../generated/abi.ts";
import { UTF8 } from "../generated/rows.ts";
import { runtime } from "../runtime/current.ts";
import { rewrite } from "../substitute/rewrite.ts";

const { scratch } = runtime.workspace;

/** Takes the first `end` bytes or units of `input` through the converter, up to any fault, into some kind of output. */
export type Sink<Output> = (converter: Converter, input: Input, end: number, isLast: boolean) => Output;

/** Past this, counting the output of a plain pair costs less than copying it out of the scratch buffer. */
export const MOST_SHORT_INPUT = 2 ** 13;

/** The most input that yields only one unit. */
function mostBytesPerOutputUnit(from: number, to: number): number {
  if (isSingleByte(from)) return 1;
  if (unitBytes(from) === 4 || unitBytes(to) !== 2) return unitBytes(from) === 1 && from !== UTF8 ? 6 : 4;
  return from === UTF8 ? 3 : unitBytes(from) === 2 ? 2 : 4;
}

/** A lower bound on the output, without reading the input. A stripped BOM and a cut-off character are allowed for. */
export function leastLength({ from, to, settings }: Converter, byteLength: number): number {
  if (settings.flags & abi.SKIP || settings.substitution || hasState(from)) return 0;
  if (from === to && from === UTF8) return byteLength - 8;
  return (Math.floor(byteLength / mostBytesPerOutputUnit(from, to)) - 4) * unitBytes(to);
}

export function toBytes(converter: Converter, input: Input, end: number, isLast: boolean): Bytes {
  const { substitution } = converter.settings;
  // Most texts need no substitute but those that the library remembers. So a long one is tried whole, as short ones are.
  if (substitution && !(end > MOST_SHORT_INPUT && isLast && converter.isAtStart && !converter.composer))
    return rewritten(converter, input, end, isLast);
  const bytes =
    end <= MOST_SHORT_INPUT
      ? through(scratch, converter, input, end, isLast)
      : toLongBytes(converter, input, end, isLast);
  if (converter.status === abi.OK) return bytes;
  if (!substitution) return withRest(bytes, converter, input, end, isLast);
  converter.end();
  converter.changes = 0;
  return rewritten(converter, input, end, isLast);
}

function through(buffer: Bytes, converter: Converter, input: Input, end: number, isLast: boolean): Bytes {
  converter.run(input, 0, end, isLast, buffer, 0, buffer.length);
  return copyOf(buffer, converter.produced);
}

function rewritten(converter: Converter, input: Input, end: number, isLast: boolean): Bytes {
  return bytesOfOutput((output) => rewrite(output, converter, input, end, isLast));
}

/** After a fault, this only closes the text. A count falls short on bad text, or if another thread changes it. */
function withRest(first: Bytes, converter: Converter, input: Input, end: number, isLast: boolean): Bytes {
  const rest = bytesOfOutput((output) => {
    if (!converter.fault) output.convert(converter, input, converter.consumed, end, isLast);
    if (converter.fault) output.close(converter);
  });
  return rest.length === 0 ? first : joined([first, rest]);
}

function toLongBytes(converter: Converter, input: Input, end: number, isLast: boolean): Bytes {
  const { from, to, settings, isText } = converter;
  const most = mostBytesPerUnit(from, to);
  const isOneForOne =
    isLast &&
    (isText || isSingleByte(from)) &&
    most === unitBytes(to) &&
    !(settings.flags & (abi.SKIP | abi.ADD_BOM | abi.BOM_BEFORE_TEXT)) &&
    !settings.substitution;
  const countsQuickly = isPlain(from) && isPlain(to);
  // Converting is validation enough where bad text ends it all.
  const countsUnchecked = isLast && !(settings.flags & ERROR_FLAGS) && !settings.substitution;
  // A BOM or a held character may come first, and a shift last.
  const room = most * (isText ? end : Math.ceil(end / unitBytes(from))) + 64;
  const mostRoom = !countsQuickly ? MOST_SPARE_BYTES : countsUnchecked && !isText ? 0 : abi.SCRATCH_BYTES;
  if (!isOneForOne && room <= mostRoom)
    return withBuffer(room, (buffer) => through(buffer, converter, input, end, isLast));
  requireArrayLength(isText ? 0 : leastLength(converter, end));
  const counter = converter.copy(to, countsUnchecked ? withFlags(settings, abi.ASSUME_VALID) : settings);
  if (!isOneForOne) counter.run(input, 0, end, isLast);
  const bytes = allocate(isOneForOne ? most * end : counter.produced);
  converter.run(input, 0, end, isLast, bytes, 0, bytes.length);
  return converter.produced === bytes.length ? bytes : copyOf(bytes, converter.produced);
}

export function toLength(converter: Converter, input: Input, end: number, isLast: boolean): number {
  if (converter.settings.substitution)
    return lengthOfOutput((output) => rewrite(output, converter, input, end, isLast));
  converter.run(input, 0, end, isLast);
  return converter.produced;
}

/** For the `Into` functions, which leave no state behind. The counts are bytes, or a string's units. */
export function convertInto(
  converter: Converter,
  input: Input,
  start: number,
  end: number,
  dst: Uint8Array,
  dstStart: number,
  dstEnd: number,
): Result {
  const status = converter.run(input, start, end, true, dst, dstStart, dstEnd);
  let { produced } = converter;
  if (status === abi.OK) return { status: "ok", consumed: end - start, produced };
  // What waits for the next character, as a letter does for a mark, has had its room kept.
  if (!isPlain(converter.to)) {
    const closing = scratch.subarray(0, converter.close());
    range(dst, dstStart + produced, dstEnd).set(closing);
    produced += closing.length;
  }
  converter.end();
  return resultOf(status, converter.offset / (converter.isText ? 2 : 1), produced);
}
