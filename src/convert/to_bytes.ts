/** Sinks that make a new array or only count it. They hold no more than the result and one bounded scratch buffer. */

import { OK, OUTPUT_FULL, SCRATCH_BYTES, UTF8 } from "../core/abi.ts";
import { hasState, isSingleByte, unitBytes } from "../core/encodings.ts";
import type { Settings } from "../core/options.ts";
import type { Bytes } from "../core/types.ts";
import { byteLengthOf, range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { modeOf, trusting } from "../runtime/mode.ts";
import { convert, measure } from "./calls.ts";
import { type Converted, Converter, modeFor, outputOf } from "./converter.ts";
import type { Conversion } from "./faults.ts";
import { allocate, copyOf, requireArrayLength } from "./memory.ts";

const { scratch } = runtime.workspace;
/** In most pairs a byte becomes four at most, and a BOM may come first. */
const MOST_SCRATCH_INPUT = SCRATCH_BYTES / 4 - 1;

/** A lower bound on the output, without reading the input. A stripped BOM is allowed for. */
export function leastLength({ from, to, settings }: Conversion, byteLength: number): number {
  if (settings.errors === "skip" || hasState(from)) return 0;
  if (from === to && from === UTF8) return byteLength - 4;
  const bytesPerUnit = isSingleByte(from)
    ? 1
    : unitBytes(from) === 4 || unitBytes(to) !== 2
      ? 4
      : from === UTF8
        ? 3
        : unitBytes(from) === 2
          ? 2
          : 6;
  return (Math.floor(byteLength / bytesPerUnit) - 2) * unitBytes(to);
}

export function toBytes(conversion: Conversion, src: Uint8Array, end: number, hasMore: boolean): Converted<Bytes> {
  const { state } = conversion;
  const before = state[0];
  if (end <= MOST_SCRATCH_INPUT) {
    const { code, consumed, produced } = convert(
      modeFor(conversion, hasMore),
      src,
      0,
      end,
      scratch,
      0,
      SCRATCH_BYTES,
      state,
    );
    if (code !== OUTPUT_FULL) return { code, consumed, produced, output: copyOf(scratch, produced) };
    state[0] = before;
  }
  return toLargeBytes(conversion, src, end, hasMore, false);
}

/** For a single call, where an error means no output at all. */
function toWholeBytes(conversion: Conversion, src: Uint8Array, end: number, hasMore: boolean): Converted<Bytes> {
  const isAllOrNothing = end > MOST_SCRATCH_INPUT && conversion.settings.errors === "strict";
  return isAllOrNothing ? toLargeBytes(conversion, src, end, hasMore, true) : toBytes(conversion, src, end, hasMore);
}

/** Measures, and then converts straight into the result. If it is all or nothing, converting is validation enough. */
function toLargeBytes(
  conversion: Conversion,
  src: Uint8Array,
  end: number,
  hasMore: boolean,
  isAllOrNothing: boolean,
): Converted<Bytes> {
  requireArrayLength(leastLength(conversion, end));
  const [mode, { state }] = [modeFor(conversion, hasMore), conversion];
  const before = state[0];
  const length = measure(isAllOrNothing ? trusting(mode) : mode, src, 0, end, [before]).produced;
  const output = allocate(length);
  const outcome = convert(mode, src, 0, end, output, 0, length, state);
  if (outcome.code !== OUTPUT_FULL && (outcome.produced === length || (outcome.code !== OK && isAllOrNothing)))
    return { ...outcome, output };
  // Another thread changed a shared source between the two passes. A copy cannot change.
  state[0] = before;
  return toLargeBytes(conversion, range(src, 0, end).slice(), end, hasMore, false);
}

export function toLength(conversion: Conversion, src: Uint8Array, end: number, hasMore: boolean): Converted<number> {
  const { code, consumed, produced } = measure(modeFor(conversion, hasMore), src, 0, end, conversion.state);
  return { code, consumed, produced, output: produced };
}

/** A whole text to a new array: in one native call, unless it is bad or long, or its encoding is open. */
export function convertWhole(from: number, to: number, settings: Settings, src: Uint8Array): Bytes {
  const end = byteLengthOf(src);
  if (from >= 0 && to >= 0 && end <= MOST_SCRATCH_INPUT) {
    const { code, produced } = convert(modeOf(from, to, settings), src, 0, end, scratch, 0, SCRATCH_BYTES);
    if (code === OK) return copyOf(scratch, produced);
  }
  return outputOf(new Converter(from, to, settings).push(src, true, toWholeBytes));
}
