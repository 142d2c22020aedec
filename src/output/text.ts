/** A converter's output as a string. `zig/core/string.zig` makes its units, unless the runtime's decoder wins. */

import { AUTO, extendsAscii } from "../core/encodings.ts";
import { type Settings, settingsOf } from "../core/settings.ts";
import { isShared } from "../core/views.ts";
import { asciiEnd, type Converter, decodeWhole, type Input } from "../engine/converter.ts";
import { tooLarge, withBuffer } from "../engine/memory.ts";
import { drainOutput } from "../engine/output_buffer.ts";
import {
  BY_STANDARD,
  CHECKS_ORDER,
  DECODE_BYTES,
  MOST_COPIED_BYTES,
  REPLACE,
  SKIP,
  STRIP_BOM,
} from "../generated/abi.ts";
import { LATIN1, UTF8, UTF16LE } from "../generated/rows.ts";
import { decodeByBuiltin } from "../runtime/builtins.ts";
import { runtime } from "../runtime/current.ts";
import { rewrite } from "../substitute/rewrite.ts";
import { leastLength, toLength } from "./bytes.ts";

const { strings } = runtime;
const { builtinDecodesFrom, mostDecodedBytes } = runtime.tuning;
const { scratch } = runtime.workspace;

/** Up to this length, there is nothing to ask before the one call. */
const MOST_SHORT_BYTES = Math.min(MOST_COPIED_BYTES, builtinDecodesFrom - 1);

/** A whole text in one call, with no converter; undefined if it is long, or stops at a fault. */
export function tryWholeText(from: number, settings: Settings, src: Uint8Array): string | undefined {
  // Asking whether a short source is shared takes longer than copying it.
  const isShort = src[MOST_COPIED_BYTES] === undefined;
  if (from === AUTO || !(isShort || src[DECODE_BYTES] === undefined)) return undefined;
  return decodeWhole(from, settings, src, !isShort && !isShared(src));
}

/** The source is bytes. */
export function toText(converter: Converter, input: Input, end: number, isLast: boolean): string {
  const src = input as Uint8Array;
  if (converter.settings.substitution) return rewritten(converter, src, end, isLast);
  return end <= MOST_SHORT_BYTES
    ? converter.decode(src, 0, end, isLast, scratch, false)
    : toLongText(converter, src, end, isLast);
}

/** A whole text needs no buffer of ours if the runtime decodes it, or if its bytes are its characters. */
function withoutBuffer({ from, settings, isAtStart }: Converter, src: Uint8Array, end: number): string | undefined {
  if (!isAtStart || settings.flags & ~(STRIP_BOM | CHECKS_ORDER | REPLACE | SKIP | BY_STANDARD)) return undefined;
  if (from === UTF8 && end >= builtinDecodesFrom) return decodeByBuiltin(src, end, (settings.flags & STRIP_BOM) !== 0);
  if (end <= mostDecodedBytes) return undefined;
  const isVerbatim = from === LATIN1 || (extendsAscii(from) && asciiEnd(src, 0, end) === end);
  return isVerbatim ? strings.make(src, 0, end, false) : undefined;
}

function toLongText(converter: Converter, src: Uint8Array, end: number, isLast: boolean): string {
  const isUnshared = !isShared(src);
  requireStringFits(converter, src, end, isLast);
  // Node.js crashes if the bytes change under its decoder.
  const whole = isLast && isUnshared ? withoutBuffer(converter, src, end) : undefined;
  if (whole !== undefined) return whole;
  if (end <= DECODE_BYTES) return converter.decode(src, 0, end, isLast, scratch, isUnshared);
  // Joining pieces copies the text once more, into fresh pages, so they are as long as they may be.
  return withBuffer(2 * Math.min(end, mostDecodedBytes) + 64, (buffer) => {
    let text = "";
    for (let start = 0; start === 0 || (start < end && !converter.fault); start += mostDecodedBytes) {
      const stop = Math.min(end, start + mostDecodedBytes);
      text += converter.decode(src, start, stop, isLast && stop === end, buffer, isUnshared);
    }
    return text;
  });
}

function rewritten(converter: Converter, src: Uint8Array, end: number, isLast: boolean): string {
  requireStringFits(converter, src, end, isLast);
  let text = "";
  drainOutput(
    (output) => rewrite(output, converter, src, end, isLast),
    (block, length) => {
      text += strings.make(block, 0, length / 2, true);
    },
  );
  return text;
}

/** Counting is far quicker than making most of a string that is too long. */
function requireStringFits(converter: Converter, src: Uint8Array, end: number, isLast: boolean): void {
  const { flags, fallback, substitution } = converter.settings;
  const perFault = (flags & REPLACE ? substitution?.replacement?.length : undefined) ?? 1;
  if ((end + 16) * Math.max(1, perFault) <= strings.mostUnits) return;
  const unitsWith = (more: number): number =>
    toLength(converter.copy(UTF16LE, settingsOf(flags | more, fallback)), src, end, isLast) / 2;
  let units = leastLength(converter, end) / 2;
  if (units <= strings.mostUnits) units = unitsWith(0);
  // There are as many faults as skipping leaves out units.
  if (perFault !== 1) units += (perFault - 1) * (units - unitsWith(SKIP));
  if (units > strings.mostUnits) throw tooLarge(`at least ${units}`, strings.mostUnits, "UTF-16 units");
}
