/** Bytes to strings. */

import { sourceId } from "../core/encodings.ts";
import type { EncodingName, Options, Source } from "../core/types.ts";
import { bytesOf, isUnits } from "../core/views.ts";
import { UTF8, UTF16LE } from "../generated/rows.ts";
import { forSource, settingsFor } from "./options.ts";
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
export function decode(src: Source, encoding?: EncodingName | "auto", options?: Options): string {
  const isInUnits = isUnits(src);
  const from = encoding !== undefined ? sourceId(encoding, "encoding") : isInUnits ? UTF16LE : UTF8;
  const settings = settingsFor(options, UTF16LE, true);
  return wholeText(from, isInUnits ? forSource(settings, src) : settings, bytesOf(src, "src"));
}
