/** A caller's options once they are checked, with their defaults filled in. */

import { MIXED_TEXT, REPLACE, SKIP, STRIP_BOM } from "../generated/abi.ts";
import type { Guesser, Substitute } from "./types.ts";

export interface Settings {
  /** The `Options` of `zig/base/contract.zig`. */
  readonly flags: number;
  readonly threads: number;
  readonly fallback: number | Guesser | undefined;
  /** Present if either `substitute` or `replacement` has a say. */
  readonly substitution: Substitution | undefined;
}

export interface Substitution {
  substitutes: readonly Substitute[];
  replacement: string | undefined;
  /** Cache key: equal for options that give the same substitutes. Callbacks are never cached. */
  key: number | string;
}

/** With none of these, errors are strict. */
export const ERROR_FLAGS = REPLACE | SKIP | MIXED_TEXT;

export function settingsOf(flags: number, fallback?: Settings["fallback"]): Settings {
  return { flags, threads: 1, fallback, substitution: undefined };
}

export function withFlags(settings: Settings, added: number, removed = 0): Settings {
  return { ...settings, flags: (settings.flags & ~removed) | added };
}

/** For reading a source as `settings` do, but on past bad text. */
export function lenient({ flags, fallback }: Settings): Settings {
  return settingsOf(flags & MIXED_TEXT || REPLACE, fallback);
}

export const STRICT = settingsOf(0);
export const STRIPPING = settingsOf(STRIP_BOM);
export const REPLACING = settingsOf(REPLACE);
export const SKIPPING = settingsOf(SKIP);
