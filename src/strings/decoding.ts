/** Bytes to strings. Text that fits Latin-1 becomes a one-byte string. */

import { convert, measure, type State } from "../convert/calls.ts";
import { type Converted, Converter, modeFor, outputOf } from "../convert/converter.ts";
import type { Conversion } from "../convert/faults.ts";
import { tooLarge, withBuffer } from "../convert/memory.ts";
import { leastLength } from "../convert/to_bytes.ts";
import { ASCII, DECODE_BYTES, INCOMPLETE, LATIN1, OK, OUTPUT_FULL, UTF8, UTF16LE, WTF8 } from "../core/abi.ts";
import { extendsAscii, isPlain, unitBytes } from "../core/encodings.ts";
import { type Settings, STRIPPING } from "../core/options.ts";
import { isShared, range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { type Mode, modeOf, trusting } from "../runtime/mode.ts";

const { strings, tuning } = runtime;
const { decodeUtf8 } = runtime.builtin;

/** From this length, asking whether a source is shared costs less than checking the string for another thread's harm. */
const ASKS_IF_SHARED_FROM = 8192;
/** So much of a long text shows whether it is likely to fit Latin-1. */
const GLANCE_BYTES = 2 ** 14;

function requireStringLength(length: number): void {
  if (length > strings.mostUnits) throw tooLarge(`at least ${length}`, strings.mostUnits, "UTF-16 units");
}

/** Where each byte is its own character, the string is made straight from the source. */
function directly({ from, settings, state }: Conversion, src: Uint8Array, end: number): string | undefined {
  if (settings.writesBom !== "never" || !extendsAscii(from)) return undefined;
  const after: State = [...state];
  if (from !== LATIN1 && measure(modeOf(ASCII, ASCII), src, 0, end, after).code !== OK) return undefined;
  requireStringLength(end);
  state[0] = after[0];
  return strings.make(src, end, false);
}

/** Converts to Latin-1 or UTF-16 in `buffer`, as often as it takes. */
function through(
  buffer: Uint8Array,
  conversion: Conversion,
  src: Uint8Array,
  end: number,
  hasMore: boolean,
): Converted<string> {
  const [mode, isWide] = [modeFor(conversion, hasMore), conversion.to === UTF16LE];
  let text = "";
  for (let consumed = 0; ; ) {
    const step = convert(mode, src, consumed, end, buffer, 0, buffer.length, conversion.state);
    const count = isWide ? step.produced / 2 : step.produced;
    requireStringLength(text.length + count);
    // A failed attempt at Latin-1 is of no use.
    if (isWide || step.code <= OUTPUT_FULL) text += strings.make(buffer, count, isWide);
    consumed += step.consumed;
    if (step.code !== OUTPUT_FULL) return { code: step.code, consumed, produced: 2 * text.length, output: text };
  }
}

/** Narrowing is strict, since a replacement must be U+FFFD and not `?`. */
function narrowing({ from, settings, state }: Conversion): Conversion {
  const errors = settings.errors === "fallback" ? "fallback" : "strict";
  return { from, to: LATIN1, settings: { ...settings, errors }, state: [...state] };
}

/** A runtime's own decoder may convert straight into the string, which spares a long one a copy. */
function byBuiltin(
  { from, settings, state }: Conversion,
  src: Uint8Array,
  end: number,
  hasMore: boolean,
): Converted<string> | undefined {
  const isWhole = state[0] === 0 && !hasMore && settings.writesBom === "never";
  if (!isWhole || from !== UTF8 || end <= DECODE_BYTES || isShared(src)) return undefined;
  const output = decodeUtf8?.(range(src, 0, end), settings.stripsBom);
  return output === undefined ? undefined : { code: OK, consumed: end, produced: 2 * output.length, output };
}

/** The sink that makes a string, of any length. */
export function toText(conversion: Conversion, src: Uint8Array, end: number, hasMore: boolean): Converted<string> {
  const { from, settings, state } = conversion;
  requireStringLength(leastLength(conversion, end) / 2);
  const direct = directly(conversion, src, end);
  if (direct !== undefined) return { code: OK, consumed: end, produced: 2 * end, output: direct };
  // Joining pieces would copy the text once more, into fresh pages.
  const room = Math.min((unitBytes(from) === 1 ? 2 * end : end) + 8, tuning.mostBorrowedBytes);
  const mayBeNarrow = settings.writesBom === "never" && isPlain(from);
  if (
    mayBeNarrow &&
    (end <= DECODE_BYTES || measure(modeFor(narrowing(conversion), true), src, 0, GLANCE_BYTES).code <= INCOMPLETE)
  ) {
    const narrow = narrowing(conversion);
    const converted = withBuffer(room, (buffer) => through(buffer, narrow, src, end, hasMore));
    if (converted.code === OK || (converted.code === INCOMPLETE && hasMore)) {
      state[0] = narrow.state[0];
      return converted;
    }
  }
  const converted =
    byBuiltin(conversion, src, end, hasMore) ??
    withBuffer(room, (buffer) => through(buffer, conversion, src, end, hasMore));
  // A kernel may read a block twice, so another thread's writes could leave half of a pair.
  return from !== WTF8 && isShared(src) ? { ...converted, output: converted.output.toWellFormed() } : converted;
}

/** A whole text in one native call; undefined if it is bad or long. */
export function decodeQuickly(mode: Mode, src: Uint8Array): string | undefined {
  return strings.decode(src[ASKS_IF_SHARED_FROM] !== undefined && !isShared(src) ? trusting(mode) : mode, src);
}

/** `decode` on checked arguments. */
export function decodeWhole(from: number, settings: Settings, src: Uint8Array): string {
  const isSimple = from >= 0 && (settings === STRIPPING || (!settings.isStream && settings.writesBom === "never"));
  const text = isSimple ? decodeQuickly(modeOf(from, UTF16LE, settings), src) : undefined;
  return text ?? outputOf(new Converter(from, UTF16LE, settings).push(src, true, toText));
}
