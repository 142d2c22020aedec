/** Generated from `zig/abi/typescript.zig` by `npm run generate`. Do not edit. */

export const STAMP = 146058838;

// Encodings.
export const UTF8 = 0;
export const UTF16LE = 1;
export const UTF16BE = 2;
export const UTF32LE = 3;
export const UTF32BE = 4;
export const LATIN1 = 5;
export const WINDOWS1252 = 6;
export const ASCII = 7;
export const WINDOWS874 = 8;
export const WINDOWS1250 = 9;
export const WINDOWS1251 = 10;
export const WINDOWS1253 = 11;
export const WINDOWS1254 = 12;
export const WINDOWS1255 = 13;
export const WINDOWS1256 = 14;
export const WINDOWS1257 = 15;
export const WINDOWS1258 = 16;
export const ISO8859_2 = 17;
export const ISO8859_3 = 18;
export const ISO8859_4 = 19;
export const ISO8859_5 = 20;
export const ISO8859_6 = 21;
export const ISO8859_7 = 22;
export const ISO8859_8 = 23;
export const ISO8859_10 = 24;
export const ISO8859_13 = 25;
export const ISO8859_14 = 26;
export const ISO8859_15 = 27;
export const ISO8859_16 = 28;
export const IBM866 = 29;
export const KOI8_R = 30;
export const KOI8_U = 31;
export const MACINTOSH = 32;
export const X_MAC_CYRILLIC = 33;
export const X_USER_DEFINED = 34;
export const ISO8859_9 = 35;
export const CP437 = 36;
export const CP850 = 37;
export const ENCODINGS = [
  "utf-8",
  "utf-16le",
  "utf-16be",
  "utf-32le",
  "utf-32be",
  "latin1",
  "windows-1252",
  "ascii",
  "windows-874",
  "windows-1250",
  "windows-1251",
  "windows-1253",
  "windows-1254",
  "windows-1255",
  "windows-1256",
  "windows-1257",
  "windows-1258",
  "iso-8859-2",
  "iso-8859-3",
  "iso-8859-4",
  "iso-8859-5",
  "iso-8859-6",
  "iso-8859-7",
  "iso-8859-8",
  "iso-8859-10",
  "iso-8859-13",
  "iso-8859-14",
  "iso-8859-15",
  "iso-8859-16",
  "ibm866",
  "koi8-r",
  "koi8-u",
  "macintosh",
  "x-mac-cyrillic",
  "x-user-defined",
  "iso-8859-9",
  "cp437",
  "cp850",
] as const;

// By layout. An encoding past these has the layout `CODE_PAGE`.
export const CODE_PAGE = 6;
export const UNIT_BYTES = [1, 2, 2, 4, 4, 1, 1, 1] as const;
export const MOST_BYTES_PER_UNIT = [
  [3, 2, 2, 4, 4, 1, 1, 1],
  [3, 2, 2, 4, 4, 1, 1, 1],
  [3, 2, 2, 4, 4, 1, 1, 1],
  [4, 4, 4, 4, 4, 1, 1, 1],
  [4, 4, 4, 4, 4, 1, 1, 1],
  [2, 2, 2, 4, 4, 1, 1, 1],
  [3, 2, 2, 4, 4, 1, 1, 1],
  [3, 2, 2, 4, 4, 1, 1, 1],
] as const;

// Statuses. Those above `OUTPUT_FULL` are the kinds of error.
export const OK = 0;
export const INCOMPLETE = 1;
export const OUTPUT_FULL = 2;
export const STRAY_CONTINUATION = 3;
export const MISSING_CONTINUATION = 4;
export const OVERLONG = 5;
export const SURROGATE = 6;
export const OUT_OF_RANGE = 7;
export const UNMAPPABLE = 8;
export const OVERLAP = -2;
export const STATUSES = [
  "ok",
  "incomplete",
  "output-full",
  "stray-continuation",
  "missing-continuation",
  "overlong",
  "surrogate",
  "out-of-range",
  "unmappable",
] as const;
export const CAUSES = [
  "ok",
  "the input ends inside a character",
  "the next character does not fit",
  "a continuation byte without a lead byte",
  "a lead byte without its continuation bytes",
  "an overlong encoding",
  "an unpaired or encoded surrogate",
  "a value beyond U+10FFFF",
  "a character that the target cannot hold",
] as const;

// Flags.
export const REPLACE = 1;
export const STREAM = 2;
export const SKIP = 4;
export const STRIP_BOM = 8;
export const ADD_BOM = 16;
export const ASSUME_VALID = 32;
export const MARK = 64;
export const MOST_THREADS = 64;

// Detection.
export const FOUND = 0;
export const NEED_MORE = 1;
export const NOT_UNICODE = 2;
export const AMBIGUOUS = 3;
export const MIXED = 4;
export const CHANGE_REACH_BACK = 256;
export const CHANGE_REACH_AHEAD = 4;

// What a position counts.
export const UNIT_UTF8 = 0;
export const UNIT_UTF16 = 1;
export const UNIT_UTF32 = 2;
export const UNITS = ["utf-8", "utf-16", "utf-32"] as const;

// Best first.
export const BACKENDS = ["avx512", "avx512-paper", "avx2", "neon", "scalar", "wasm"] as const;

// The fields of packed integers.
export const MODE_FROM_MASK = 255;
export const MODE_TO_SHIFT = 8;
export const MODE_TO_MASK = 255;
export const MODE_FLAGS_SHIFT = 16;
export const MODE_FLAGS_MASK = 127;
export const MODE_HELPERS_SHIFT = 23;
export const PACKED_STATUS_MASK = 15;
export const PACKED_CONSUMED_SHIFT = 4;
export const PACKED_CONSUMED_MASK = 8191;
export const PACKED_PRODUCED_SHIFT = 17;
export const PACKED_UNITS = 4096;
export const DECODED_PLACE_MASK = 3;
export const DECODED_UNITS_SHIFT = 2;
export const PLACE_SOURCE = 0;
export const PLACE_NARROW = 1;
export const PLACE_WIDE = 2;
export const CARRY_LENGTH_MASK = 3;
export const CARRY_BYTES_SHIFT = 2;

// The workspace.
export const WORKSPACE_BYTES = 1114288;
export const SCRATCH_BYTES = 1048576;
export const PIECE_UNITS = 32768;
export const DECODE_BYTES = 262144;
export const WINDOW_BYTES = 524288;
export const PIECE_START = 1048576;
export const SLOTS_START = 1114176;
export const INPUT_START = 1114304;
export const OUTPUT_START = 1638592;
export const SLOT_SRC_START = 0;
export const SLOT_SRC_END = 1;
export const SLOT_DST_START = 2;
export const SLOT_DST_END = 3;
export const SLOT_CONSUMED = 4;
export const SLOT_PRODUCED = 5;
export const SLOT_CARRY = 6;
export const SLOT_ENCODING = 7;
export const SLOT_RIVAL = 8;
export const SLOT_FROM_PASSED = 9;
export const SLOT_TO_PASSED = 10;
export const SLOT_CUTS = 11;

// The result of each entry point, and then its parameters.
export const SYMBOLS = {
  zutf_js_stamp: ["i32"],
  zutf_js_workspace: ["pointer", "buffer"],
  zutf_js_utf8_to_utf16: ["i32", "buffer", "u32", "buffer", "u32", "u32"],
  zutf_js_utf16_to_utf8: ["i32", "buffer", "u32", "buffer", "u32", "u32"],
  zutf_js_is_utf8: ["i32", "buffer", "u32"],
  zutf_js_transcode: ["i32", "pointer", "u32", "buffer", "buffer"],
  zutf_js_measure: ["i32", "pointer", "u32", "buffer"],
  zutf_js_decode: ["i32", "pointer", "u32", "buffer", "u32"],
  zutf_js_map_offsets: ["i32", "pointer", "u32", "buffer", "buffer", "u32", "u32"],
  zutf_js_detect: ["i32", "pointer", "buffer", "u32"],
  zutf_js_find_change: ["i32", "pointer", "u32", "buffer", "u32"],
  zutf_js_same_attributes: ["i32", "buffer", "buffer"],
  zutf_js_count_lines: ["i32", "pointer", "u32", "buffer"],
  zutf_js_advise: ["i32", "pointer", "buffer", "u32"],
  zutf_js_backend: ["i32", "u32"],
  zutf_js_is_usable: ["i32", "u32"],
  zutf_js_select: ["i32", "u32"],
} as const;
