/** Many strings in one call, laid out as in an Apache Arrow column. */

import { countedBytes, defaultEncodingOf, encodingId, STRING } from "../core/encodings.ts";
import { wrongType, wrongValue } from "../core/messages.ts";
import type { Column, ColumnOptions, EncodingName, Offsets, Options, Source } from "../core/types.ts";
import { byteLengthOf, bytesOf, range } from "../core/views.ts";
import { Converter } from "../engine/converter.ts";
import { findDecrease, type OffsetList, pastTheEnd, readOffsets } from "../engine/offsets.ts";
import { UTF8, UTF16LE } from "../generated/rows.ts";
import { decodeColumn, encodeColumn, type Fields, isNull } from "../output/columns.ts";
import { forSource, settingsWithoutBom } from "./options.ts";

/** Fields that overlap could otherwise fill the heap from a small source. */
const MOST_OVERLAP = 2 ** 27;
/** V8 ends the process rather than make an array of twice as many. */
const MOST_FIELDS = 2 ** 26;

function requireNeighbours(bounds: OffsetList, length: number): void {
  const decrease = findDecrease(bounds);
  if (decrease >= 0)
    throw wrongValue(`offsets[${decrease}]`, `at least the one before, ${bounds[decrease - 1]}`, bounds[decrease]);
  if (!(bounds[bounds.length - 1] > length)) return;
  const index = bounds.findIndex((offset) => offset > length);
  throw pastTheEnd(index, bounds[index], length);
}

/** A null field's place is not checked. */
function requireWithin({ count, starts, validity }: Fields, lengths: OffsetList, length: number): void {
  if (lengths.length !== count) throw wrongValue("options.lengths.length", `that of offsets, ${count}`, lengths.length);
  for (let [index, total] = [0, 0]; index < count; index++) {
    if (isNull(validity, index)) continue;
    total += lengths[index];
    if (total > length + MOST_OVERLAP && starts[index] + lengths[index] <= length)
      throw new RangeError(`options.lengths may total at most ${MOST_OVERLAP} more than the text's length, ${length}`);
    if (starts[index] + lengths[index] <= length) continue;
    if (starts[index] > length) throw pastTheEnd(index, starts[index], length);
    throw wrongValue(
      `options.lengths[${index}]`,
      `at most the bytes from its offset, ${length - starts[index]}`,
      lengths[index],
    );
  }
}

const doubled = (list: OffsetList): OffsetList => new Float64Array(list).map((units) => 2 * units);

/** A private copy, which no other thread can change. */
function readValidity(value: unknown, count: number): Uint8Array {
  const [bitmap, needed] = [bytesOf(value, "options.validity"), Math.ceil(count / 8)];
  if (byteLengthOf(bitmap) < needed)
    throw wrongValue("options.validity.byteLength", `at least ${needed}, for ${count} fields`, byteLengthOf(bitmap));
  return range(bitmap, 0, needed).slice();
}

/**
 * Decodes the fields `src[offsets[i], offsets[i + 1])`, each as {@link decode} would with
 * `bom: "keep"`. A string that you keep may hold on to at most 64 KiB of its neighbours.
 * `options.lengths` places the fields anywhere, and `options.validity` makes some of them `null`.
 *
 * @param encoding The default is UTF-8, or UTF-16 for a `Uint16Array`, whose offsets then count units.
 * @throws {TranscodeError} On bad text, with the field's `index` and the `offset` within it.
 * @throws {RangeError} On an offset that is negative, fractional, past the end or less than the one before; or
 * past 2^26 offsets, or lengths that total 2^27 more than the source.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { decodeMany, encode } from "zutf";
 *
 * assert.deepEqual(decodeMany(encode("Zoë🦊"), [0, 4, 4, 8]), ["Zoë", "", "🦊"]);
 * ```
 */
export function decodeMany(
  src: Source,
  offsets: Offsets,
  encoding?: EncodingName,
  options?: ColumnOptions & { validity?: undefined },
): string[];
export function decodeMany(
  src: Source,
  offsets: Offsets,
  encoding: EncodingName | undefined,
  options: ColumnOptions,
): (string | null)[];
export function decodeMany(
  src: Source,
  offsets: Offsets,
  encoding?: EncodingName,
  options?: ColumnOptions,
): (string | null)[] {
  const from = encoding === undefined ? defaultEncodingOf(src) : encodingId(encoding, "encoding");
  const settings = forSource(settingsWithoutBom(options, UTF16LE), src);
  const { lengths: sizes, validity: bitmap } = options ?? {};
  const starts = readOffsets(offsets, "offsets", MOST_FIELDS);
  const lengths = sizes === undefined ? undefined : readOffsets(sizes, "options.lengths", MOST_FIELDS);
  const count = lengths ? starts.length : Math.max(0, starts.length - 1);
  const fields = { count, starts, lengths, validity: bitmap === undefined ? undefined : readValidity(bitmap, count) };
  const [bytes, unit] = [bytesOf(src, "src"), countedBytes(src, from)];
  if (lengths) requireWithin(fields, lengths, byteLengthOf(bytes) / unit);
  else requireNeighbours(starts, byteLengthOf(bytes) / unit);
  if (unit === 2) [fields.starts, fields.lengths] = [doubled(starts), lengths && doubled(lengths)];
  return decodeColumn(from, settings, bytes, fields);
}

/**
 * Encodes strings end to end, each as {@link encode} would, but for taking U+FEFF as a character like any other.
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
  const converter = new Converter(STRING, to, settingsWithoutBom(options, to));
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
  return encodeColumn(converter, copy, units);
}
