/** Bytes to strings. */

import { AUTO, sourceId } from "../core/encodings.ts";
import { type Settings, withFlags } from "../core/settings.ts";
import type { EncodingName, Options, Source, SourceRange } from "../core/types.ts";
import { byteLengthOf, bytesOf, isUnits, range } from "../core/views.ts";
import { HAS_SRC_RANGE } from "../generated/abi.ts";
import { UTF8, UTF16LE } from "../generated/rows.ts";
import { tryReadField } from "../output/fields.ts";
import { forSource, settingsFor } from "./options.ts";
import { elementSizeOf, endOf, startOf } from "./ranges.ts";
import { wholeText } from "./whole.ts";

/**
 * Decodes bytes to a string. Unlike `TextDecoder` it is strict by default; like it, it strips a BOM.
 *
 * @param encoding An encoding, or `"auto"` to {@link detect} it. The default is UTF-8, or UTF-16 for a `Uint16Array`.
 * @throws {TranscodeError} On bad text, unless `options.errors` is `"replace"`; or if `"auto"` fails.
 * @throws {RangeError} If the string would be longer than the runtime allows.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { decode } from "zutf";
 *
 * assert.equal(decode(Uint8Array.of(0xff, 0xfe, 0x16, 0x04), "auto"), "Ж");
 * ```
 */
export function decode(src: Source, encoding?: EncodingName | "auto", options?: Options & SourceRange): string {
  const isInUnits = isUnits(src);
  const from = encoding !== undefined ? sourceId(encoding, "encoding") : isInUnits ? UTF16LE : UTF8;
  const given = settingsFor(options, UTF16LE, true, HAS_SRC_RANGE);
  const settings = isInUnits ? forSource(given, src) : given;
  if (settings.flags & HAS_SRC_RANGE) return decodeField(src, from, settings, options as SourceRange);
  return wholeText(from, settings, bytesOf(src, "src"));
}

function decodeField(src: Source, from: number, settings: Settings, { srcStart, srcEnd }: SourceRange): string {
  const bytes = bytesOf(src, "src");
  const size = bytes === src ? 1 : elementSizeOf(src);
  const length = byteLengthOf(bytes);
  const start = startOf(srcStart, "srcStart", length, size);
  const end = endOf(srcEnd, "srcEnd", start, length, size);
  const text = from === AUTO ? undefined : tryReadField(from, settings, bytes, start, end);
  return text ?? wholeText(from, withFlags(settings, 0, HAS_SRC_RANGE), range(bytes, start, end));
}
