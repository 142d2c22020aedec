/** Strings to bytes. Every way gives the same bytes. */

import { runtime } from "#runtime";
import type { Bytes, Result } from "../api/types.ts";
import {
  INCOMPLETE,
  OK,
  PACKED_PRODUCED_SHIFT,
  PACKED_STATUS_MASK,
  PACKED_UNITS,
  PIECE_UNITS,
  SCRATCH_BYTES,
  STREAM,
  UTF8,
  UTF16LE,
} from "../core/abi.ts";
import { convert, type Mode, measure, modeOf, type Outcome, resultOf, unpack } from "../core/calls.ts";
import { faultError } from "../core/faults.ts";
import { allocate, copyOfScratch } from "../core/memory.ts";
import { BOM_FLAGS } from "../core/options.ts";
import { byteLengthOf } from "../core/views.ts";
import { BUILTIN_ALLOCATES_FROM, TINY_UNITS } from "./thresholds.ts";
import { encodeTiny } from "./tiny.ts";

const { strings } = runtime;
const { encoder } = runtime.builtin;
const { scratch, piece } = runtime.workspace;

/** The runtimes' encoders count in 32 bits. */
const MOST_BUILTIN_ROOM = 2 ** 31 - 1;

/** Converts `text` piece by piece, or measures it if there is no `dst`. `consumed` counts units. */
function walk(mode: Mode, text: string, dst?: Uint8Array, room = 0, consumed = 0, produced = 0): Outcome {
  while (true) {
    // Two units yield at least one byte, so there is no use in reading far beyond the room.
    const end = Math.min(text.length, consumed + PIECE_UNITS, dst ? consumed + 2 * (room - produced) + 4 : text.length);
    strings.read(text.slice(consumed, end));
    const isLast = end === text.length;
    const current = (consumed === 0 ? mode : mode & ~modeOf(0, 0, BOM_FLAGS)) | modeOf(0, 0, isLast ? 0 : STREAM);
    const length = 2 * (end - consumed);
    const step = dst ? convert(current, piece, 0, length, dst, produced, room) : measure(current, piece, 0, length);
    consumed += step.consumed / 2;
    produced += step.produced;
    if (isLast || step.code > INCOMPLETE) return { code: step.code, consumed, produced };
  }
}

function walkOrThrow(mode: Mode, text: string, dst?: Uint8Array): number {
  const { code, consumed, produced } = walk(mode, text, dst, dst?.length);
  if (code === OK) return produced;
  const bad = text.slice(consumed, consumed + 2);
  strings.read(bad);
  throw faultError({ mode, code, src: piece, at: 0, end: 2 * bad.length }, consumed);
}

function encodeOnward(text: string, dst: Uint8Array, to: number, flags: number, read: number, written: number): Result {
  const { code, consumed, produced } = walk(modeOf(UTF16LE, to, flags), text, dst, byteLengthOf(dst), read, written);
  return resultOf(code, consumed, produced);
}

function encodeIntoByCall(text: string, dst: Uint8Array, flags: number): Result {
  // This length only picks the way.
  const room = dst.length;
  if (
    encoder &&
    room > encoder.leastRoomPerUnit * text.length - 1 &&
    room <= MOST_BUILTIN_ROOM &&
    encoder.suits(text)
  ) {
    const { read, written } = encoder.encodeInto(text, dst);
    if (read === text.length) return { status: "ok", consumed: read, produced: written };
    return encodeOnward(text, dst, UTF8, flags, read, written);
  }
  return text.length <= PACKED_UNITS
    ? unpack(strings.encodeInto(text, dst, flags))
    : encodeOnward(text, dst, UTF8, flags, 0, 0);
}

/** `encodeInto` on checked arguments. Kept small, so that a JIT can inline it. */
export function encodeIntoBytes(text: string, dst: Uint8Array, to: number, flags: number): Result {
  if (to !== UTF8) return encodeOnward(text, dst, to, flags, 0, 0);
  const produced = text.length <= TINY_UNITS ? encodeTiny(text, dst) : -1;
  return produced < 0 ? encodeIntoByCall(text, dst, flags) : { status: "ok", consumed: text.length, produced };
}

function encodeByPieces(mode: Mode, text: string): Bytes {
  // A unit becomes four bytes at most, and a BOM may come first.
  if (4 * text.length + 4 <= SCRATCH_BYTES) return copyOfScratch(walkOrThrow(mode, text, scratch));
  const output = allocate(walkOrThrow(mode, text));
  walk(mode, text, output, output.length);
  return output;
}

/** `encode` on checked arguments. */
export function encodeToBytes(text: string, to: number, flags: number): Bytes {
  if (to === UTF8 && !(flags & BOM_FLAGS)) {
    if (encoder && text.length >= BUILTIN_ALLOCATES_FROM && encoder.suits(text)) return encoder.encode(text);
    const packed = text.length <= PACKED_UNITS ? strings.encodeInto(text, scratch, flags) : -1;
    if (!(packed & PACKED_STATUS_MASK)) return copyOfScratch(packed >> PACKED_PRODUCED_SHIFT);
  }
  return encodeByPieces(modeOf(UTF16LE, to, flags), text);
}
