/** The main job: UTF-8 bytes to UTF-16 units and back. Counts are elements of each array. */

import { convertOrThrow } from "./allocate.ts";
import { UTF8, UTF16LE, unitBytes } from "./encodings.ts";
import { convert, modeOf, overlapError, resultOf } from "./engine.ts";
import { runtime } from "./ffi/runtime.ts";
import { flagsFor, flagsWithoutBom } from "./options.ts";
import type { Options, Result } from "./types.ts";
import { byteLengthOf, requireArray } from "./views.ts";

const { lengthArgument } = runtime;
const { zutf_js_brief_utf8_to_utf16, zutf_js_brief_utf16_to_utf8 } = runtime.native;

/** Up to these lengths, the whole result comes back in one integer: see `Brief` in `zig/js_abi.zig`. */
const BRIEF_SRC_UNITS = 4096;
const BRIEF_DST_UNITS = 2 ** 29;

function unpack(brief: number): Result {
  if ((brief & 15) === 0) return { status: "ok", consumed: (brief >> 4) & 0x1fff, produced: brief >> 17 };
  if (brief < 0) throw overlapError();
  return resultOf(brief & 15, (brief >> 4) & 0x1fff, brief >> 17);
}

function requireArrayFor(encoding: number, value: unknown, name: string): void {
  requireArray(value, encoding === UTF8 ? "Uint8Array" : "Uint16Array", name);
}

function convertInto(from: number, to: number, src: ArrayBufferView, dst: ArrayBufferView, flags: number): Result {
  requireArrayFor(from, src, "src");
  requireArrayFor(to, dst, "dst");
  const { code, consumed, produced } = convert(modeOf(from, to, flags), src, 0, byteLengthOf(src), dst, 0, byteLengthOf(dst));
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
  const flags = flagsWithoutBom(options);
  // These cheap tests only choose the road; the lengths that native code gets are the engine's.
  if (src instanceof Uint8Array && dst instanceof Uint16Array && src.length <= BRIEF_SRC_UNITS && dst.length <= BRIEF_DST_UNITS) {
    return unpack(zutf_js_brief_utf8_to_utf16(src, lengthArgument(src), dst, lengthArgument(dst), flags));
  }
  return convertInto(UTF8, UTF16LE, src, dst, flags);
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
  const flags = flagsWithoutBom(options);
  if (src instanceof Uint16Array && dst instanceof Uint8Array && src.length <= BRIEF_SRC_UNITS && dst.length <= BRIEF_DST_UNITS) {
    return unpack(zutf_js_brief_utf16_to_utf8(src, lengthArgument(src), dst, lengthArgument(dst), flags));
  }
  return convertInto(UTF16LE, UTF8, src, dst, flags);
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
export function utf8ToUtf16(src: Uint8Array, options?: Options): Uint16Array<ArrayBuffer> {
  const mode = modeOf(UTF8, UTF16LE, flagsFor(options, UTF16LE));
  requireArrayFor(UTF8, src, "src");
  return new Uint16Array(convertOrThrow(mode, src, byteLengthOf(src)).buffer);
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
export function utf16ToUtf8(src: Uint16Array, options?: Options): Uint8Array<ArrayBuffer> {
  const mode = modeOf(UTF16LE, UTF8, flagsFor(options, UTF8));
  requireArrayFor(UTF16LE, src, "src");
  return convertOrThrow(mode, src, byteLengthOf(src), 2);
}
