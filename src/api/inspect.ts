/** Questions about text that need no output. */

import { countedBytes, isUnresolved, namedId } from "../core/encodings.ts";
import type { EncodingName, Options, Source, Validation } from "../core/types.ts";
import { byteLengthOf, bytesOf, isBytes, isUnits } from "../core/views.ts";
import { Converter } from "../engine/converter.ts";
import { resultOf } from "../engine/faults.ts";
import { countingTarget } from "../engine/lines.ts";
import { OK } from "../generated/abi.ts";
import { ASCII, UTF8, UTF16LE, UTF32LE } from "../generated/rows.ts";
import { runtime } from "../runtime/current.ts";
import { forSource, settingsFor } from "./options.ts";
import { wholeLength } from "./whole.ts";

const { builtinValidatesUpTo } = runtime.tuning;
const { isUtf8 } = runtime.builtin;
const { lengthArgument } = runtime.arrays;
const { zutf_js_is_utf8 } = runtime.native;

function check(src: Source, from: number, to = from): Converter {
  const bytes = bytesOf(src, "src");
  const converter = new Converter(from, to);
  converter.run(bytes, 0, byteLengthOf(bytes), true);
  return converter;
}

/**
 * Finds the first error, if there is one.
 *
 * @returns The status, and in `consumed` how much is valid.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { validate } from "zutf";
 *
 * const verdict = validate(Uint8Array.of(0x6b, 0xed, 0xa0, 0x80), "utf-8");
 * assert.deepEqual(verdict, { status: "invalid", consumed: 1, error: "surrogate" });
 * ```
 */
export function validate(src: Source, encoding: EncodingName): Validation {
  const id = namedId(encoding, "encoding");
  const converter = check(src, id);
  const valid = converter.fault?.offset ?? converter.consumed;
  const { status, consumed, error } = resultOf(converter.status, valid / countedBytes(src, id), 0);
  return error ? { status, consumed, error } : { status, consumed };
}

/**
 * Whether all of `src` is well-formed. A cut-off character at the end is not.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { isValid } from "zutf";
 *
 * assert.equal(isValid(Uint16Array.of(0xd83e), "utf-16le"), false);
 * ```
 */
export function isValid(src: Source, encoding: EncodingName): boolean {
  const id = namedId(encoding, "encoding");
  if (id !== UTF8 || !isBytes(src)) return check(src, id).status === OK;
  // The built-in throws on a detached array, which has no first element.
  if (isUtf8 && src.length <= builtinValidatesUpTo && src[0] !== undefined) return isUtf8(src);
  const isShort = zutf_js_is_utf8 !== undefined && src[2 ** 30] === undefined;
  return isShort ? zutf_js_is_utf8(src, lengthArgument(src)) === 1 : check(src, id).status === OK;
}

/**
 * Whether every byte, or every unit of a `Uint16Array`, is below 0x80.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { isAscii } from "zutf";
 *
 * assert.equal(isAscii(Uint8Array.of(0x6f, 0x6b)), true);
 * ```
 */
export function isAscii(src: Source): boolean {
  return check(src, isUnits(src) ? UTF16LE : ASCII, ASCII).status === OK;
}

/**
 * Counts code points. When replacing, each U+FFFD that would be written counts as one.
 *
 * @throws {TranscodeError} On bad text, unless `options.errors` is `"replace"`.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { countCodePoints, encode } from "zutf";
 *
 * assert.equal(countCodePoints(encode("kñ🦊"), "utf-8"), 3);
 * ```
 */
export function countCodePoints(src: Source, encoding: EncodingName, options?: Options): number {
  const source = namedId(encoding, "encoding");
  const settings = forSource(settingsFor(options, UTF32LE, isUnresolved(source)), src);
  return wholeLength(source, countingTarget(source), settings, bytesOf(src, "src")) / 4;
}
