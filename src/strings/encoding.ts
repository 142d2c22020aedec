/** Strings to bytes. Every way gives the same bytes. */

import { closed, type Outcome, offsetInText, type Room, resultOf } from "../convert/calls.ts";
import { type Converter, outputOf, textConverter } from "../convert/converter.ts";
import { allocate, copyOf, MOST_SPARE_BYTES, withBuffer } from "../convert/memory.ts";
import { bytesOfOutput, lengthOfOutput } from "../convert/passing.ts";
import { requireRemedies } from "../convert/remedies.ts";
import { rewriteText } from "../convert/rewriting.ts";
import {
  OK,
  PACKED_PRODUCED_SHIFT,
  PACKED_STATUS_MASK,
  PACKED_UNITS,
  PIECE_UNITS,
  SCRATCH_BYTES,
} from "../core/abi.ts";
import { hasPairs, isPlain, littleEndian, mostBytesPerUnit } from "../core/encodings.ts";
import { type Settings, STRICT } from "../core/options.ts";
import { UTF8, UTF16LE } from "../core/rows.ts";
import type { Bytes, Result } from "../core/types.ts";
import { byteLengthOf } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { flagsOf, modeOf } from "../runtime/mode.ts";
import { encodeTiny } from "./tiny.ts";

const { strings } = runtime;
const { tinyUnits, builtinAllocatesFrom } = runtime.tuning;
const { encoder } = runtime.builtin;
const encodeByBuiltin = encoder?.encodeAll ?? (() => -1);
const { scratch, piece } = runtime.workspace;

/** Takes a string through the converter, one piece of the workspace at a time. `consumed` counts units. */
export function writeText(converter: Converter, text: string, isLast: boolean, room?: Room): Outcome {
  for (let [consumed, produced] = [0, 0]; ; ) {
    const rest: Room | undefined = room && [room[0], room[1] + produced, room[2]];
    // Two units yield at least one byte, unless they are skipped, so the room bounds what is worth reading.
    const end = Math.min(
      text.length,
      consumed + (rest ? Math.min(PIECE_UNITS, 2 * (rest[2] - rest[1]) + 4) : PIECE_UNITS),
    );
    strings.read(text.slice(consumed, end), 0);
    const step = converter.run(piece, 0, 2 * (end - consumed), isLast && end === text.length, rest);
    consumed += step.consumed / 2;
    produced += step.produced;
    if (end === text.length || step.code !== OK) return { code: step.code, consumed, produced };
  }
}

/** The sink that counts a string's bytes. */
export function textToLength(converter: Converter, text: string, _end: number, isLast: boolean): number {
  if (converter.settings.remedies) return lengthOfOutput((output) => rewriteText(output, converter, text, isLast));
  return writeText(converter, text, isLast).produced;
}

/** The sink that makes a new array from a string. */
export function textToBytes(converter: Converter, text: string, end: number, isLast: boolean): Bytes {
  if (converter.settings.remedies) return bytesOfOutput((output) => rewriteText(output, converter, text, isLast));
  const most = mostBytesPerUnit(UTF16LE, converter.to);
  const isByteForUnit = most === 1 && end > PACKED_UNITS && isLast && converter.settings.errors !== "skip";
  // A BOM or half of a pair may come first, and a shift last.
  const room = most * (end + 3);
  // Room is kept for a letter that waits for a mark.
  const kept = !isLast && hasPairs(converter.to) ? 4 : 0;
  // Only a plain encoding is counted more quickly than it is written.
  if (!isByteForUnit && room <= (isPlain(converter.to) ? SCRATCH_BYTES : MOST_SPARE_BYTES))
    return withBuffer(room, (buffer) =>
      copyOf(buffer, writeText(converter, text, isLast, [buffer, 0, buffer.length]).produced),
    );
  const bytes = allocate(isByteForUnit ? end : textToLength(converter.fork(), text, end, isLast) + kept);
  const { produced } = writeText(converter, text, isLast, [bytes, 0, bytes.length]);
  // A replaced pair is one byte.
  return produced === bytes.length ? bytes : bytes.slice(0, produced);
}

function encodeIntoSlowly(text: string, dst: Uint8Array, to: number, settings: Settings): Result {
  const room: Room = [dst, 0, byteLengthOf(dst)];
  const outcome = writeText(textConverter(to, settings), text, true, room);
  const consumed = offsetInText() / 2;
  const { code, produced } = closed(outcome, room);
  return resultOf(code, consumed, produced);
}

function utf8Natively(text: string, dst: Uint8Array, settings: Settings): number {
  if (text.length > PACKED_UNITS || dst.length < text.length) return -1;
  const packed = strings.encodeInto(text, dst, flagsOf(settings));
  return packed & PACKED_STATUS_MASK ? -1 : packed >> PACKED_PRODUCED_SHIFT;
}

function bytesQuickly(text: string, dst: Uint8Array, to: number, settings: Settings): number {
  const fits = text.length <= PIECE_UNITS && text.length <= dst.length && !settings.isStream;
  return fits ? strings.encode(modeOf(UTF16LE, littleEndian(to), settings), text, dst, 0) : -1;
}

/** The bytes written, or -1 if the UTF-8 of the whole string was not. */
function utf8Quickly(text: string, dst: Uint8Array, settings: Settings): number {
  let written = text.length <= tinyUnits ? encodeTiny(text, dst) : -1;
  if (written < 0) written = encodeByBuiltin(text, dst, settings.errors === "replace" && !settings.isStream);
  return written < 0 ? utf8Natively(text, dst, settings) : written;
}

/**
 * `encodeInto` on checked arguments. Kept small, and with one object for all that succeeds, so that a JIT can
 * inline it and never make the object. A quick way that gives up has written only what the slow way writes again.
 */
export function encodeIntoBytes(text: string, dst: Uint8Array, to: number, settings: Settings): Result {
  const produced =
    to !== UTF8 || settings.errors === "fallback"
      ? bytesQuickly(text, dst, to, settings)
      : utf8Quickly(text, dst, settings);
  if (produced < 0) return encodeIntoSlowly(text, dst, to, settings);
  return { status: "ok", consumed: text.length, produced };
}

function newUtf8Quickly(text: string, settings: Settings): Bytes | undefined {
  const asksBuiltin = encoder !== undefined && text.length >= builtinAllocatesFrom;
  if (asksBuiltin && encoder.suits(text))
    return encoder.encode(text, settings.errors === "replace" && !settings.isStream);
  const produced = asksBuiltin ? utf8Natively(text, scratch, settings) : utf8Quickly(text, scratch, settings);
  return produced < 0 ? undefined : copyOf(scratch, produced);
}

function newBytesQuickly(text: string, to: number, settings: Settings): Bytes | undefined {
  const produced = bytesQuickly(text, scratch, to, settings);
  return produced < 0 ? undefined : copyOf(scratch, produced);
}

/** All that most calls of `encode` need. */
export function tryShortUtf8(text: string): Bytes | undefined {
  const suits = encoder !== undefined && text.length >= builtinAllocatesFrom && encoder.suits(text);
  return suits ? encoder.encode(text, false) : undefined;
}

/** All that most calls of `encodeInto` need: the bytes written, or -1. */
export function tryUtf8Into(text: string, dst: Uint8Array): number {
  return utf8Quickly(text, dst, STRICT);
}

/** `encode` on checked arguments. */
export function encodeWhole(text: string, to: number, settings: Settings): Bytes {
  if (settings.remedies) requireRemedies(to, settings);
  const isPlainUtf8 = to === UTF8 && !settings.stripsBom && settings.errors !== "fallback" && !settings.remedies;
  const quick = isPlainUtf8 ? newUtf8Quickly(text, settings) : newBytesQuickly(text, to, settings);
  return quick ?? outputOf(textConverter(to, settings).pushText(text, true, textToBytes));
}
