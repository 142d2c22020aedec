/** Bytes to strings. Text that fits Latin-1 becomes a one-byte string. */

import { convert, flagsOf, type Mode, measure, modeOf, sourceOf } from "../convert/calls.ts";
import { settleSource } from "../convert/detector.ts";
import { faultError } from "../convert/faults.ts";
import { tooLarge, withBuffer } from "../convert/memory.ts";
import { type Converted, leastLength } from "../convert/to_bytes.ts";
import {
  ADD_BOM,
  ASCII,
  CARRY_LENGTH_MASK,
  INCOMPLETE,
  LATIN1,
  OK,
  OUTPUT_FULL,
  REPLACE,
  SCRATCH_BYTES,
  SKIP,
  SLOT_CARRY,
  STREAM,
  STRIP_BOM,
  UTF8,
  UTF16LE,
} from "../core/abi.ts";
import { unitBytes } from "../core/encodings.ts";
import { BOM_FLAGS } from "../core/options.ts";
import { byteLengthOf, isShared, range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { MOST_BORROWED_BYTES } from "./thresholds.ts";

const { strings } = runtime;
const { decodeUtf8 } = runtime.builtin;
const { slots } = runtime.workspace;

function requireStringLength(length: number): void {
  if (length > strings.mostUnits) throw tooLarge(`at least ${length}`, strings.mostUnits, "UTF-16 units");
}

/** Whether each byte is its own character, so that the string can be made straight from the source. */
function isDirect(from: number, src: Uint8Array, end: number): boolean {
  return from === LATIN1 || (unitBytes(from) === 1 && measure(modeOf(ASCII, ASCII, 0), src, 0, end).code === OK);
}

function decodeThrough(
  buffer: Uint8Array,
  from: number,
  flags: number,
  src: Uint8Array,
  end: number,
): Converted<string> {
  let isWide = (flags & ADD_BOM) !== 0;
  let text = "";
  for (let consumed = 0; ; ) {
    const current = consumed === 0 ? flags : flags & ~BOM_FLAGS;
    // Narrowing is strict, since a replacement must be U+FFFD and not `?`.
    const mode = isWide ? modeOf(from, UTF16LE, current) : modeOf(from, LATIN1, current & ~(REPLACE | SKIP));
    const step = convert(mode, src, consumed, end, buffer, 0, buffer.length);
    if (!isWide && (step.code > OUTPUT_FULL || (step.code === INCOMPLETE && !(flags & STREAM)))) {
      // Only here is it known that the runtime's decoder, which widens Latin-1, wastes nothing.
      const whole =
        buffer.length > SCRATCH_BYTES && from === UTF8 && !isShared(src)
          ? decodeUtf8?.(range(src, 0, end), (flags & STRIP_BOM) !== 0)
          : undefined;
      if (whole !== undefined) return { code: OK, consumed: end, produced: 2 * whole.length, output: whole };
      isWide = true;
      continue;
    }
    const count = isWide ? step.produced / 2 : step.produced;
    requireStringLength(text.length + count);
    text += strings.make(buffer, count, isWide);
    consumed += step.consumed;
    if (step.code === OUTPUT_FULL) continue;
    // A kernel may read a block twice, so another thread's writes could leave half of a pair.
    const output = isWide && isShared(src) ? text.toWellFormed() : text;
    return { code: step.code, consumed, produced: 2 * text.length, output };
  }
}

/** Decodes any length, up to the end or the first error. The mode's target is UTF-16LE. */
export function decodeAll(mode: Mode, src: Uint8Array, end: number): Converted<string> {
  const [from, flags] = [sourceOf(mode), flagsOf(mode)];
  requireStringLength(leastLength(mode, end) / 2);
  if (!(flags & ADD_BOM) && isDirect(from, src, end)) {
    requireStringLength(end);
    return { code: OK, consumed: end, produced: 2 * end, output: strings.make(src, end, false) };
  }
  // Joining pieces would copy the text once more, into fresh pages.
  const needed = (unitBytes(from) === 1 ? 2 * end : end) + 8;
  return withBuffer(Math.min(needed, MOST_BORROWED_BYTES), (buffer) => decodeThrough(buffer, from, flags, src, end));
}

/** `decodeAll` for a stream, whose usual chunk takes one native call. */
export function decodeChunk(mode: Mode, src: Uint8Array, end: number): Converted<string> {
  slots[SLOT_CARRY] = 0;
  const output =
    flagsOf(mode) & ADD_BOM ? undefined : strings.decode(mode, end === byteLengthOf(src) ? src : range(src, 0, end));
  if (output === undefined) return decodeAll(mode, src, end);
  const cutOff = slots[SLOT_CARRY] & CARRY_LENGTH_MASK;
  return { code: cutOff > 0 ? INCOMPLETE : OK, consumed: end - cutOff, produced: 2 * output.length, output };
}

function decodeSlowly(source: number, flags: number, src: Uint8Array): string {
  const end = byteLengthOf(src);
  const mode = modeOf(settleSource(source, src, end, flags), UTF16LE, flags);
  const { output, code, consumed } = decodeAll(mode, src, end);
  if (code !== OK) throw faultError({ mode, code, src, at: consumed, end }, consumed);
  return output;
}

/** `decode` on checked arguments: one native call, unless the text is bad or long. */
export function decodeOrThrow(from: number, flags: number, src: Uint8Array): string {
  const isPlain = from >= 0 && !(flags & (ADD_BOM | STREAM));
  return (isPlain ? strings.decode(modeOf(from, UTF16LE, flags), src) : undefined) ?? decodeSlowly(from, flags, src);
}
