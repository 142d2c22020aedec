/**
 * Reads a caller's options. A getter may detach or resize a buffer, so every function does that
 * before it takes any length.
 */

import { encodingName, hasBom, isSingleByte, isUnresolved, lacksBom, namedId, unitBytes } from "../core/encodings.ts";
import { wrongChoice, wrongType, wrongValue } from "../core/messages.ts";
import { ERROR_FLAGS, type Settings, STRICT, STRIPPING, settingsOf, withFlags } from "../core/settings.ts";
import type { Guesser, IntoOptions, Options } from "../core/types.ts";
import { isUnits } from "../core/views.ts";
import * as abi from "../generated/abi.ts";
import { UTF32BE } from "../generated/rows.ts";
import { substitutionOf } from "../substitute/substitution.ts";

/** For a reader that goes by the BOM. */
const DECODING = settingsOf(abi.STRIP_BOM | abi.CHECKS_ORDER);

function errorFlags(errors: unknown): number {
  if (errors === "replace") return abi.REPLACE;
  if (errors === "strict") return 0;
  if (errors === "skip") return abi.SKIP;
  if (errors === "fallback") return abi.MIXED_TEXT;
  throw wrongChoice("options.errors", ["strict", "replace", "skip", "fallback"], errors);
}

function flagIf(value: unknown, flag: number, name: string): number {
  if (typeof value !== "boolean") throw wrongType(`options.${name}`, "a boolean", value);
  return value ? flag : 0;
}

/** A target without a byte order cannot do without its BOM, unless told to strip it. */
export function bomFlags(bom: unknown, to: number, defaultFlags: number): number {
  if (bom === undefined) return isUnresolved(to) ? defaultFlags | abi.BOM_BEFORE_TEXT : defaultFlags;
  if (bom === "add" && !hasBom(to))
    throw new RangeError(`options.bom cannot be "add": ${encodingName(to)} has no byte order mark`);
  if (bom === "strip" || lacksBom(to)) return defaultFlags | abi.STRIP_BOM;
  return bom === "add" || isUnresolved(to) ? abi.STRIP_BOM | abi.ADD_BOM : 0;
}

/** The library lowers it to the number of CPUs. */
function readThreads(threads: unknown): number {
  const count = threads === "auto" ? abi.MOST_THREADS : threads;
  if (Number.isInteger(count) && (count as number) >= 1) return Math.min(count as number, abi.MOST_THREADS);
  const wrong = typeof count === "number" || typeof count === "string" ? wrongValue : wrongType;
  throw wrong("options.threads", 'a whole number from 1, or "auto"', threads);
}

function readFallback(value: unknown, isMixed: boolean): Settings["fallback"] {
  if (!isMixed && typeof value === "function") return value as Guesser;
  const id = typeof value === "string" || !isMixed ? namedId(value, "options.fallback") : undefined;
  if (id === undefined || (isMixed && !isSingleByte(id)))
    throw wrongValue("options.fallback", 'a single-byte encoding when options.errors is "fallback"', value);
  if (unitBytes(id) > 1)
    throw wrongValue("options.fallback", "an encoding other than UTF-16 and UTF-32, which are detected", value);
  return id;
}

function refuseRange(name: string): never {
  throw new RangeError(`options.${name}Start and ${name}End cannot be used here; pass a subarray`);
}

/**
 * `defaultFlags` apply without the option `bom`. They are undefined where U+FEFF is a character like any other.
 * `ranges` has the flags of the ranges that the function takes; it reads their places itself.
 */
function read(options: IntoOptions, to: number, defaultFlags: number | undefined, ranges: number): Settings {
  if (typeof options !== "object" || options === null) throw wrongType("options", "an object", options);
  const { errors, stream, bom, fallback, substitute, replacement, roundTrip } = options;
  const { threads: mostThreads, srcStart, srcEnd, dstStart, dstEnd } = options;
  const threads = mostThreads === undefined ? 1 : readThreads(mostThreads);
  let flags = errors === undefined ? 0 : errorFlags(errors);
  if (stream !== undefined) flags |= flagIf(stream, abi.STREAM, "stream");
  if (roundTrip !== undefined) flags |= flagIf(roundTrip, abi.ROUND_TRIP, "roundTrip");
  if (srcStart !== undefined || srcEnd !== undefined) flags |= ranges & abi.HAS_SRC_RANGE || refuseRange("src");
  if (dstStart !== undefined || dstEnd !== undefined) flags |= ranges & abi.HAS_DST_RANGE || refuseRange("dst");
  if (bom !== undefined && bom !== "keep" && bom !== "strip" && bom !== "add")
    throw wrongChoice("options.bom", ["keep", "strip", "add"], bom);
  if (defaultFlags !== undefined) flags |= bomFlags(bom, to, defaultFlags);
  if (flags & ERROR_FLAGS) flags &= ~abi.CHECKS_ORDER;
  const isSubstituting = substitute !== undefined || replacement !== undefined;
  const substitution = isSubstituting ? substitutionOf(substitute, replacement, to, flags) : undefined;
  const isMixed = (flags & abi.MIXED_TEXT) !== 0;
  return {
    flags,
    threads,
    fallback: fallback === undefined && !isMixed ? undefined : readFallback(fallback, isMixed),
    substitution,
  };
}

/** For a whole text. `to` may be `UTF16` or `UTF32`. */
export function settingsFor(options: Options | undefined, to: number, stripsByDefault = false, ranges = 0): Settings {
  const usual = stripsByDefault ? DECODING : to > UTF32BE && lacksBom(to) ? STRIPPING : STRICT;
  return options === undefined && !isUnresolved(to)
    ? usual
    : read(options === undefined ? {} : options, to, usual.flags, ranges);
}

/** For calls that may start in the middle of a text. */
export function settingsWithoutBom(options: Options | undefined, to: number): Settings {
  return options === undefined ? STRICT : read(options, to, undefined, 0);
}

/** For calls whose counts must describe the source and the output character by character. */
export function withoutSubstitution(settings: Settings): Settings {
  if (settings.substitution === undefined) return settings;
  const name = settings.substitution.substitutes.length > 0 ? "substitute" : "replacement";
  throw new RangeError(`options.${name} cannot be used here; the functions and streams that make new bytes take it`);
}

export function settingsForInto(options: IntoOptions | undefined, to: number): Settings {
  return options === undefined
    ? STRICT
    : withoutSubstitution(read(options, to, undefined, abi.HAS_SRC_RANGE | abi.HAS_DST_RANGE));
}

export function forSource(settings: Settings, src: unknown): Settings {
  return isUnits(src) ? withFlags(settings, abi.COUNTS_UNITS) : settings;
}
