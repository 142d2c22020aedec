/** Strings to bytes, by whichever road is fastest. All roads give the same bytes. */

import { Buffer } from "node:buffer";
import { convert, INCOMPLETE, type Mode, measure, modeOf, OK, type Outcome, resultOf } from "../core/calls.ts";
import { encodingId, UTF8, UTF16LE } from "../core/encodings.ts";
import { faultError } from "../core/faults.ts";
import { wrongType } from "../core/messages.ts";
import { allocate, convertOrThrow } from "../core/one_shot.ts";
import { BOM_FLAGS, flagsFor, flagsWithoutBom, REPLACE, STREAM } from "../core/options.ts";
import { byteLengthOf, bytesOfView } from "../core/views.ts";
import { runtime } from "../runtime/runtime.ts";
import type { EncodingName, Options, Result } from "./types.ts";

const { encodesUpTo, suits } = runtime.builtin;
const builtin = new TextEncoder();

/** Up to this length a loop in JavaScript beats any call. */
const TINY_UNITS = 24;
/** A string is read in pieces that stay in the cache until they are converted. */
const PIECE_UNITS = 32768;

let pieceBuffer: Buffer | undefined;

function readPiece(text: string, start: number, end: number): Buffer {
  pieceBuffer ??= Buffer.allocUnsafeSlow(2 * PIECE_UNITS + 2);
  runtime.readString(text.slice(start, end), pieceBuffer);
  return pieceBuffer;
}

/** Converts `text` piece by piece, or measures it if there is no `dst`. `consumed` counts units. */
function walk(mode: Mode, text: string, dst?: Uint8Array, room = 0): Outcome {
  let [consumed, produced] = [0, 0];
  while (true) {
    // Two units yield at least one byte, so there is no use in reading far beyond the room.
    const end = Math.min(text.length, consumed + PIECE_UNITS, dst ? consumed + 2 * (room - produced) + 4 : text.length);
    const piece = readPiece(text, consumed, end);
    const isLast = end === text.length;
    const current = (consumed === 0 ? mode : mode & ~modeOf(0, 0, BOM_FLAGS)) | modeOf(0, 0, isLast ? 0 : STREAM);
    const length = 2 * (end - consumed);
    const step = dst ? convert(current, piece, 0, length, dst, produced, room) : measure(current, piece, 0, length);
    consumed += step.consumed / 2;
    produced += step.produced;
    if (isLast || step.code > INCOMPLETE) return { code: step.code, consumed, produced };
  }
}

/** A guess from evenly spread units; it only picks the road. */
function looksAscii(text: string): boolean {
  const step = Math.max(1024, text.length >> 6);
  for (let index = 0; index < text.length; index += step) if (text.charCodeAt(index) >= 0x80) return false;
  return true;
}

/** Whether the runtime's own encoder is faster, and gives the bytes that `flags` ask for. */
function takesBuiltin(text: string, flags: number): boolean {
  return text.length <= encodesUpTo ? flags === REPLACE || text.isWellFormed() : looksAscii(text) && suits(text);
}

/** Gives up at a surrogate or if room may be short, having written only what any road would. */
function encodeTiny(text: string, dst: Uint8Array): number {
  if (dst[text.length - 1] === undefined) return -1;
  let length = 0;
  for (; length < text.length; length++) {
    const unit = text.charCodeAt(length);
    if (unit >= 0x80) break;
    dst[length] = unit;
  }
  if (length === text.length) return length;
  return dst[3 * text.length - 1] === undefined ? -1 : encodeTinyRest(text, dst, length);
}

function encodeTinyRest(text: string, dst: Uint8Array, start: number): number {
  let length = start;
  for (let index = start; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x80) {
      dst[length++] = unit;
      continue;
    }
    if (unit < 0x800) {
      dst[length++] = 0xc0 | (unit >> 6);
    } else {
      if (unit >> 11 === 0xd800 >> 11) return -1;
      dst[length++] = 0xe0 | (unit >> 12);
      dst[length++] = 0x80 | ((unit >> 6) & 0x3f);
    }
    dst[length++] = 0x80 | (unit & 0x3f);
  }
  return length;
}

function encodeIntoNatively(text: string, dst: Uint8Array, to: number, flags: number): Result {
  const { code, consumed, produced } = walk(modeOf(UTF16LE, to, flags), text, dst, byteLengthOf(dst));
  return resultOf(code, consumed, produced);
}

function encodeIntoByCall(text: string, dst: Uint8Array, to: number, flags: number): Result {
  // This length only picks the road. With less room than text, the built-in road's check of the
  // whole string would cost more than encoding what fits.
  const room = dst.length;
  if (to !== UTF8 || room < text.length || room === 0 || room >= 2 ** 31 || !takesBuiltin(text, flags))
    return encodeIntoNatively(text, dst, to, flags);
  const { read, written } = builtin.encodeInto(text, dst);
  return { status: read === text.length ? "ok" : "output-full", consumed: read, produced: written };
}

/** `encodeInto` on checked arguments. Kept small, so that a JIT can inline it. */
export function encodeIntoBytes(text: string, dst: Uint8Array, to: number, flags: number): Result {
  const produced = to === UTF8 && text.length <= TINY_UNITS ? encodeTiny(text, dst) : -1;
  return produced < 0 ? encodeIntoByCall(text, dst, to, flags) : { status: "ok", consumed: text.length, produced };
}

/** `encode` on checked arguments. */
export function encodeToBytes(text: string, to: number, flags: number): Uint8Array<ArrayBuffer> {
  if (to === UTF8 && !(flags & BOM_FLAGS) && takesBuiltin(text, flags)) return builtin.encode(text);
  const mode = modeOf(UTF16LE, to, flags);
  if (text.length <= PIECE_UNITS) return convertOrThrow(mode, readPiece(text, 0, text.length), 2 * text.length, 2);
  const { code, consumed, produced } = walk(mode, text);
  if (code !== OK) {
    const end = Math.min(text.length, consumed + 2);
    throw faultError({ mode, code, src: readPiece(text, consumed, end), at: 0, end: 2 * (end - consumed) }, consumed);
  }
  const output = allocate(produced);
  walk(mode, text, output, produced);
  return output;
}

function targetFor(text: unknown, encoding: unknown): number {
  if (typeof text !== "string") throw wrongType("text", "a string", text);
  return encoding === undefined ? UTF8 : encodingId(encoding, "encoding");
}

/**
 * Encodes a string to a new array. Unlike `TextEncoder`, it refuses a lone surrogate by default.
 *
 * @param encoding The default is UTF-8.
 * @throws {TranscodeError} On a lone surrogate or an unmappable character, unless replacing.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { encode } from "zutf";
 *
 * assert.deepEqual(encode("Ж", "utf-16le", { bom: "add" }), Uint8Array.of(0xff, 0xfe, 0x16, 0x04));
 * ```
 */
export function encode(text: string, encoding?: EncodingName, options?: Options): Uint8Array<ArrayBuffer> {
  const to = targetFor(text, encoding);
  return encodeToBytes(text, to, flagsFor(options, to));
}

/**
 * Encodes a string into a buffer.
 *
 * @param encoding The default is UTF-8.
 * @returns Why it stopped, with the UTF-16 units read and the bytes written.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { encodeInto } from "zutf";
 *
 * assert.deepEqual(encodeInto("ñ🦊", new Uint8Array(8)), { status: "ok", consumed: 3, produced: 6 });
 * ```
 */
export function encodeInto(text: string, dst: ArrayBufferView, encoding?: EncodingName, options?: Options): Result {
  const to = targetFor(text, encoding);
  const flags = flagsWithoutBom(options);
  return encodeIntoBytes(text, bytesOfView(dst, "dst"), to, flags);
}
