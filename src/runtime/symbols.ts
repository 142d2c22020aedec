/** The private entry points of `zig/js_abi.zig`, and what a runtime's loader must supply. */

export type Parameter = "u32" | "f64" | "buffer";

/** Every function returns an `i32`. */
export const SYMBOLS = {
  zutf_js_brief_utf8_to_utf16: ["buffer", "u32", "buffer", "u32", "u32"],
  zutf_js_brief_utf16_to_utf8: ["buffer", "u32", "buffer", "u32", "u32"],
  zutf_js_transcode: ["u32", "buffer", "f64", "f64", "buffer", "f64", "f64", "buffer"],
  zutf_js_measure: ["u32", "buffer", "f64", "f64", "buffer"],
  zutf_js_nominate: ["buffer", "f64", "u32"],
  zutf_js_count_lines: ["u32", "buffer", "f64", "f64", "buffer"],
  zutf_js_backend: ["u32"],
  zutf_js_is_usable: ["u32"],
  zutf_js_select: ["u32"],
} as const satisfies Record<string, readonly Parameter[]>;

interface Arguments {
  u32: number;
  f64: number;
  buffer: ArrayBufferView;
}

type Call<List extends readonly Parameter[]> = (...values: { [Index in keyof List]: Arguments[List[Index]] }) => number;

export type Native = { [Name in keyof typeof SYMBOLS]: Call<(typeof SYMBOLS)[Name]> };

/** The table in a runtime's own form. */
export function describeSymbols<Entry>(describe: (parameters: readonly Parameter[]) => Entry): Record<string, Entry> {
  return Object.fromEntries(Object.entries(SYMBOLS).map(([name, parameters]) => [name, describe(parameters)]));
}

export interface Runtime {
  native: Native;
  /** The cheapest safe way to learn the lengths for a brief call. */
  arrays: {
    /** May accept a look-alike, which `confirm` then refuses. */
    isBytes(value: unknown): boolean;
    isUnits(value: unknown): boolean;
    /** May run a caller's getter, and may lie. */
    lengthOf(array: Uint8Array | Uint16Array): number;
    /** Whether the arrays are real and at least this long. It runs none of a real array's getters. */
    confirm(bytes: Uint8Array, byteCount: number, units: Uint16Array, unitCount: number): boolean;
  };
  /** Copies a string's UTF-16 units to `dst`, which has room for one more. */
  readString(text: string, dst: Buffer): void;
  /** Told the size of each array that a stream hands out, where the collector needs prompting. */
  paceCollector?(bytes: number): void;
  /** Undefined where the variable is unset or may not be read. */
  environment(name: string): string | undefined;
  /** Which texts the runtime's own classes convert faster than a native call can. */
  builtin: {
    /** `TextDecoder` wins on any UTF-8 of up to this many bytes, */
    decodesUpTo: number;
    /** and on ASCII of up to this many. */
    decodesAsciiUpTo: number;
    /** It also wins on text that is not mostly three-byte characters, since making a string costs so much. */
    decodesMostText: boolean;
    /** It is safe on memory that another thread is changing. */
    survivesRaces: boolean;
    /** It makes two-byte strings of text that would fit one. */
    widensLatin1: boolean;
    /** Its fatal mode costs nothing extra. */
    hasFastFatalMode: boolean;
    /** `TextEncoder` wins on any string of up to this many units. */
    encodesUpTo: number;
    /** Whether `TextEncoder` is fast on a long string that looks like ASCII, and it is well-formed. */
    suits(text: string): boolean;
  };
}
