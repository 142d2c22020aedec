/** Sinks that make a new array or only count it. They hold no more than the result and one bounded scratch buffer. */

import { OK, OUTPUT_FULL, SCRATCH_BYTES } from "../core/abi.ts";
import { AUTO, hasState, isOpen, isPlain, isSingleByte, littleEndian, unitBytes } from "../core/encodings.ts";
import type { Settings } from "../core/options.ts";
import { UTF8 } from "../core/rows.ts";
import type { Bytes } from "../core/types.ts";
import { byteLengthOf, range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { type Mode, modeOf, trusting } from "../runtime/mode.ts";
import { convertPiece } from "./calls.ts";
import { Converter, outputOf } from "./converter.ts";
import type { Conversion } from "./faults.ts";
import { allocate, copyOf, joined, requireArrayLength } from "./memory.ts";
import { bytesOfOutput, lengthOfOutput } from "./passing.ts";
import { requireRemedies } from "./remedies.ts";
import { rewrite } from "./rewriting.ts";

const { scratch, pointer } = runtime.workspace;
const { lengthArgument } = runtime.arrays;
const { zutf_js_transcode } = runtime.native;
/** In most pairs a byte becomes four at most, and a BOM may come first. */
const MOST_SCRATCH_INPUT = SCRATCH_BYTES / 4 - 1;

/** Past this, counting the output of a plain pair costs less than copying it out of the scratch buffer. */
const MOST_COPIED_INPUT = 2 ** 13;

/** The most input that yields only one unit. */
function mostBytesPerOutputUnit(from: number, to: number): number {
  if (isSingleByte(from)) return 1;
  if (unitBytes(from) === 4 || unitBytes(to) !== 2) return unitBytes(from) === 1 && from !== UTF8 ? 6 : 4;
  return from === UTF8 ? 3 : unitBytes(from) === 2 ? 2 : 4;
}

/** A lower bound on the output, without reading the input. A stripped BOM and a cut-off character are allowed for. */
export function leastLength({ from, to, settings }: Conversion, byteLength: number): number {
  if (settings.errors === "skip" || hasState(from)) return 0;
  if (from === to && from === UTF8) return byteLength - 8;
  return (Math.floor(byteLength / mostBytesPerOutputUnit(from, to)) - 4) * unitBytes(to);
}

export function toBytes(converter: Converter, src: Uint8Array, end: number, isLast: boolean): Bytes {
  if (converter.settings.remedies) return bytesOfOutput((output) => rewrite(output, converter, src, end, isLast));
  if (end > MOST_SCRATCH_INPUT) return toLargeBytes(converter, src, end, isLast, false);
  const { code, consumed, produced } = converter.run(src, 0, end, isLast, [scratch, 0, SCRATCH_BYTES]);
  const bytes = copyOf(scratch, produced);
  return code === OUTPUT_FULL
    ? joined([bytes, toBytes(converter, range(src, consumed, end), end - consumed, isLast)])
    : bytes;
}

/** For a single call, where an error means no output at all. */
function toWholeBytes(converter: Converter, src: Uint8Array, end: number, isLast: boolean): Bytes {
  const { errors, remedies } = converter.settings;
  const isAllOrNothing = end > MOST_SCRATCH_INPUT && errors === "strict" && !remedies;
  return isAllOrNothing ? toLargeBytes(converter, src, end, isLast, true) : toBytes(converter, src, end, isLast);
}

/** Measures, and then converts straight into the result. If it is all or nothing, converting is validation enough. */
function toLargeBytes(
  converter: Converter,
  src: Uint8Array,
  end: number,
  isLast: boolean,
  isAllOrNothing: boolean,
): Bytes {
  requireArrayLength(leastLength(converter, end));
  const before = converter.fork();
  const length = toLength(converter.fork(converter.to, converter.settings, isAllOrNothing), src, end, isLast);
  const output = allocate(length);
  const { code, produced } = converter.run(src, 0, end, isLast, [output, 0, length]);
  if (code !== OUTPUT_FULL && (produced === length || (code !== OK && isAllOrNothing))) return output;
  // Another thread changed a shared source between the two passes. One pass cannot disagree with itself.
  converter.adopt(before);
  return bytesOfOutput((parts) => {
    parts.convert(converter, src, end, isLast, () => {});
    if (converter.fault) parts.close(converter);
  });
}

export function toLength(converter: Converter, src: Uint8Array, end: number, isLast: boolean): number {
  return converter.settings.remedies
    ? lengthOfOutput((output) => rewrite(output, converter, src, end, isLast))
    : converter.run(src, 0, end, isLast).produced;
}

/** A whole text to a new array: in one native call, unless it is bad or long, or its encoding is open. */
export function convertWhole(from: number, to: number, settings: Settings, src: Uint8Array): Bytes {
  if (settings.remedies) requireRemedies(to, settings);
  const isShort = from !== AUTO && src[MOST_SCRATCH_INPUT] === undefined;
  const countsFirst = isShort && src[MOST_COPIED_INPUT] !== undefined && isPlain(from) && isPlain(to);
  if (countsFirst && settings.errors === "strict" && !isOpen(from))
    return convertCounted(modeOf(from, littleEndian(to), settings), src) ?? convertSlowly(from, to, settings, src);
  const length = isShort
    ? zutf_js_transcode(pointer, modeOf(from, littleEndian(to), settings), src, lengthArgument(src))
    : -1;
  return length >= 0 ? copyOf(scratch, length) : convertSlowly(from, to, settings, src);
}

/** Undefined unless the text is valid, and is still what was counted. */
function convertCounted(mode: Mode, src: Uint8Array): Bytes | undefined {
  const end = byteLengthOf(src);
  const output = allocate(convertPiece(trusting(mode), true, src, 0, end).produced);
  const { code, produced } = convertPiece(mode, true, src, 0, end, [output, 0, output.length]);
  return code === OK && produced === output.length ? output : undefined;
}

function convertSlowly(from: number, to: number, settings: Settings, src: Uint8Array): Bytes {
  return outputOf(new Converter(from, to, settings).push(src, true, toWholeBytes));
}
