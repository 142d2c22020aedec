/** Generated from `zig/abi/typescript.zig` by `npm run generate`. Do not edit. */

export const STAMP = 445186504;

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
export const BOM_BEFORE_TEXT = 64;
export const MIXED_TEXT = 128;
export const BY_STANDARD = 256;
export const ROUND_TRIP = 512;
export const IS_HALFWAY = 1024;
export const COUNTS_CHANGES = 2048;
export const CHECKS_ORDER = 4096;
export const COUNTS_UNITS = 8192;
export const IS_FIRST = 33554432;
export const IS_LAST = 67108864;
export const MEASURES = 134217728;
export const HAS_SRC_RANGE = 268435456;
export const HAS_DST_RANGE = 536870912;
export const TAG_SHIFT = 14;
export const MOST_TAGS = 2047;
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
export const PACKED_STATUS_MASK = 15;
export const PACKED_CONSUMED_SHIFT = 4;
export const PACKED_CONSUMED_MASK = 8191;
export const PACKED_PRODUCED_SHIFT = 17;
export const PACKED_UNITS = 4096;

// Strings.
export const DECODED_PLACE_MASK = 3;
export const DECODED_UNITS_SHIFT = 2;
export const PLACE_SOURCE = 0;
export const PLACE_NARROW = 1;
export const PLACE_WIDE = 2;
export const MOST_COPIED_BYTES = 8192;

// The workspace.
export const WORKSPACE_BYTES = 1245480;
export const SCRATCH_BYTES = 1048576;
export const PIECE_UNITS = 32768;
export const DECODE_BYTES = 262144;
export const WINDOW_BYTES = 524288;
export const PIECE_START = 1048576;
export const SUBSTITUTES_START = 1114176;
export const SLOTS_START = 1245248;
export const WORDS_START = 1245320;
export const CONVERTER_START = 1245376;
export const ENTRIES_START = 1245472;
export const INPUT_START = 1245504;
export const OUTPUT_START = 1769792;
export const SLOT_SRC_START = 0;
export const SLOT_SRC_END = 1;
export const SLOT_DST_START = 2;
export const SLOT_DST_END = 3;
export const SLOT_CONSUMED = 4;
export const SLOT_PRODUCED = 5;
export const SLOT_OFFSET = 6;
export const SLOT_FROM_PASSED = 7;
export const SLOT_TO_PASSED = 8;
export const WORD_PAIR = 0;
export const WORD_FLAGS = 1;
export const WORD_THREADS = 2;
export const WORD_STATUS = 3;
export const WORD_CHANGES = 4;
export const WORD_FAULT_LENGTH = 5;
export const WORD_CODE_POINT = 6;
export const WORD_SHOWN_LENGTH = 7;
export const WORD_SHOWN_LOW = 8;
export const WORD_SHOWN_HIGH = 9;
export const WORD_LAYOUT = 10;
export const WORD_RIVAL = 11;
export const WORD_HAS_CUT = 12;

// The result of each entry point, and then its parameters.
export const SYMBOLS = {
  zutf_js_stamp: ["i32"],
  zutf_js_workspace: ["pointer", "buffer"],
  zutf_js_convert_whole: ["i32", "pointer", "u32", "u32", "buffer", "u32", "buffer", "u32"],
  zutf_js_decode_whole: ["i32", "pointer", "u32", "u32", "buffer", "length"],
  zutf_js_convert: ["i32", "pointer", "buffer", "buffer"],
  zutf_js_decode: ["i32", "pointer", "buffer", "buffer"],
  zutf_js_pass: ["i32", "pointer", "u32", "u32"],
  zutf_js_close: ["i32", "pointer"],
  zutf_js_drop: ["i32", "pointer"],
  zutf_js_utf8_to_utf16: ["i32", "buffer", "length", "buffer", "length"],
  zutf_js_utf16_to_utf8: ["i32", "buffer", "length", "buffer", "length"],
  zutf_js_is_utf8: ["i32", "buffer", "length"],
  zutf_js_copy_out: ["i32", "pointer", "buffer", "length"],
  zutf_js_detect: ["i32", "pointer", "u32", "buffer"],
  zutf_js_find_change: ["i32", "pointer", "u32", "u32", "u32", "buffer"],
  zutf_js_count_lines: ["i32", "pointer", "u32", "u32", "buffer"],
  zutf_js_map_offsets: ["i32", "pointer", "u32", "u32", "buffer", "buffer"],
  zutf_js_gather: ["i32", "pointer", "buffer", "buffer"],
  zutf_js_advise: ["i32", "pointer", "u32", "buffer"],
  zutf_js_same_attributes: ["i32", "buffer", "buffer"],
  zutf_js_is_ignored: ["i32", "u32"],
  zutf_js_hold_signals: ["i32", "u32"],
  zutf_js_backend: ["i32", "u32"],
  zutf_js_is_usable: ["i32", "u32"],
  zutf_js_select: ["i32", "u32"],
} as const;
