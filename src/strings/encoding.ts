/** Strings to bytes. Every way gives the same bytes. */

import { convert, type Mode, measure, modeOf, type Outcome, resultOf, targetOf } from "../convert/calls.ts";
import { allocate, copyOfScratch } from "../convert/memory.ts";
import {
  OK,
  PACKED_PRODUCED_SHIFT,
  PACKED_STATUS_MASK,
  PACKED_UNITS,
  SCRATCH_BYTES,
  UTF8,
  UTF16LE,
} from "../core/abi.ts";
import { isSingleByte } from "../core/encodings.ts";
import { BOM_FLAGS } from "../core/options.ts";
import type { Bytes, Result } from "../core/types.ts";
import { byteLengthOf } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { stringError, walk } from "./pieces.ts";
import { BUILTIN_ALLOCATES_FROM, TINY_UNITS } from "./thresholds.ts";
import { encodeTiny } from "./tiny.ts";

const { strings } = runtime;
const { encoder } = runtime.builtin;
const encodeByBuiltin = encoder?.encodeAll ?? (() => -1);
const { scratch } = runtime.workspace;

/** Converts `text` into the first `room` bytes of `dst`. */
function write(mode: Mode, text: string, dst: Uint8Array, room: number): Outcome {
  return walk(
    mode,
    text,
    (current, piece, length, before) => convert(current, piece, 0, length, dst, before, room),
    room,
  );
}

function producedOrThrow(mode: Mode, text: string, { code, consumed, produced }: Outcome): number {
  if (code !== OK) throw stringError(mode, code, text, consumed);
  return produced;
}

/** `encodedLength` on checked arguments. */
export function measureString(mode: Mode, text: string): number {
  return producedOrThrow(
    mode,
    text,
    walk(mode, text, (current, piece, length) => measure(current, piece, 0, length)),
  );
}

function encodeNatively(text: string, dst: Uint8Array, flags: number): number {
  if (text.length > PACKED_UNITS || dst.length < text.length) return -1;
  const packed = strings.encodeInto(text, dst, flags);
  return packed & PACKED_STATUS_MASK ? -1 : packed >> PACKED_PRODUCED_SHIFT;
}

/** The bytes written, or -1 if the UTF-8 of the whole string was not. */
function encodeAll(text: string, dst: Uint8Array, flags: number): number {
  let written = text.length <= TINY_UNITS ? encodeTiny(text, dst) : -1;
  if (written < 0) written = encodeByBuiltin(text, dst);
  return written < 0 ? encodeNatively(text, dst, flags) : written;
}

/**
 * `encodeInto` on checked arguments. Kept small, and with one object for all that succeeds, so that a JIT can
 * inline it and never make the object. A quick way that gives up has written only what the slow way writes again.
 */
export function encodeIntoBytes(text: string, dst: Uint8Array, to: number, flags: number): Result {
  let produced = to !== UTF8 ? -1 : encodeAll(text, dst, flags);
  if (produced < 0) {
    const outcome = write(modeOf(UTF16LE, to, flags), text, dst, byteLengthOf(dst));
    if (outcome.code !== OK) return resultOf(outcome.code, outcome.consumed, outcome.produced);
    produced = outcome.produced;
  }
  return { status: "ok", consumed: text.length, produced };
}

function encodeByPieces(mode: Mode, text: string): Bytes {
  if (isSingleByte(targetOf(mode)) && text.length > PACKED_UNITS) {
    // Each unit gives a byte, unless it is skipped or half of a replaced pair.
    const output = allocate(text.length);
    const produced = producedOrThrow(mode, text, write(mode, text, output, output.length));
    return produced === output.length ? output : output.slice(0, produced);
  }
  // A unit becomes four bytes at most, and a BOM may come first.
  if (4 * text.length + 4 <= SCRATCH_BYTES)
    return copyOfScratch(producedOrThrow(mode, text, write(mode, text, scratch, SCRATCH_BYTES)));
  const output = allocate(measureString(mode, text));
  write(mode, text, output, output.length);
  return output;
}

/** `encode` on checked arguments. */
export function encodeToBytes(text: string, to: number, flags: number): Bytes {
  if (to === UTF8 && !(flags & BOM_FLAGS)) {
    const asksBuiltin = encoder !== undefined && text.length >= BUILTIN_ALLOCATES_FROM;
    if (asksBuiltin && encoder.suits(text)) return encoder.encode(text);
    const produced = asksBuiltin ? encodeNatively(text, scratch, flags) : encodeAll(text, scratch, flags);
    if (produced >= 0) return copyOfScratch(produced);
  }
  return encodeByPieces(modeOf(UTF16LE, to, flags), text);
}
