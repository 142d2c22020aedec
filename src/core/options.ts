/**
 * Reads a caller's options. A getter may detach or resize a buffer, so every function does that
 * before it takes any length.
 */

import { MOST_THREADS } from "./abi.ts";
import { encodingName, hasBom, isOpen, isSingleByte, lacksBom, namedId, unitBytes } from "./encodings.ts";
import { wrongChoice, wrongType, wrongValue } from "./messages.ts";
import type { Guesser, Options, Substitute } from "./types.ts";
import { isUnits } from "./views.ts";

const ERRORS = ["strict", "replace", "skip", "fallback"] as const;

/** Options once they are checked, with their defaults filled in. */
export interface Settings {
  readonly errors: (typeof ERRORS)[number];
  /** More input follows even the last chunk. */
  readonly isStream: boolean;
  readonly stripsBom: boolean;
  /** `"before-text"` is as glibc's UTF-16: not for an empty text, and even before another U+FEFF. */
  readonly writesBom: "never" | "always" | "before-text";
  readonly threads: number;
  readonly fallback: number | Guesser | undefined;
  /** Refuse all that the Encoding Standard does, even where mail and glibc allow it. */
  readonly isByStandard?: boolean;
  readonly isRoundTrip?: boolean;
  /** Present if either `substitute` or `replacement` has a say. */
  readonly remedies?: Remedies;
  readonly countsChanges?: boolean;
  /** The source is a `Uint16Array`, so places in UTF-16 count its units. */
  readonly isInUnits?: boolean;
}

export interface Remedies {
  substitutes: readonly Substitute[];
  replacement: string | undefined;
  /** One of the substitutes is `"translit"`. */
  composes: boolean;
  /** The same for any two that answer alike until they ask a function. */
  key: string;
}

export const STRICT: Settings = {
  errors: "strict",
  isStream: false,
  stripsBom: false,
  writesBom: "never",
  threads: 1,
  fallback: undefined,
};
export const STRIPPING: Settings = { ...STRICT, stripsBom: true };
export const REPLACING: Settings = { ...STRICT, errors: "replace" };
const STRIPPING_AND_REPLACING: Settings = { ...REPLACING, stripsBom: true };
export const SKIPPING: Settings = { ...STRICT, errors: "skip" };

/** The library lowers it to the number of CPUs. */
function readThreads(threads: unknown = 1): number {
  const count = threads === "auto" ? MOST_THREADS : threads;
  if (Number.isInteger(count) && (count as number) >= 1) return Math.min(count as number, MOST_THREADS);
  const wrong = typeof count === "number" || typeof count === "string" ? wrongValue : wrongType;
  throw wrong("options.threads", 'a whole number from 1, or "auto"', threads);
}

function readFallback(value: unknown, isMixed: boolean): Settings["fallback"] {
  if (!isMixed && (value === undefined || typeof value === "function")) return value as Guesser | undefined;
  const id = typeof value === "string" || !isMixed ? namedId(value, "options.fallback") : undefined;
  if (id === undefined || (isMixed && !isSingleByte(id)))
    throw wrongValue("options.fallback", 'a single-byte encoding when options.errors is "fallback"', value);
  if (unitBytes(id) > 1)
    throw wrongValue("options.fallback", "an encoding other than UTF-16 and UTF-32, which are detected", value);
  return id;
}

export function remediesOf(substitute: unknown, replacement: unknown): Remedies | undefined {
  if (replacement !== undefined && typeof replacement !== "string")
    throw wrongType("options.replacement", "a string", replacement);
  const substitutes: Substitute[] =
    substitute === undefined ? [] : Array.isArray(substitute) ? [...substitute] : [substitute];
  for (const each of substitutes)
    if (typeof each !== "function" && each !== "translit" && each !== "html")
      throw (typeof each === "string" ? wrongValue : wrongType)(
        "options.substitute",
        '"translit", "html" or a function',
        each,
      );
  if (substitutes.length === 0 && replacement === undefined) return undefined;
  const kinds = substitutes.map((each) => (typeof each === "string" ? each : "function"));
  const key = `${kinds} ${replacement?.length} ${replacement}`;
  return { substitutes, replacement, composes: substitutes.includes("translit"), key };
}

/** `to` is undefined where U+FEFF is a character like any other. It is small, so that a JIT inlines it. */
function read(options: Options, to: number | undefined, stripsByDefault: boolean): Settings {
  if (typeof options !== "object" || options === null) throw wrongType("options", "an object", options);
  const { errors, stream, bom, threads, fallback, substitute, replacement, roundTrip } = options;
  const isPlain =
    stream === undefined &&
    bom === undefined &&
    threads === undefined &&
    fallback === undefined &&
    substitute === undefined &&
    replacement === undefined &&
    roundTrip === undefined;
  if (isPlain && errors === "replace" && (to === undefined || !isOpen(to)))
    return stripsByDefault ? STRIPPING_AND_REPLACING : REPLACING;
  return check({ errors, stream, bom, threads, fallback, substitute, replacement, roundTrip }, to, stripsByDefault);
}

function check(options: Options, to: number | undefined, stripsByDefault: boolean): Settings {
  const { errors = "strict", stream = false, bom, threads, fallback, roundTrip = false } = options;
  if (typeof roundTrip !== "boolean") throw wrongType("options.roundTrip", "a boolean", roundTrip);
  if (errors !== "strict" && errors !== "replace" && !ERRORS.includes(errors))
    throw wrongChoice("options.errors", ERRORS, errors);
  if (typeof stream !== "boolean") throw wrongType("options.stream", "a boolean", stream);
  if (bom !== undefined && bom !== "keep" && bom !== "strip" && bom !== "add")
    throw wrongChoice("options.bom", ["keep", "strip", "add"], bom);
  if (bom === "add" && to !== undefined && !hasBom(to))
    throw new RangeError(`options.bom cannot be "add": ${encodingName(to)} has no byte order mark`);
  // A target without a byte order cannot do without its BOM, unless told to strip it.
  const needsBom = to !== undefined && isOpen(to);
  const adds = to !== undefined && (bom === "add" || (needsBom && bom === "keep"));
  const [remedies, mostThreads] = [remediesOf(options.substitute, options.replacement), readThreads(threads)];
  return {
    errors,
    isStream: stream,
    stripsBom: adds || (to !== undefined && (bom === undefined ? stripsByDefault : bom === "strip" || lacksBom(to))),
    writesBom: adds ? "always" : needsBom && bom === undefined ? "before-text" : "never",
    // Each fault would start them anew.
    threads: remedies ? 1 : mostThreads,
    fallback: readFallback(fallback, errors === "fallback"),
    isRoundTrip: roundTrip,
    remedies,
  };
}

/** For calls that may start in the middle of a text. */
export function settingsWithoutBom(options: Options | undefined): Settings {
  return options === undefined ? STRICT : read(options, undefined, false);
}

/** For calls whose counts must describe the source and the output character by character. */
export function withoutRemedies(settings: Settings): Settings {
  if (settings.remedies === undefined) return settings;
  const name = settings.remedies.substitutes.length > 0 ? "substitute" : "replacement";
  throw new RangeError(`options.${name} cannot be used here; the functions and streams that make new bytes take it`);
}

/** `to` may be `UTF16` or `UTF32`. */
export function settingsFor(options: Options | undefined, to: number, stripsByDefault = false): Settings {
  const strips = stripsByDefault || lacksBom(to);
  if (options === undefined && !isOpen(to)) return strips ? STRIPPING : STRICT;
  return read(options === undefined ? {} : options, to, strips);
}

export function forSource(settings: Settings, src: unknown): Settings {
  return isUnits(src) ? { ...settings, isInUnits: true } : settings;
}
