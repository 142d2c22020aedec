/** Strings to bytes. */

import { outputOf, textConverter } from "../convert/converter.ts";
import { countedBytes, defaultEncodingOf, encodingId, namedId } from "../core/encodings.ts";
import { wrongType } from "../core/messages.ts";
import { settingsFor, settingsWithoutBom, withoutRemedies } from "../core/options.ts";
import type { Bytes, EncodingName, Options, Result } from "../core/types.ts";
import { bytesOfView, isBytes } from "../core/views.ts";
import { encodeIntoBytes, encodeWhole, textToLength, tryShortUtf8, tryUtf8Into } from "../strings/encoding.ts";

function targetFor(text: unknown, encoding: unknown, idOf = namedId, dst?: unknown): number {
  if (typeof text !== "string") throw wrongType("text", "a string", text);
  return encoding === undefined ? defaultEncodingOf(dst) : idOf(encoding, "encoding");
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
  const isUsual = options === undefined && (encoding === undefined || encoding === "utf-8") && typeof text === "string";
  return (isUsual ? tryShortUtf8(text) : undefined) ?? encodeAny(text, encoding, options);
}

function encodeAny(text: string, encoding?: EncodingName, options?: Options): Bytes {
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
  const isUsual = options === undefined && (encoding === undefined || encoding === "utf-8") && typeof text === "string";
  const produced = isUsual && isBytes(dst) ? tryUtf8Into(text, dst) : -1;
  return produced < 0 ? encodeAnyInto(text, dst, encoding, options) : { status: "ok", consumed: text.length, produced };
}

function encodeAnyInto(text: string, dst: ArrayBufferView, encoding?: EncodingName, options?: Options): Result {
  const to = targetFor(text, encoding, encodingId, dst);
  const settings = withoutRemedies(settingsWithoutBom(options));
  const result = encodeIntoBytes(text, bytesOfView(dst, "dst"), to, settings);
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
  return outputOf(textConverter(to, settingsFor(options, to)).pushText(text, true, textToLength));
}
