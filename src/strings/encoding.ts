/** Strings to bytes. Every way gives the same bytes. */

import { convert, measure, resultOf } from "../convert/calls.ts";
import { type Converted, Converter, modeFor, outputOf } from "../convert/converter.ts";
import { type Conversion, conversionOf } from "../convert/faults.ts";
import { allocate, copyOf, MOST_SPARE_BYTES, withBuffer } from "../convert/memory.ts";
import {
  OK,
  PACKED_PRODUCED_SHIFT,
  PACKED_STATUS_MASK,
  PACKED_UNITS,
  PIECE_UNITS,
  SCRATCH_BYTES,
  UTF8,
  UTF16LE,
} from "../core/abi.ts";
import { isPlain, mostBytesPerUnit } from "../core/encodings.ts";
import type { Settings } from "../core/options.ts";
import type { Bytes, Result } from "../core/types.ts";
import { byteLengthOf } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import type { Outcome } from "../runtime/interface.ts";
import { flagsOf, modeOf } from "../runtime/mode.ts";
import { walk } from "./pieces.ts";
import { encodeTiny } from "./tiny.ts";

const { strings } = runtime;
const { tinyUnits, builtinAllocatesFrom } = runtime.tuning;
const { encoder } = runtime.builtin;
const encodeByBuiltin = encoder?.encodeAll ?? (() => -1);
const { scratch } = runtime.workspace;

/** Converts `text` into `dst`, from `start` to `end`. */
export function writeText(
  conversion: Conversion,
  text: string,
  hasMore: boolean,
  dst: Uint8Array,
  start: number,
  end: number,
): Outcome {
  return walk(
    modeFor(conversion, hasMore),
    text,
    (mode, piece, length, before) => convert(mode, piece, 0, length, dst, start + before, end, conversion.state),
    end - start,
  );
}

/** The sink that counts a string's bytes. */
export function textToLength(conversion: Conversion, text: string, _end: number, hasMore: boolean): Converted<number> {
  const outcome = walk(modeFor(conversion, hasMore), text, (mode, piece, length) =>
    measure(mode, piece, 0, length, conversion.state),
  );
  return { ...outcome, output: outcome.produced };
}

/** The sink that makes a new array from a string. */
export function textToBytes(conversion: Conversion, text: string, end: number, hasMore: boolean): Converted<Bytes> {
  const most = mostBytesPerUnit(UTF16LE, conversion.to);
  const isByteForUnit = most === 1 && end > PACKED_UNITS && conversion.settings.errors !== "skip";
  // A BOM may come first, and a shift last.
  const room = most * (end + 2);
  // Only a plain encoding is counted more quickly than it is written.
  if (!isByteForUnit && room <= (isPlain(conversion.to) ? SCRATCH_BYTES : MOST_SPARE_BYTES))
    return withBuffer(room, (buffer) => {
      const outcome = writeText(conversion, text, hasMore, buffer, 0, buffer.length);
      return { ...outcome, output: copyOf(buffer, outcome.produced) };
    });
  const bytes = allocate(
    isByteForUnit ? end : textToLength({ ...conversion, state: [...conversion.state] }, text, end, hasMore).output,
  );
  const outcome = writeText(conversion, text, hasMore, bytes, 0, bytes.length);
  // A replaced pair is one byte.
  return { ...outcome, output: outcome.produced === bytes.length ? bytes : bytes.slice(0, outcome.produced) };
}

function utf8Natively(text: string, dst: Uint8Array, settings: Settings): number {
  if (text.length > PACKED_UNITS || dst.length < text.length) return -1;
  const packed = strings.encodeInto(text, dst, flagsOf(settings));
  return packed & PACKED_STATUS_MASK ? -1 : packed >> PACKED_PRODUCED_SHIFT;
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
  let produced = to !== UTF8 || settings.errors === "fallback" ? -1 : utf8Quickly(text, dst, settings);
  if (produced < 0) {
    const outcome = writeText(conversionOf(UTF16LE, to, settings), text, false, dst, 0, byteLengthOf(dst));
    if (outcome.code !== OK) return resultOf(outcome.code, outcome.consumed, outcome.produced);
    produced = outcome.produced;
  }
  return { status: "ok", consumed: text.length, produced };
}

function newUtf8Quickly(text: string, settings: Settings): Bytes | undefined {
  const asksBuiltin = encoder !== undefined && text.length >= builtinAllocatesFrom;
  if (asksBuiltin && encoder.suits(text)) {
    const bytes = encoder.encode(text);
    // With a byte for each unit it was all ASCII.
    const isRight =
      bytes.length === text.length || (settings.errors === "replace" && !settings.isStream) || text.isWellFormed();
    return isRight ? bytes : undefined;
  }
  const produced = asksBuiltin ? utf8Natively(text, scratch, settings) : utf8Quickly(text, scratch, settings);
  return produced < 0 ? undefined : copyOf(scratch, produced);
}

function newBytesQuickly(text: string, to: number, settings: Settings): Bytes | undefined {
  if (to < 0 || text.length > PIECE_UNITS) return undefined;
  const produced = strings.encode(modeOf(UTF16LE, to, settings), text, scratch, 0);
  return produced < 0 ? undefined : copyOf(scratch, produced);
}

/** `encode` on checked arguments. */
export function encodeWhole(text: string, to: number, settings: Settings): Bytes {
  const isPlainUtf8 = to === UTF8 && !settings.stripsBom && settings.errors !== "fallback";
  const quick = isPlainUtf8 ? newUtf8Quickly(text, settings) : newBytesQuickly(text, to, settings);
  return quick ?? outputOf(new Converter(UTF16LE, to, settings).pushText(text, true, textToBytes));
}
