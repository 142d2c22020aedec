/**
 * Turns options into the flags of `zutf.h`. A getter may detach or resize a buffer, so every
 * function reads its options before it takes any length.
 */

import {
  ADD_BOM,
  MARK,
  MODE_FLAGS_SHIFT,
  MODE_HELPERS_SHIFT,
  MOST_THREADS,
  REPLACE,
  SKIP,
  STREAM,
  STRIP_BOM,
} from "./abi.ts";
import { encodingName, isSingleByte, namedId, unitBytes } from "./encodings.ts";
import { wrongChoice, wrongType, wrongValue } from "./messages.ts";
import type { Options } from "./types.ts";

export const BOM_FLAGS = STRIP_BOM | ADD_BOM | MARK;

/** The flags that no longer apply to a later piece of a text. */
export function spentFlags(hasRead: boolean, hasWritten: boolean): number {
  return (hasRead ? STRIP_BOM | ADD_BOM : 0) | (hasWritten ? MARK : 0);
}

/** The number of threads travels above the flags. The library lowers it to the number of CPUs. */
function threadBits(threads: unknown): number {
  const count = threads === "auto" ? MOST_THREADS : threads;
  if (!Number.isInteger(count) || (count as number) < 1) {
    const wrong = typeof count === "number" || typeof count === "string" ? wrongValue : wrongType;
    throw wrong("options.threads", 'a whole number from 1, or "auto"', threads);
  }
  return (Math.min(count as number, MOST_THREADS) - 1) << (MODE_HELPERS_SHIFT - MODE_FLAGS_SHIFT);
}

function readFlags(options: Options, defaultBom: number): number {
  if (typeof options !== "object" || options === null) throw wrongType("options", "an object", options);
  const { errors = "strict", stream = false, bom, threads, fallback } = options;
  if (errors !== "strict" && errors !== "replace" && errors !== "skip")
    throw wrongChoice("options.errors", ["strict", "replace", "skip"], errors);
  if (typeof stream !== "boolean") throw wrongType("options.stream", "a boolean", stream);
  const flags =
    (errors === "replace" ? REPLACE : errors === "skip" ? SKIP : 0) |
    (stream ? STREAM : 0) |
    (threads === undefined ? 0 : threadBits(threads)) |
    (fallback === undefined ? 0 : readFallback(fallback));
  if (bom === undefined) return flags | defaultBom;
  if (bom !== "keep" && bom !== "strip" && bom !== "add")
    throw wrongChoice("options.bom", ["keep", "strip", "add"], bom);
  return flags | (bom === "strip" ? STRIP_BOM : bom === "add" ? ADD_BOM : 0);
}

/** For the `Into` functions, to which U+FEFF is a character like any other. */
export function flagsWithoutBom(options: Options | undefined): number {
  return options === undefined ? 0 : readFlags(options, 0) & ~BOM_FLAGS;
}

/** `to` may be `UTF16` or `UTF32`, which get a BOM unless the options say otherwise. */
export function flagsFor(options: Options | undefined, to: number, stripsByDefault = false): number {
  const defaultBom = (stripsByDefault ? STRIP_BOM : 0) | (to < 0 ? MARK : 0);
  if (options === undefined) return defaultBom;
  const flags = readFlags(options, defaultBom);
  if (flags & ADD_BOM && isSingleByte(to))
    throw new RangeError(`options.bom cannot be "add": ${encodingName(to)} has no byte order mark`);
  // As in the command, such a target cannot do without its BOM unless told to strip it.
  return to < 0 && !(flags & BOM_FLAGS) ? flags | ADD_BOM : flags;
}

/** A fallback travels above all that a `Mode` has room for, so native code never sees it there. */
const FALLBACK_SHIFT = 32 - MODE_FLAGS_SHIFT;

export function fallbackBits(encoding: number): number {
  return (encoding + 1) << FALLBACK_SHIFT;
}

export function fallbackOf(flags: number): number | undefined {
  return flags >> FALLBACK_SHIFT === 0 ? undefined : (flags >> FALLBACK_SHIFT) - 1;
}

function readFallback(value: unknown): number {
  const id = namedId(value, "options.fallback");
  // ASCII has gone through before the choice is made.
  if (unitBytes(id) > 1) throw wrongValue("options.fallback", "UTF-8 or a single-byte encoding", value);
  return fallbackBits(id);
}
