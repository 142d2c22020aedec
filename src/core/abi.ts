/** Generated from `zig/abi/typescript.zig` by `npm run generate`. Do not edit. */

export const STAMP = 482485586;

// Encodings.
export const UTF8 = 0;
export const UTF16LE = 1;
export const UTF16BE = 2;
export const UTF32LE = 3;
export const UTF32BE = 4;
export const LATIN1 = 5;
export const WINDOWS1252 = 6;
export const ASCII = 7;
export const ISO2022_JP = 38;
export const UTF7 = 39;
export const UTF7_IMAP = 40;
export const CESU8 = 41;
export const WTF8 = 42;
export const SHIFT_JIS = 43;
export const EUC_JP = 44;
export const GBK = 45;
export const GB18030 = 46;
export const BIG5 = 47;
export const EUC_KR = 48;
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
  "iso-2022-jp",
  "utf-7",
  "utf-7-imap",
  "cesu-8",
  "wtf-8",
  "shift_jis",
  "euc-jp",
  "gbk",
  "gb18030",
  "big5",
  "euc-kr",
  "iso-8859-11",
  "tis-620",
  "koi8-t",
  "koi8-ru",
  "cp720",
  "cp737",
  "cp775",
  "cp808",
  "cp852",
  "cp855",
  "cp856",
  "cp857",
  "cp858",
  "cp860",
  "cp861",
  "cp862",
  "cp863",
  "cp864",
  "cp865",
  "cp869",
  "cp922",
  "cp1046",
  "cp1124",
  "cp1125",
  "cp1129",
  "cp1133",
  "cp1161",
  "cp1162",
  "cp1163",
  "mac-centeuro",
  "mac-croatian",
  "mac-greek",
  "mac-iceland",
  "mac-romania",
  "mac-thai",
  "mac-turkish",
  "mac-ukraine",
  "pt154",
  "rk1048",
  "armscii-8",
  "georgian-academy",
  "georgian-ps",
  "hp-roman8",
  "iso646-cn",
  "iso646-jp",
  "mik",
  "tcvn",
  "viscii",
  "cp037",
  "cp273",
  "cp277",
  "cp278",
  "cp280",
  "cp284",
  "cp285",
  "cp297",
  "cp500",
  "cp871",
  "cp875",
  "cp1026",
  "cp1047",
  "cp1140",
  "cp1141",
  "cp1142",
  "cp1143",
  "cp1144",
  "cp1145",
  "cp1146",
  "cp1147",
  "cp1148",
  "cp1149",
] as const;

// A digit for each encoding: its family, its most bytes for a UTF-16 unit, and its file in `zig/data/`.
export const FAMILIES =
  "000000000000000000000000000000000000003445622222200000000000000000100000000100000000000010001101111111111111111111111111";
export const MOST_BYTES =
  "322441111111131121111111111111111111118553322242211111111111111111111111111111111111111111111111111111111111111111111111";
export const TABLE_FILES =
  "--------------------------------------1----012234-----------------------------------------------------------------------";
export const FAMILY_PLAIN = 0;
export const FAMILY_IRREGULAR_PAGE = 1;
export const FAMILY_DOUBLE_BYTE = 2;
export const FAMILY_ISO2022_JP = 3;
export const FAMILY_UTF7 = 4;
export const FAMILY_CESU8 = 5;
export const FAMILY_WTF8 = 6;

// By layout. An encoding past these reads as many bytes at a time as `CODE_PAGE` does.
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
export const MIXED_TEXT = 128;
export const RESTRICTED = 256;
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
export const MODE_FLAGS_MASK = 511;
export const MODE_HELPERS_SHIFT = 25;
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

// Jobs.
export const JOB_TRANSCODE = 0;
export const JOB_MAP_OFFSETS = 1;
export const JOB_GATHER = 2;
export const JOB_MEASURE = 3;
export const JOB_DETECT = 4;
export const JOB_FIND_CHANGE = 5;
export const JOB_COUNT_LINES = 6;
export const JOB_ASK_HUGE_PAGES = 7;
export const JOB_GIVE_BACK_PAGES = 8;
export const JOB_RESTRICT = 9;

// The workspace.
export const WORKSPACE_BYTES = 1114288;
export const SCRATCH_BYTES = 1048576;
export const PIECE_UNITS = 32768;
export const DECODE_BYTES = 262144;
export const WINDOW_BYTES = 524288;
export const PIECE_START = 1048576;
export const SLOTS_START = 1114176;
export const CARRY_START = 1114256;
export const INPUT_START = 1114304;
export const OUTPUT_START = 1638592;
export const SLOT_SRC_START = 0;
export const SLOT_SRC_END = 1;
export const SLOT_DST_START = 2;
export const SLOT_DST_END = 3;
export const SLOT_CONSUMED = 4;
export const SLOT_PRODUCED = 5;
export const SLOT_NOTES = 6;

// The result of each entry point, and then its parameters.
export const SYMBOLS = {
  zutf_js_stamp: ["i32"],
  zutf_js_workspace: ["pointer", "buffer"],
  zutf_js_utf8_to_utf16: ["i32", "buffer", "u32", "buffer", "u32", "u32"],
  zutf_js_utf16_to_utf8: ["i32", "buffer", "u32", "buffer", "u32", "u32"],
  zutf_js_is_utf8: ["i32", "buffer", "u32"],
  zutf_js_write: ["i32", "pointer", "u32", "u32", "buffer", "buffer"],
  zutf_js_read: ["i32", "pointer", "u32", "u32", "buffer"],
  zutf_js_decode: ["i32", "pointer", "u32", "buffer", "u32"],
  zutf_js_encode: ["i32", "pointer", "u32", "u32", "buffer", "u32", "u32"],
  zutf_js_same_attributes: ["i32", "buffer", "buffer"],
  zutf_js_is_ignored: ["i32", "u32"],
  zutf_js_hold_signals: ["i32", "u32"],
  zutf_js_backend: ["i32", "u32"],
  zutf_js_is_usable: ["i32", "u32"],
  zutf_js_select: ["i32", "u32"],
} as const;
