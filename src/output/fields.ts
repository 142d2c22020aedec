/**
 * Short fields of a larger array, to and from strings. Each function declines what it cannot do in one step.
 *
 * A field of valid UTF-16LE is its string's own units, so where the runtime copies those quickly, a check is enough.
 */

import type { Settings } from "../core/settings.ts";
import { decodeRange, encodeRange } from "../engine/converter.ts";
import { ADD_BOM, MIXED_TEXT, MOST_COPIED_BYTES, PIECE_UNITS } from "../generated/abi.ts";
import { UTF16LE } from "../generated/rows.ts";
import { runtime } from "../runtime/current.ts";

const { utf16 } = runtime.builtin;

/** A longer string is worth keeping in half the memory where it fits Latin-1, which only the library sees to. */
const MOST_BUILTIN_BYTES = 512;

function suitsBuiltin(encoding: number, { flags }: Settings, length: number): boolean {
  return encoding === UTF16LE && length <= MOST_BUILTIN_BYTES && !(flags & (ADD_BOM | MIXED_TEXT));
}

/** The settings have `HAS_SRC_RANGE`. */
export function tryReadField(
  from: number,
  settings: Settings,
  src: Uint8Array,
  start: number,
  end: number,
): string | undefined {
  if (utf16 !== undefined && suitsBuiltin(from, settings, end - start)) {
    const text = utf16.read(src, start, end);
    // A BOM of either byte order is the library's business.
    if (2 * text.length === end - start && text.charCodeAt(0) < 0xfeff && text.isWellFormed()) return text;
  }
  return end - start <= MOST_COPIED_BYTES ? decodeRange(from, settings, src, start, end) : undefined;
}

/** The bytes written, or -1. The settings have `HAS_DST_RANGE`. */
export function tryWriteField(
  to: number,
  settings: Settings,
  text: string,
  dst: Uint8Array,
  start: number,
  end: number,
): number {
  const fits = 2 * text.length <= end - start && text !== "";
  if (utf16 !== undefined && fits && suitsBuiltin(to, settings, 2 * text.length) && text.isWellFormed())
    return utf16.write(text, dst, start);
  return text.length <= Math.min(PIECE_UNITS, end - start) ? encodeRange(to, settings, text, dst, start, end) : -1;
}
