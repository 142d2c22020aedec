/** Strings to bytes. */

import { countedBytes, defaultEncodingOf, encodingId, namedId, STRING } from "../core/encodings.ts";
import { requireText } from "../core/messages.ts";
import type { Settings } from "../core/settings.ts";
import type { Bytes, EncodingName, IntoOptions, Options, Result } from "../core/types.ts";
import { byteLengthOf, bytesOfView, isBytes } from "../core/views.ts";
import { Converter } from "../engine/converter.ts";
import { HAS_DST_RANGE, HAS_SRC_RANGE } from "../generated/abi.ts";
import { UTF8 } from "../generated/rows.ts";
import { convertInto } from "../output/bytes.ts";
import { tryWriteField } from "../output/fields.ts";
import { isPlainUtf8, tryUtf8Length } from "../output/utf8.ts";
import { settingsFor, settingsForInto } from "./options.ts";
import { elementSizeOf, endOf, startOf } from "./ranges.ts";
import { encodeWhole, encodeWholeInto, wholeLength } from "./whole.ts";

function targetFor(text: unknown, encoding: unknown): number {
  requireText(text, "text");
  return encoding === undefined ? UTF8 : namedId(encoding, "encoding");
}

/**
 * Encodes a string to a new array. Unlike `TextEncoder`, it refuses a lone surrogate by default.
 *
 * @param encoding The default is UTF-8.
 * @throws {TranscodeError} On a lone surrogate or an unmappable character, unless replacing.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { encode } from "zutf";
 *
 * assert.deepEqual(encode("Ж", "utf-16le", { bom: "add" }), Uint8Array.of(0xff, 0xfe, 0x16, 0x04));
 * ```
 */
export function encode(text: string, encoding?: EncodingName, options?: Options): Bytes {
  const to = targetFor(text, encoding);
  return encodeWhole(text, to, settingsFor(options, to));
}

/**
 * Encodes a string into a buffer.
 *
 * @param encoding The default is UTF-8, or UTF-16 for a `Uint16Array`.
 * @returns Why it stopped, with the UTF-16 units read and the bytes written; or the units, for UTF-16 in a `Uint16Array`.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { encodeInto } from "zutf";
 *
 * assert.deepEqual(encodeInto("ñ🦊", new Uint8Array(8)), { status: "ok", consumed: 3, produced: 6 });
 * ```
 */
export function encodeInto(text: string, dst: ArrayBufferView, encoding?: EncodingName, options?: IntoOptions): Result {
  requireText(text, "text");
  const to = encoding === undefined ? defaultEncodingOf(dst) : encodingId(encoding, "encoding");
  const settings = settingsForInto(options, to);
  const isWhole = !(settings.flags & (HAS_SRC_RANGE | HAS_DST_RANGE));
  if (isWhole && isBytes(dst)) return encodeWholeInto(text, dst, to, settings);
  return encodeField(text, dst, to, settings, options ?? {});
}

function encodeField(
  given: string,
  dst: ArrayBufferView,
  to: number,
  settings: Settings,
  options: IntoOptions,
): Result {
  const { srcStart, srcEnd, dstStart, dstEnd } = options;
  const first = startOf(srcStart, "srcStart", given.length, 1);
  const text =
    settings.flags & HAS_SRC_RANGE ? given.slice(first, endOf(srcEnd, "srcEnd", first, given.length, 1)) : given;
  const bytes = bytesOfView(dst, "dst");
  const size = bytes === dst ? 1 : elementSizeOf(dst);
  const unit = size === 1 ? 1 : countedBytes(dst, to);
  const length = byteLengthOf(bytes);
  const start = startOf(dstStart, "dstStart", length, size);
  const end = endOf(dstEnd, "dstEnd", start, length, size);
  const produced = settings.flags & HAS_DST_RANGE ? tryWriteField(to, settings, text, bytes, start, end) : -1;
  if (produced >= 0) return { status: "ok", consumed: text.length, produced: produced / unit };
  const result = convertInto(new Converter(STRING, to, settings), text, 0, text.length, bytes, start, end);
  result.produced /= unit;
  return result;
}

/**
 * Exactly `encode(...).length`, without making the bytes. It throws where that would.
 *
 * @param encoding The default is UTF-8.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { encodedLength } from "zutf";
 *
 * assert.equal(encodedLength("ñ🦊"), 6);
 * ```
 */
export function encodedLength(text: string, encoding?: EncodingName, options?: Options): number {
  const to = targetFor(text, encoding);
  const settings = settingsFor(options, to);
  const length = isPlainUtf8(to, settings) ? tryUtf8Length(text, settings.flags !== 0) : undefined;
  return length ?? wholeLength(STRING, to, settings, text);
}
