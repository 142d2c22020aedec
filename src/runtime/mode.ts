/** Packs the arguments of a conversion into the one small integer that a native call takes. */

import {
  ADD_BOM,
  ASSUME_VALID,
  BY_STANDARD,
  MARK,
  MIXED_TEXT,
  MODE_FLAGS_SHIFT,
  MODE_FROM_SHIFT,
  MODE_IS_PRESENT_MASK,
  MODE_TO_SHIFT,
  REPLACE,
  ROUND_TRIP,
  SKIP,
  STREAM,
  STRIP_BOM,
} from "../core/abi.ts";
import { encodingName } from "../core/encodings.ts";
import { type Settings, STRICT, STRIPPING } from "../core/options.ts";
import { UTF8 } from "../core/rows.ts";

/** The `Mode` of `zig/abi/js_types.zig`. Only this folder looks inside one. */
export type Mode = number & { readonly isMode: unique symbol };

/** Goes on with the text that the workspace's converter has begun. */
export const SAME_TEXT = 0 as Mode;

/** The flags of `zutf.h`. */
export function flagsOf(settings: Settings): number {
  return settings === STRICT ? 0 : settings === STRIPPING ? STRIP_BOM : packFlags(settings);
}

/** With remedies, each fault comes back to TypeScript. */
function packFlags({ errors, isStream, stripsBom, writesBom, isByStandard, isRoundTrip, remedies }: Settings): number {
  return (
    (errors === "fallback" ? MIXED_TEXT : errors === "strict" || remedies ? 0 : errors === "replace" ? REPLACE : SKIP) |
    (isRoundTrip ? ROUND_TRIP : 0) |
    (isStream ? STREAM : 0) |
    (stripsBom ? STRIP_BOM : 0) |
    (writesBom === "never" ? 0 : writesBom === "always" ? ADD_BOM : MARK) |
    (isByStandard ? BY_STANDARD : 0)
  );
}

/** Mixed text is always UTF-8, so its code page travels in the source's place. */
export function sourceOf(from: number, { errors, fallback }: Settings): number {
  if (errors !== "fallback") return from;
  if (from === UTF8) return fallback as number;
  throw new RangeError(`options.errors can be "fallback" only for bytes of UTF-8, not for ${encodingName(from)}`);
}

export function modeOf(from: number, to: number, settings: Settings = STRICT): Mode {
  const encodings = (sourceOf(from, settings) << MODE_FROM_SHIFT) | (to << MODE_TO_SHIFT);
  return (MODE_IS_PRESENT_MASK | encodings | (flagsOf(settings) << MODE_FLAGS_SHIFT)) as Mode;
}

/** More input follows. */
export function continued(mode: Mode): Mode {
  return (mode | (STREAM << MODE_FLAGS_SHIFT)) as Mode;
}

/** For a length, the text is known to be valid. For a string, no other thread can change it. */
export function trusting(mode: Mode): Mode {
  return (mode | (ASSUME_VALID << MODE_FLAGS_SHIFT)) as Mode;
}
