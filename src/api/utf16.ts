/** The main job: UTF-8 bytes to UTF-16 units and back. Counts are elements of each array. */

import { convert, resultOf } from "../convert/calls.ts";
import { convertWhole } from "../convert/to_bytes.ts";
import {
  PACKED_CONSUMED_MASK,
  PACKED_CONSUMED_SHIFT,
  PACKED_PRODUCED_SHIFT,
  PACKED_STATUS_MASK,
  PACKED_UNITS,
} from "../core/abi.ts";
import { unitBytes } from "../core/encodings.ts";
import { forSource, type Settings, STRICT, settingsFor, settingsWithoutBom, withoutRemedies } from "../core/options.ts";
import { UTF8, UTF16LE } from "../core/rows.ts";
import type { Bytes, Options, Result, Units } from "../core/types.ts";
import { byteLengthOf, range, requireArray } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { flagsOf, modeOf } from "../runtime/mode.ts";

const { isBytes, isUnits, lengthOf, confirm } = runtime.arrays;
const { zutf_js_utf8_to_utf16, zutf_js_utf16_to_utf8 } = runtime.native;

/** A short call returns its whole result in one integer. Its room in bytes must fit one too. */
const MOST_ROOM = 2 ** 29;
/** Has the status bits of a failure, like the library's own negative codes. */
const NOT_SHORT = -1;

function isShort(settings: Settings): boolean {
  return settings === STRICT || settings.errors !== "fallback";
}

function shortFromUtf8(src: Uint8Array, dst: Uint16Array, flags: number): number {
  if (!(isBytes(src) && isUnits(dst))) return NOT_SHORT;
  const length = lengthOf(src);
  const room = lengthOf(dst);
  if (length > PACKED_UNITS || room > MOST_ROOM || !confirm(src, length, dst, room)) return NOT_SHORT;
  return zutf_js_utf8_to_utf16(src, length, dst, 2 * room, flags);
}

function shortToUtf8(src: Uint16Array, dst: Uint8Array, flags: number): number {
  if (!(isUnits(src) && isBytes(dst))) return NOT_SHORT;
  const length = lengthOf(src);
  const room = lengthOf(dst);
  if (length > PACKED_UNITS || room > MOST_ROOM || !confirm(dst, room, src, length)) return NOT_SHORT;
  return zutf_js_utf16_to_utf8(src, 2 * length, dst, room, flags);
}

/** Kept small, like its callers, so that a JIT can inline them and never make the object. */
function success(packed: number): Result {
  return {
    status: "ok",
    consumed: (packed >> PACKED_CONSUMED_SHIFT) & PACKED_CONSUMED_MASK,
    produced: packed >> PACKED_PRODUCED_SHIFT,
  };
}

function requireArrayFor(encoding: number, value: unknown, name: string): void {
  requireArray(value, encoding === UTF8 ? "Uint8Array" : "Uint16Array", name);
}

/** Reports a short call that stopped early, or does what no short call could. */
function finishSlowly(
  packed: number,
  from: number,
  src: ArrayBufferView,
  dst: ArrayBufferView,
  settings: Settings,
): Result {
  if (packed >= 0) {
    const { consumed, produced } = success(packed);
    return resultOf(packed & PACKED_STATUS_MASK, consumed, produced);
  }
  const to = from === UTF8 ? UTF16LE : UTF8;
  requireArrayFor(from, src, "src");
  requireArrayFor(to, dst, "dst");
  const { code, consumed, produced } = convert(
    modeOf(from, to, settings),
    src,
    0,
    byteLengthOf(src),
    [dst, 0, byteLengthOf(dst)],
    settings.threads,
  );
  return resultOf(code, consumed / unitBytes(from), produced / unitBytes(to));
}

/**
 * Converts UTF-8 into a UTF-16 buffer, which needs at most `src.length` units.
 *
 * @returns Why it stopped, with the bytes read and the units written.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { utf8ToUtf16Into } from "zutf";
 *
 * const dst = new Uint16Array(8);
 * const result = utf8ToUtf16Into(Uint8Array.of(0x6b, 0xc3, 0xb1, 0xe2, 0x82), dst);
 * assert.deepEqual(result, { status: "incomplete", consumed: 3, produced: 2 });
 * ```
 */
export function utf8ToUtf16Into(src: Uint8Array, dst: Uint16Array, options?: Options): Result {
  const settings = withoutRemedies(settingsWithoutBom(options));
  const packed = isShort(settings) ? shortFromUtf8(src, dst, flagsOf(settings)) : NOT_SHORT;
  return packed & PACKED_STATUS_MASK ? finishSlowly(packed, UTF8, src, dst, settings) : success(packed);
}

/**
 * Converts UTF-16 into a UTF-8 buffer, which needs at most `3 * src.length` bytes.
 *
 * @returns Why it stopped, with the units read and the bytes written.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { utf16ToUtf8Into } from "zutf";
 *
 * const result = utf16ToUtf8Into(Uint16Array.of(0x6b, 0xd83e, 0xdd8a), new Uint8Array(4));
 * assert.deepEqual(result, { status: "output-full", consumed: 1, produced: 1 });
 * ```
 */
export function utf16ToUtf8Into(src: Uint16Array, dst: Uint8Array, options?: Options): Result {
  const settings = withoutRemedies(settingsWithoutBom(options));
  const packed = isShort(settings) ? shortToUtf8(src, dst, flagsOf(settings)) : NOT_SHORT;
  return packed & PACKED_STATUS_MASK ? finishSlowly(packed, UTF16LE, src, dst, settings) : success(packed);
}

/**
 * Converts UTF-8 to a new array of UTF-16 units.
 *
 * @throws {TranscodeError} On bad text, unless `options.errors` is `"replace"`.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { utf8ToUtf16 } from "zutf";
 *
 * const units = utf8ToUtf16(Uint8Array.of(0xff, 0x6b), { errors: "replace" });
 * assert.deepEqual(units, Uint16Array.of(0xfffd, 0x6b));
 * ```
 */
export function utf8ToUtf16(src: Uint8Array, options?: Options): Units {
  const settings = settingsFor(options, UTF16LE);
  requireArrayFor(UTF8, src, "src");
  return new Uint16Array(convertWhole(UTF8, UTF16LE, settings, src).buffer);
}

/**
 * Converts UTF-16 units to a new array of UTF-8.
 *
 * @throws {TranscodeError} On bad text, unless `options.errors` is `"replace"`.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { utf16ToUtf8 } from "zutf";
 *
 * assert.deepEqual(utf16ToUtf8(Uint16Array.of(0xf1)), Uint8Array.of(0xc3, 0xb1));
 * ```
 */
export function utf16ToUtf8(src: Uint16Array, options?: Options): Bytes {
  const settings = settingsFor(options, UTF8);
  requireArrayFor(UTF16LE, src, "src");
  return convertWhole(UTF16LE, UTF8, forSource(settings, src), range(src, 0, byteLengthOf(src)));
}
