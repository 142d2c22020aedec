/** The main job: UTF-8 bytes to UTF-16 units and back. Counts are elements of each array. */

import type { Bytes, IntoOptions, Options, Result, Units } from "../core/types.ts";
import { requireArray } from "../core/views.ts";
import { resultOf } from "../engine/faults.ts";
import * as abi from "../generated/abi.ts";
import { runtime } from "../runtime/current.ts";
import { transcode, transcodeInto } from "./transcode.ts";

const { lengthArgument, isBytes, isUnits } = runtime.arrays;
const { zutf_js_utf8_to_utf16, zutf_js_utf16_to_utf8 } = runtime.native;

/** A short call takes its arrays as they are, and returns its whole result in one integer. */
function isShort(src: Uint8Array | Uint16Array, dst: Uint8Array | Uint16Array): boolean {
  return src[abi.PACKED_UNITS] === undefined && dst[2 ** 29] === undefined;
}

/** Kept small, like its callers, so that a JIT can inline them and never make the object. */
function unpacked(packed: number): Result {
  const consumed = (packed >> abi.PACKED_CONSUMED_SHIFT) & abi.PACKED_CONSUMED_MASK;
  const produced = packed >> abi.PACKED_PRODUCED_SHIFT;
  const status = packed & abi.PACKED_STATUS_MASK;
  return status === abi.OK ? { status: "ok", consumed, produced } : resultOf(status, consumed, produced);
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
export function utf8ToUtf16Into(src: Uint8Array, dst: Uint16Array, options?: IntoOptions): Result {
  if (zutf_js_utf8_to_utf16 && options === undefined && isBytes(src) && isUnits(dst) && isShort(src, dst)) {
    const packed = zutf_js_utf8_to_utf16(src, lengthArgument(src), dst, lengthArgument(dst));
    if (packed >= 0) return unpacked(packed);
  }
  requireArray(src, "Uint8Array", "src");
  requireArray(dst, "Uint16Array", "dst");
  return transcodeInto(src, dst, "utf-8", "utf-16le", options);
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
export function utf16ToUtf8Into(src: Uint16Array, dst: Uint8Array, options?: IntoOptions): Result {
  if (zutf_js_utf16_to_utf8 && options === undefined && isUnits(src) && isBytes(dst) && isShort(src, dst)) {
    const packed = zutf_js_utf16_to_utf8(src, lengthArgument(src), dst, lengthArgument(dst));
    if (packed >= 0) return unpacked(packed);
  }
  requireArray(src, "Uint16Array", "src");
  requireArray(dst, "Uint8Array", "dst");
  return transcodeInto(src, dst, "utf-16le", "utf-8", options);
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
  requireArray(src, "Uint8Array", "src");
  return new Uint16Array(transcode(src, "utf-8", "utf-16le", options).buffer);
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
  requireArray(src, "Uint16Array", "src");
  return transcode(src, "utf-16le", "utf-8", options);
}
