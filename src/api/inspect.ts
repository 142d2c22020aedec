/** Questions about text that need no output. */

import { convert, type Outcome, resultOf } from "../convert/calls.ts";
import { Converter, outputOf } from "../convert/converter.ts";
import { countingTarget } from "../convert/lines.ts";
import { toLength } from "../convert/to_bytes.ts";
import { OK } from "../core/abi.ts";
import { countedBytes, isOpen, littleEndian, namedId } from "../core/encodings.ts";
import { forSource, settingsFor } from "../core/options.ts";
import { ASCII, UTF8, UTF16LE, UTF32LE } from "../core/rows.ts";
import type { EncodingName, Options, Source, Validation } from "../core/types.ts";
import { byteLengthOf, bytesOf, isBytes, isUnits } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { modeOf } from "../runtime/mode.ts";

const { builtinValidatesUpTo } = runtime.tuning;
const { isUtf8 } = runtime.builtin;
const { lengthArgument } = runtime.arrays;
const { zutf_js_is_utf8 } = runtime.native;

function check(src: Source, encoding: number, to = littleEndian(encoding)): Outcome {
  const bytes = bytesOf(src, "src");
  return convert(modeOf(encoding, to), bytes, 0, byteLengthOf(bytes));
}

function isValidAs(src: Source, encoding: number): boolean {
  return encoding === UTF8 && isBytes(src) ? isValidUtf8(src) : check(src, encoding).code === OK;
}

function isValidUtf8(src: Uint8Array): boolean {
  return src[2 ** 30] === undefined ? zutf_js_is_utf8(src, lengthArgument(src)) === 1 : check(src, UTF8).code === OK;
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
  const outcome = check(src, id);
  const { status, consumed, error } = resultOf(outcome.code, outcome.consumed / countedBytes(src, id), 0);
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
  if (encoding !== "utf-8" || !isBytes(src)) return isValidAs(src, namedId(encoding, "encoding"));
  // The built-in throws on a detached array, which has no first element.
  return isUtf8 && src.length <= builtinValidatesUpTo && src[0] !== undefined ? isUtf8(src) : isValidUtf8(src);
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
  return check(src, isUnits(src) ? UTF16LE : ASCII, ASCII).code === OK;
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
  const converter = new Converter(
    source,
    countingTarget(source),
    forSource(settingsFor(options, UTF32LE, isOpen(source)), src),
  );
  return outputOf(converter.push(bytesOf(src, "src"), true, toLength)) / 4;
}
