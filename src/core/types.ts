/** The types of the public API. */

import type { ROWS } from "../generated/rows.ts";

/** `latin1` is ISO-8859-1, where byte n is U+00nn. The code pages of the Encoding Standard are as defined there. */
export type Encoding =
  Exclude<(typeof ROWS)[keyof typeof ROWS][0], "utf-16" | "utf-32" | `iconv-${string}`> | `${string},swaplfnl`;

/** An {@link Encoding} or one of its aliases, in any letter case, with or without hyphens. Checked at run time. */
export type EncodingName = Encoding | "utf-16" | "utf-32" | (string & {});

/** A `Uint8Array` on an `ArrayBuffer`, in a form that TypeScript before 5.7 also reads. */
export type Bytes = ReturnType<Uint8Array["slice"]>;

/** The same for a `Uint16Array`. */
export type Units = ReturnType<Uint16Array["slice"]>;

/** The same for a `Uint32Array`. */
export type Positions = ReturnType<Uint32Array["slice"]>;

/** Bytes to read: any view, or a whole buffer. A detached buffer is empty. */
export type Source = ArrayBufferView | ArrayBufferLike;

/**
 * Why a conversion stopped.
 *
 * - `"ok"`: the input is used up.
 * - `"invalid"`: the next character is ill-formed, or the target cannot hold it.
 * - `"incomplete"`: what is left is the start of a valid character.
 * - `"output-full"`: the next character is valid and does not fit whole.
 */
export type Status = "ok" | "invalid" | "incomplete" | "output-full";

/** What is wrong with an invalid character. */
export type ErrorKind =
  "stray-continuation" | "missing-continuation" | "overlong" | "surrogate" | "out-of-range" | "unmappable";

/** The outcome of a check. */
export interface Validation {
  /** Why it stopped. */
  status: Status;
  /** Input taken, in whole characters: also an error's offset, and the place to resume from. */
  consumed: number;
  /** Present when `status` is `"invalid"`. */
  error?: ErrorKind;
}

/** The outcome of a conversion into a buffer. */
export interface Result extends Validation {
  /** Output written. Nothing past it has changed. */
  produced: number;
}

/** Names the encoding of a sample that is not Unicode. It is called once at most, and may decline. */
export type Guesser = (sample: Uint8Array) => string | null | undefined;

/**
 * What to write for a character that the target lacks. `"translit"` composes a letter with its marks, and then spells
 * it out or drops its accents. `"html"` writes `&#8364;`. A function gets the character and its offset, and may
 * decline.
 */
export type Substitute = "translit" | "html" | ((character: string, offset: number) => string | undefined);

/** How to treat bad text, the end of the input, and a byte order mark. */
export interface Options {
  /**
   * `"strict"`, the default, stops at bad text. `"replace"` writes U+FFFD once for each maximal
   * ill-formed subpart, or `?` if the target lacks that. `"skip"` leaves bad text out. `"fallback"`
   * is for UTF-8 mixed with a code page: each ill-formed byte is read in the single-byte `fallback`.
   */
  errors?: "strict" | "replace" | "skip" | "fallback";
  /**
   * Asked, in order, about each character that the target lacks. The first answer that the target can hold is
   * written; with none, `errors` decides. The `Into` functions refuse it.
   */
  substitute?: Substitute | Substitute[];
  /** What `errors: "replace"` writes. One that the target lacks is a `RangeError`. The `Into` functions refuse it. */
  replacement?: string;
  /** Makes a character unmappable if it would read back as another, as `¥` does in Shift_JIS. */
  roundTrip?: boolean;
  /** More input follows, so a cut-off tail is `"incomplete"` even when replacing. */
  stream?: boolean;
  /**
   * What to do about a U+FEFF at the very start. The default is `"keep"`, but `"strip"` for
   * `decode` and for `"auto"`. `"add"` never doubles one. The `Into` functions ignore this.
   */
  bom?: "keep" | "strip" | "add";
  /**
   * For `"auto"`: the encoding to use where the text is in no Unicode one, or a function that names it.
   * The 64 KiB from the first byte beyond ASCII decide. Text that is partly UTF-8 is refused.
   */
  fallback?: EncodingName | Guesser;
  /**
   * The most threads that a function on bytes may use; the default is 1. The call stays synchronous
   * and its result is the same. Inputs under 16 MiB use one.
   */
  threads?: number | "auto";
}

/**
 * Places that act as `subarray` would, without its cost: they count the array's own elements, or a string's units, and
 * counts and offsets start from them. One that is negative, fractional, out of order or past the end is a `RangeError`.
 */
export interface SourceRange {
  srcStart?: number;
  srcEnd?: number;
}

/** The options of the `Into` functions. The places in `dst` are as those of a {@link SourceRange}. */
export interface IntoOptions extends Options, SourceRange {
  dstStart?: number;
  dstEnd?: number;
}

/** Bad text, from {@link findProblems}. */
export interface Problem {
  kind: ErrorKind | "incomplete" | "undetected";
  /** Both in bytes, or in a string's units. */
  offset: number;
  length: number;
  /** Both start at 1. Lines end at line feeds, and columns count code points. */
  line: number;
  column: number;
  /** For `"unmappable"`. */
  character?: string;
}

/** What {@link detect} found. */
export interface Detection {
  /** One of the five Unicode encodings, or the fallback. */
  encoding: Encoding;
  /** Bytes of byte order mark; 0 without one. */
  bomLength: number;
}

/** What a position counts. The names are those of the Language Server Protocol. */
export type Unit = "utf-8" | "utf-16" | "utf-32";

/** An array of numbers, or any integer typed array. */
export type Offsets = ArrayLike<number> | ArrayLike<bigint>;

/** The options of {@link decodeMany}. */
export interface ColumnOptions extends Options {
  /** Makes field i `src[offsets[i], offsets[i] + lengths[i])`, in any order. Bytes between fields are never judged. */
  lengths?: Offsets;
  /** An Arrow bitmap, lowest bit first. A field whose bit is clear is `null`, whatever its bytes. */
  validity?: Source;
}

/** Strings laid end to end: number i is `bytes[offsets[i], offsets[i + 1])`. */
export interface Column {
  bytes: Bytes;
  offsets: ReturnType<Int32Array["slice"]>;
}
