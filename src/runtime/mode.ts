/** Packs the arguments of a conversion into the one small integer that a native call takes. */

import {
  ADD_BOM,
  ASSUME_VALID,
  MARK,
  MIXED_TEXT,
  MODE_FLAGS_SHIFT,
  MODE_HELPERS_SHIFT,
  MODE_TO_SHIFT,
  REPLACE,
  RESTRICTED,
  SKIP,
  STREAM,
  STRIP_BOM,
  UTF8,
} from "../core/abi.ts";
import { encodingName } from "../core/encodings.ts";
import { type Settings, STRICT, STRIPPING } from "../core/options.ts";

/** The `Mode` of `zig/abi/js_types.zig`. Only this folder looks inside one. */
export type Mode = number & { readonly isMode: unique symbol };

/** The flags of `zutf.h`. */
export function flagsOf(settings: Settings): number {
  return settings === STRICT ? 0 : settings === STRIPPING ? STRIP_BOM : packFlags(settings);
}

function packFlags({ errors, isStream, stripsBom, writesBom }: Settings): number {
  return (
    (errors === "strict" ? 0 : errors === "replace" ? REPLACE : errors === "skip" ? SKIP : MIXED_TEXT) |
    (isStream ? STREAM : 0) |
    (stripsBom ? STRIP_BOM : 0) |
    (writesBom === "never" ? 0 : writesBom === "always" ? ADD_BOM : MARK)
  );
}

/** Mixed text is always UTF-8, so its code page travels in the source's place. */
function mixedSource(from: number, { fallback }: Settings): number {
  if (from === UTF8) return fallback as number;
  throw new RangeError(`options.errors can be "fallback" only for bytes of UTF-8, not for ${encodingName(from)}`);
}

export function modeOf(from: number, to: number, settings: Settings = STRICT): Mode {
  const flags = flagsOf(settings);
  const source = flags & MIXED_TEXT ? mixedSource(from, settings) : from;
  return (source |
    (to << MODE_TO_SHIFT) |
    (flags << MODE_FLAGS_SHIFT) |
    ((settings.threads - 1) << MODE_HELPERS_SHIFT)) as Mode;
}

/** More input follows. */
export function continued(mode: Mode): Mode {
  return (mode | (STREAM << MODE_FLAGS_SHIFT)) as Mode;
}

/** For a length, the text is known to be valid. For a string, no other thread can change it. */
export function trusting(mode: Mode): Mode {
  return (mode | (ASSUME_VALID << MODE_FLAGS_SHIFT)) as Mode;
}

/** With the tables that `restrict` has made. */
export function restricted(mode: Mode): Mode {
  return (mode | (RESTRICTED << MODE_FLAGS_SHIFT)) as Mode;
}
