/** Many strings in one call, laid out as in an Apache Arrow column. */

import { findDecrease, pastTheEnd, readOffsets } from "../convert/offsets.ts";
import { UTF8 } from "../core/abi.ts";
import { encodingId } from "../core/encodings.ts";
import { wrongType, wrongValue } from "../core/messages.ts";
import { flagsWithoutBom } from "../core/options.ts";
import type { Column, EncodingName, Offsets, Options, Source } from "../core/types.ts";
import { byteLengthOf, bytesOf } from "../core/views.ts";
import { decodeColumn, encodeColumn } from "../strings/columns.ts";

/**
 * Decodes the fields `src[offsets[i], offsets[i + 1])`, each as {@link decode} would with
 * `bom: "keep"`. A string that you keep may hold on to at most 64 KiB of its neighbours.
 *
 * @param encoding The default is UTF-8.
 * @throws {TranscodeError} On bad text, with the field's `index` and the `offset` within it.
 * @throws {RangeError} On an offset that is negative, fractional, past the end or less than the one before.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { decodeMany, encode } from "zutf";
 *
 * assert.deepEqual(decodeMany(encode("Zoë🦊"), [0, 4, 4, 8]), ["Zoë", "", "🦊"]);
 * ```
 */
export function decodeMany(src: Source, offsets: Offsets, encoding?: EncodingName, options?: Options): string[] {
  const from = encoding === undefined ? UTF8 : encodingId(encoding, "encoding");
  const flags = flagsWithoutBom(options);
  const bounds = readOffsets(offsets);
  const bytes = bytesOf(src, "src");
  const decrease = findDecrease(bounds);
  if (decrease >= 0)
    throw wrongValue(`offsets[${decrease}]`, `at least the one before, ${bounds[decrease - 1]}`, bounds[decrease]);
  const length = byteLengthOf(bytes);
  if (bounds[bounds.length - 1] > length) {
    const index = bounds.findIndex((offset) => offset > length);
    throw pastTheEnd(index, bounds[index], length);
  }
  return decodeColumn(from, flags, bytes, bounds);
}

/**
 * Encodes strings end to end, each as {@link encode} would with `bom: "keep"`.
 *
 * @param encoding The default is UTF-8.
 * @throws {TranscodeError} On bad text, with the string's `index` and the `offset` within it.
 * @throws {RangeError} If the bytes would pass the reach of 32-bit offsets.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { encode, encodeMany } from "zutf";
 *
 * assert.deepEqual(encodeMany(["Zoë", "", "🦊"]), { bytes: encode("Zoë🦊"), offsets: Int32Array.of(0, 4, 4, 8) });
 * ```
 */
export function encodeMany(texts: readonly string[], encoding?: EncodingName, options?: Options): Column {
  const to = encoding === undefined ? UTF8 : encodingId(encoding, "encoding");
  const flags = flagsWithoutBom(options);
  if (!Array.isArray(texts)) throw wrongType("texts", "an array of strings", texts);
  // A getter could give another string the second time, or call zutf while its workspace is in use.
  const count = texts.length;
  const copy = new Array<string>(count);
  let units = 0;
  for (let index = 0; index < count; index++) {
    const text: unknown = texts[index];
    if (typeof text !== "string") throw wrongType(`texts[${index}]`, "a string", text);
    copy[index] = text;
    units += text.length;
  }
  return encodeColumn(to, flags, copy, units);
}
