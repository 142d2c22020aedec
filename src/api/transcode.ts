/** Any encoding to any other. Counts are bytes, or units for UTF-16 in a `Uint16Array`. */

import {
  countedBytes,
  encodingId,
  isUnresolved,
  mostBytesPerUnit,
  namedId,
  sourceId,
  unitBytes,
} from "../core/encodings.ts";
import { wrongType, wrongValue } from "../core/messages.ts";
import type { Bytes, EncodingName, IntoOptions, Options, Result, Source } from "../core/types.ts";
import { byteLengthOf, bytesOf, bytesOfView } from "../core/views.ts";
import { Converter } from "../engine/converter.ts";
import { convertInto } from "../output/bytes.ts";
import { forSource, settingsFor, settingsForInto } from "./options.ts";
import { elementSizeOf, endOf, startOf } from "./ranges.ts";
import { wholeBytes, wholeLength } from "./whole.ts";

/**
 * Converts into a buffer. {@link maxTranscodedLength} gives a size that is always enough.
 *
 * @returns Why it stopped, with how much it read and wrote.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { transcodeInto } from "zutf";
 *
 * const result = transcodeInto(Uint8Array.of(0x6b, 0xc5, 0x81), new Uint8Array(8), "utf-8", "latin1");
 * assert.deepEqual(result, { status: "invalid", consumed: 1, produced: 1, error: "unmappable" });
 * ```
 */
export function transcodeInto(
  src: Source,
  dst: ArrayBufferView,
  from: EncodingName,
  to: EncodingName,
  options?: IntoOptions,
): Result {
  const source = encodingId(from, "from");
  const target = encodingId(to, "to");
  const converter = new Converter(source, target, settingsForInto(options, target));
  const { srcStart, srcEnd, dstStart, dstEnd } = options ?? {};
  const input = bytesOf(src, "src");
  const output = bytesOfView(dst, "dst");
  const [size, dstSize] = [elementSizeOf(src), elementSizeOf(dst)];
  const [length, room] = [byteLengthOf(input), byteLengthOf(output)];
  const start = startOf(srcStart, "srcStart", length, size);
  const end = endOf(srcEnd, "srcEnd", start, length, size);
  const first = startOf(dstStart, "dstStart", room, dstSize);
  const result = convertInto(
    converter,
    input,
    start,
    end,
    output,
    first,
    endOf(dstEnd, "dstEnd", first, room, dstSize),
  );
  result.consumed /= countedBytes(src, source);
  result.produced /= countedBytes(dst, target);
  return result;
}

/**
 * Converts to a new array. With the same encoding on both sides it validates and copies, or repairs.
 *
 * @param from An encoding, or `"auto"` to {@link detect} it.
 * @throws {TranscodeError} On bad text, unless `options.errors` is `"replace"`; or if `"auto"` fails.
 * @throws {RangeError} If the result is larger than the runtime allows.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { transcode } from "zutf";
 *
 * assert.deepEqual(transcode(Uint8Array.of(0x80), "windows-1252", "utf-16be"), Uint8Array.of(0x20, 0xac));
 * ```
 */
export function transcode(src: Source, from: EncodingName | "auto", to: EncodingName, options?: Options): Bytes {
  const source = sourceId(from, "from");
  const target = namedId(to, "to");
  return wholeBytes(
    source,
    target,
    forSource(settingsFor(options, target, isUnresolved(source)), src),
    bytesOf(src, "src"),
  );
}

/**
 * Exactly `transcode(...).length`, without making the result. It throws where that would.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { transcodedLength } from "zutf";
 *
 * assert.equal(transcodedLength(Uint16Array.of(0xe9, 0xdc00), "utf-16le", "utf-8", { errors: "replace" }), 5);
 * ```
 */
export function transcodedLength(
  src: Source,
  from: EncodingName | "auto",
  to: EncodingName,
  options?: Options,
): number {
  const source = sourceId(from, "from");
  const target = namedId(to, "to");
  return wholeLength(
    source,
    target,
    forSource(settingsFor(options, target, isUnresolved(source)), src),
    bytesOf(src, "src"),
  );
}

/**
 * Room enough for any input of `byteLength` bytes, in either error mode.
 * `bom: "add"` takes up to 5 bytes more.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { maxTranscodedLength } from "zutf";
 *
 * assert.equal(maxTranscodedLength(10, "utf-16le", "utf-8"), 15);
 * ```
 */
export function maxTranscodedLength(byteLength: number, from: EncodingName, to: EncodingName): number {
  if (typeof byteLength !== "number") throw wrongType("byteLength", "a number", byteLength);
  if (!Number.isSafeInteger(byteLength) || byteLength < 0)
    throw wrongValue("byteLength", "a whole number from 0", byteLength);
  const [source, target] = [namedId(from, "from"), namedId(to, "to")];
  // A cut-off unit is replaced like a whole one.
  return (
    Math.ceil(byteLength / unitBytes(source)) * mostBytesPerUnit(source, target) +
    (isUnresolved(target) ? unitBytes(target) : 0)
  );
}
