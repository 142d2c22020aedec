/** Strings to bytes. */

import { countedBytes, defaultEncodingOf, encodingId, namedId, STRING } from "../core/encodings.ts";
import { requireText } from "../core/messages.ts";
import type { Bytes, EncodingName, Options, Result } from "../core/types.ts";
import { bytesOfView, isBytes } from "../core/views.ts";
import { UTF8 } from "../generated/rows.ts";
import { isPlainUtf8, tryUtf8Length } from "../output/utf8.ts";
import { settingsFor, settingsWithoutBom, withoutSubstitution } from "./options.ts";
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
export function encodeInto(text: string, dst: ArrayBufferView, encoding?: EncodingName, options?: Options): Result {
  requireText(text, "text");
  const to = encoding === undefined ? defaultEncodingOf(dst) : encodingId(encoding, "encoding");
  const settings = withoutSubstitution(settingsWithoutBom(options, to));
  if (isBytes(dst)) return encodeWholeInto(text, dst, to, settings);
  const result = encodeWholeInto(text, bytesOfView(dst, "dst"), to, settings);
  result.produced /= countedBytes(dst, to);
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
