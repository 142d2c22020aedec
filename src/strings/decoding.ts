/** Bytes to strings. Text that fits Latin-1 becomes a one-byte string. */

import { asciiEnd } from "../convert/calls.ts";
import { Converter, outputOf } from "../convert/converter.ts";
import { tooLarge, withBuffer } from "../convert/memory.ts";
import { drainOutput } from "../convert/passing.ts";
import { requireRemedies } from "../convert/remedies.ts";
import { rewrite } from "../convert/rewriting.ts";
import { leastLength, toLength } from "../convert/to_bytes.ts";
import { DECODE_BYTES, OK, OUTPUT_FULL } from "../core/abi.ts";
import { AUTO, extendsAscii, isPlain, unitBytes } from "../core/encodings.ts";
import { type Settings, STRIPPING } from "../core/options.ts";
import { ASCII, CESU8, LATIN1, UTF16LE } from "../core/rows.ts";
import { isShared } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { type Mode, modeOf, trusting } from "../runtime/mode.ts";

const { strings, tuning } = runtime;

/**
 * From this length, asking whether a source is shared costs less than checking the string for another thread's harm.
 */
const ASKS_IF_SHARED_FROM = 8192;
/** So much of a long text shows whether it is likely to fit Latin-1. */
const GLANCE_BYTES = 2 ** 14;

function requireStringLength(length: number): void {
  if (length > strings.mostUnits) throw tooLarge(`at least ${length}`, strings.mostUnits, "UTF-16 units");
}

/** Narrowing is strict, since a replacement must be U+FFFD and not `?`. */
function narrowing(converter: Converter, to: number): Converter {
  const { settings } = converter;
  return converter.fork(to, { ...settings, errors: settings.errors === "fallback" ? "fallback" : "strict" });
}

/** Where each byte is its own character, the string is made straight from the source. */
function directly(converter: Converter, src: Uint8Array, end: number, isLast: boolean): string | undefined {
  const trial = narrowing(converter, converter.from === LATIN1 ? LATIN1 : ASCII);
  const { code, produced } = trial.run(src, 0, end, isLast);
  requireStringLength(produced);
  // Some pages have a second byte for a character of ASCII.
  if (code !== OK || produced !== end || (trial.to === ASCII && asciiEnd(src, 0, end) < end)) return undefined;
  converter.adopt(trial);
  return strings.make(src, end, false);
}

/** Converts to Latin-1 or UTF-16 in `buffer`, as often as it takes. */
function through(buffer: Uint8Array, converter: Converter, src: Uint8Array, end: number, isLast: boolean): string {
  const isWide = converter.to === UTF16LE;
  let text = "";
  for (let start = 0; ; ) {
    const { code, consumed, produced } = converter.run(src, start, end, isLast, [buffer, 0, buffer.length]);
    const count = isWide ? produced / 2 : produced;
    requireStringLength(text.length + count);
    // A failed attempt at Latin-1 is of no use.
    if (isWide || !converter.fault) text += strings.make(buffer, count, isWide);
    start += consumed;
    if (code !== OUTPUT_FULL) return text;
  }
}

function mayBeNarrow(converter: Converter, src: Uint8Array, end: number): boolean {
  return end <= DECODE_BYTES || narrowing(converter, LATIN1).run(src, 0, GLANCE_BYTES, false).code === OK;
}

/** Every fault becomes the `replacement`, so the length follows from those with U+FFFD and with nothing. */
function rewritten(converter: Converter, src: Uint8Array, end: number, isLast: boolean): string {
  const { settings } = converter;
  const perFault = settings.remedies?.replacement?.length ?? 1;
  const unitsIf = (errors: Settings["errors"]): number =>
    toLength(converter.fork(UTF16LE, { ...settings, errors, remedies: undefined }), src, end, isLast) / 2;
  if (end * Math.max(1, perFault) > strings.mostUnits) {
    const units = unitsIf(settings.errors);
    requireStringLength(
      settings.errors === "replace" && perFault !== 1 ? units + (perFault - 1) * (units - unitsIf("skip")) : units,
    );
  }
  let text = "";
  drainOutput(
    (output) => rewrite(output, converter, src, end, isLast),
    (block, length) => {
      text += strings.make(block, length / 2, true);
    },
  );
  return text;
}

/** The sink that makes a string, of any length. */
export function toText(converter: Converter, src: Uint8Array, end: number, isLast: boolean): string {
  const { from, settings } = converter;
  if (settings.remedies) return rewritten(converter, src, end, isLast);
  requireStringLength(leastLength(converter, end) / 2);
  // Counting is far quicker than making most of a string that is too long.
  if (end > strings.mostUnits) requireStringLength(toLength(converter.fork(), src, end, isLast) / 2);
  const mayNarrow = settings.writesBom === "never" && end > 0;
  const direct = mayNarrow && extendsAscii(from) ? directly(converter, src, end, isLast) : undefined;
  if (direct !== undefined) return direct;
  // Joining pieces would copy the text once more, into fresh pages.
  const room = Math.min((unitBytes(from) === 1 ? 2 * end : end) + 64, tuning.mostBorrowedBytes);
  if (mayNarrow && isPlain(from) && mayBeNarrow(converter, src, end)) {
    const narrow = narrowing(converter, LATIN1);
    const text = withBuffer(room, (buffer) => through(buffer, narrow, src, end, isLast));
    if (!narrow.fault) converter.adopt(narrow);
    if (!narrow.fault) return text;
  }
  const text = withBuffer(room, (buffer) => through(buffer, converter, src, end, isLast));
  // A kernel may read a block twice, so another thread's writes could leave half of a pair.
  return (isPlain(from) || from === CESU8) && isShared(src) ? text.toWellFormed() : text;
}

/** A whole text in one native call; undefined if it is bad or long. */
export function decodeQuickly(mode: Mode, src: Uint8Array): string | undefined {
  return strings.decode(src[ASKS_IF_SHARED_FROM] !== undefined && !isShared(src) ? trusting(mode) : mode, src);
}

/** `decode` on checked arguments. */
export function decodeWhole(from: number, settings: Settings, src: Uint8Array): string {
  if (settings.remedies) requireRemedies(UTF16LE, settings);
  const isSimple = from !== AUTO && (settings === STRIPPING || (!settings.isStream && settings.writesBom === "never"));
  const text = isSimple ? decodeQuickly(modeOf(from, UTF16LE, settings), src) : undefined;
  return text ?? outputOf(new Converter(from, UTF16LE, settings).push(src, true, toText));
}
