/** Bytes to strings, by whichever road is fastest. All roads give the same string. */

import { Buffer, constants } from "node:buffer";
import { convert, measure, modeOf, OK, OUTPUT_FULL } from "../core/calls.ts";
import { ASCII, AUTO, LATIN1, sourceId, UTF8, UTF16LE, unitBytes } from "../core/encodings.ts";
import { faultError } from "../core/faults.ts";
import { leastLength, SCRATCH_BYTES, scratch, tooLarge } from "../core/one_shot.ts";
import { ADD_BOM, BOM_FLAGS, flagsFor, REPLACE, STREAM, STRIP_BOM } from "../core/options.ts";
import { byteLengthOf, bytesOf, isShared, range } from "../core/views.ts";
import { runtime } from "../runtime/runtime.ts";
import { detectOrThrow } from "./detect.ts";
import type { EncodingName, Options, Source } from "./types.ts";

const { decodesUpTo, decodesAsciiUpTo, decodesMostText, survivesRaces, widensLatin1, hasFastFatalMode } =
  runtime.builtin;
const stripping = new TextDecoder("utf-8", { fatal: hasFastFatalMode });
const keeping = new TextDecoder("utf-8", { fatal: hasFastFatalMode, ignoreBOM: true });

const LAST_LATIN1_LEAD = 0xc3;

/** A guess from evenly spread bytes, of which large inputs can afford more. */
function suitsBuiltin(src: Uint8Array, end: number): boolean {
  if (end > decodesAsciiUpTo || end > constants.MAX_STRING_LENGTH) return false;
  const samples = Math.min(160, 8 + (end >> 11));
  let [highest, longLeads] = [0, 0];
  // An odd step keeps clear of the text's own rhythm.
  for (let index = 0, step = Math.floor(end / samples) | 1; index < end; index += step) {
    highest = Math.max(highest, src[index]);
    if (src[index] >= 0xe0) longLeads++;
  }
  if (highest < 0x80 || !decodesMostText) return highest < 0x80;
  // Latin-1 text belongs on the native road, and this stops at the first character beyond it.
  if (highest <= LAST_LATIN1_LEAD) return measure(modeOf(UTF8, LATIN1, 0), src, 0, byteLengthOf(src)).code !== OK;
  return longLeads <= samples >> 2;
}

/** Bun's decoder stores all but ASCII in two bytes a unit. For a tiny string that does not matter. */
function narrowed(text: string, byteLength: number): string {
  const isWasteful = widensLatin1 && byteLength > 32 && text.length !== byteLength && !/[\u0100-\uffff]/.test(text);
  return isWasteful ? Buffer.from(text, "latin1").toString("latin1") : text;
}

/** The runtime's own decoder, where that is faster and the UTF-8 turns out to be valid. */
export function decodeByBuiltin(src: Uint8Array, flags: number): string | undefined {
  // This length only picks the road.
  const end = src.length;
  if (end > decodesUpTo && !suitsBuiltin(src, end)) return undefined;
  if (!survivesRaces && isShared(src)) return undefined;
  try {
    const text = (flags & STRIP_BOM ? stripping : keeping).decode(src);
    const isRight = hasFastFatalMode || (flags & (REPLACE | STREAM)) === REPLACE || !text.includes("\ufffd");
    return isRight ? narrowed(text, end) : undefined;
  } catch {
    // The native road finds the error, or reads a kind of buffer that this runtime's decoder refuses.
    return undefined;
  }
}

export interface Decoded {
  text: string;
  code: number;
  consumed: number;
}

function requireStringLength(length: number): void {
  if (length > constants.MAX_STRING_LENGTH)
    throw tooLarge(`at least ${length}`, constants.MAX_STRING_LENGTH, "UTF-16 units");
}

/** Whether each byte is its own character, so that the string can be made straight from the source. */
function isDirect(from: number, src: Uint8Array, end: number): boolean {
  return from === LATIN1 || (unitBytes(from) === 1 && measure(modeOf(ASCII, ASCII, 0), src, 0, end).code === OK);
}

/** Decodes up to the end or the first error. Text that fits Latin-1 becomes a one-byte string. */
export function decodeNatively(from: number, flags: number, src: Uint8Array, end: number): Decoded {
  if (end > SCRATCH_BYTES) requireStringLength(leastLength(modeOf(from, UTF16LE, 0), end) / 2);
  if (end > 0 && !(flags & ADD_BOM) && isDirect(from, src, end)) {
    requireStringLength(end);
    const { buffer, byteOffset } = range(src, 0, end);
    return { text: Buffer.from(buffer, byteOffset, end).toString("latin1"), code: OK, consumed: end };
  }
  const buffer = scratch();
  let isNarrow = !(flags & ADD_BOM);
  let text = "";
  for (let consumed = 0; ; ) {
    const current = consumed === 0 ? flags : flags & ~BOM_FLAGS;
    // Strictly, since a replacement must be U+FFFD and not `?`.
    const mode = isNarrow ? modeOf(from, LATIN1, current & ~REPLACE) : modeOf(from, UTF16LE, current);
    const step = convert(mode, src, consumed, end, buffer, 0, SCRATCH_BYTES);
    if (isNarrow && (step.code > OUTPUT_FULL || (step.code !== OK && step.code !== OUTPUT_FULL && !(flags & STREAM)))) {
      isNarrow = false;
      continue;
    }
    requireStringLength(text.length + step.produced / (isNarrow ? 1 : 2));
    text += buffer.toString(isNarrow ? "latin1" : "utf16le", 0, step.produced);
    consumed += step.consumed;
    if (step.code === OUTPUT_FULL) continue;
    // A kernel reads a block more than once, so another thread's writes can leave half of a pair.
    return { text: isShared(src) ? text.toWellFormed() : text, code: step.code, consumed };
  }
}

function decodeOrThrow(source: number, flags: number, src: Uint8Array): string {
  const end = byteLengthOf(src);
  const from = source === AUTO ? detectOrThrow(src, end) : source;
  const { text, code, consumed } = decodeNatively(from, flags, src, end);
  if (code !== OK) throw faultError({ mode: modeOf(from, UTF16LE, flags), code, src, at: consumed, end }, consumed);
  return text;
}

/**
 * Decodes bytes to a string. Unlike `TextDecoder` it is strict by default; like it, it strips a BOM.
 *
 * @param encoding An encoding, or `"auto"` to {@link detect} it. The default is UTF-8.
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
  const from = encoding === undefined ? UTF8 : sourceId(encoding, "encoding");
  const flags = flagsFor(options, UTF16LE, true);
  const bytes = bytesOf(src, "src");
  return (
    (from === UTF8 && !(flags & ADD_BOM) ? decodeByBuiltin(bytes, flags) : undefined) ??
    decodeOrThrow(from, flags, bytes)
  );
}
