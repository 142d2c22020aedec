/* zutf: validating Unicode transcoding. MIT licence.
 *
 * Every conversion acts as if it took one character at a time, and stops at the first thing that
 * prevents the next. Counts are bytes of whole characters, so `consumed` is also an error's offset
 * and the place to resume from. Nothing outside `src` is read, and nothing past `produced` is
 * changed. No padding or alignment is needed. A pointer may be null where its length is 0, and a
 * pointer to a result may always be null.
 *
 * The library allocates nothing but the stacks of threads that it is asked for, and is thread-safe.
 * It picks the fastest backend that the CPU can run, unless the variable ZUTF_BACKEND names one. */

#ifndef ZUTF_H
#define ZUTF_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Encodings. Latin-1 is ISO-8859-1: byte n is U+00nn. A code that one does not define is
 * ZUTF_OUT_OF_RANGE. Only a converter takes ZUTF_UTF16 and ZUTF_UTF32, whose byte order
 * is that of their BOM, and the encodings with state, such as ZUTF_ISO2022_JP and ZUTF_UTF7. */
enum {
  /* Generated from here by `npm run generate`. */
  ZUTF_UTF8 = 0,
  ZUTF_UTF16LE = 1,
  ZUTF_UTF16BE = 2,
  ZUTF_UTF32LE = 3,
  ZUTF_UTF32BE = 4,
  ZUTF_LATIN1 = 5,
  ZUTF_WINDOWS1252 = 6,
  ZUTF_ASCII = 7,
  ZUTF_WINDOWS874 = 8,
  ZUTF_WINDOWS1250 = 9,
  ZUTF_WINDOWS1251 = 10,
  ZUTF_WINDOWS1253 = 11,
  ZUTF_WINDOWS1254 = 12,
  ZUTF_WINDOWS1255 = 13,
  ZUTF_WINDOWS1256 = 14,
  ZUTF_WINDOWS1257 = 15,
  ZUTF_WINDOWS1258 = 16,
  ZUTF_ISO8859_2 = 17,
  ZUTF_ISO8859_3 = 18,
  ZUTF_ISO8859_4 = 19,
  ZUTF_ISO8859_5 = 20,
  ZUTF_ISO8859_6 = 21,
  ZUTF_ISO8859_7 = 22,
  ZUTF_ISO8859_8 = 23,
  ZUTF_ISO8859_10 = 24,
  ZUTF_ISO8859_13 = 25,
  ZUTF_ISO8859_14 = 26,
  ZUTF_ISO8859_15 = 27,
  ZUTF_ISO8859_16 = 28,
  ZUTF_IBM866 = 29,
  ZUTF_KOI8_R = 30,
  ZUTF_KOI8_U = 31,
  ZUTF_MACINTOSH = 32,
  ZUTF_X_MAC_CYRILLIC = 33,
  ZUTF_X_USER_DEFINED = 34,
  ZUTF_ISO8859_9 = 35,
  ZUTF_CP437 = 36,
  ZUTF_CP850 = 37,
  ZUTF_ISO2022_JP = 100,
  ZUTF_UTF7 = 101,
  ZUTF_UTF7_IMAP = 102,
  ZUTF_CESU8 = 103,
  ZUTF_WTF8 = 104,
  ZUTF_SHIFT_JIS = 105,
  ZUTF_EUC_JP = 106,
  ZUTF_GBK = 107,
  ZUTF_GB18030 = 108,
  ZUTF_BIG5 = 109,
  ZUTF_EUC_KR = 110,
  ZUTF_ISO8859_11 = 111,
  ZUTF_TIS620 = 112,
  ZUTF_KOI8_T = 113,
  ZUTF_KOI8_RU = 114,
  ZUTF_CP720 = 115,
  ZUTF_CP737 = 116,
  ZUTF_CP775 = 117,
  ZUTF_CP808 = 118,
  ZUTF_CP852 = 119,
  ZUTF_CP855 = 120,
  ZUTF_CP856 = 121,
  ZUTF_CP857 = 122,
  ZUTF_CP858 = 123,
  ZUTF_CP860 = 124,
  ZUTF_CP861 = 125,
  ZUTF_CP862 = 126,
  ZUTF_CP863 = 127,
  ZUTF_CP864 = 128,
  ZUTF_CP865 = 129,
  ZUTF_CP869 = 130,
  ZUTF_CP922 = 131,
  ZUTF_CP1046 = 132,
  ZUTF_CP1124 = 133,
  ZUTF_CP1125 = 134,
  ZUTF_CP1129 = 135,
  ZUTF_CP1133 = 136,
  ZUTF_CP1161 = 137,
  ZUTF_CP1162 = 138,
  ZUTF_CP1163 = 139,
  ZUTF_MAC_CENTEURO = 140,
  ZUTF_MAC_CROATIAN = 141,
  ZUTF_MAC_GREEK = 142,
  ZUTF_MAC_ICELAND = 143,
  ZUTF_MAC_ROMANIA = 144,
  ZUTF_MAC_THAI = 145,
  ZUTF_MAC_TURKISH = 146,
  ZUTF_MAC_UKRAINE = 147,
  ZUTF_PT154 = 148,
  ZUTF_RK1048 = 149,
  ZUTF_ARMSCII8 = 150,
  ZUTF_GEORGIAN_ACADEMY = 151,
  ZUTF_GEORGIAN_PS = 152,
  ZUTF_HP_ROMAN8 = 153,
  ZUTF_ISO646_CN = 154,
  ZUTF_ISO646_JP = 155,
  ZUTF_MIK = 156,
  ZUTF_TCVN = 157,
  ZUTF_VISCII = 158,
  ZUTF_CP037 = 159,
  ZUTF_CP273 = 160,
  ZUTF_CP277 = 161,
  ZUTF_CP278 = 162,
  ZUTF_CP280 = 163,
  ZUTF_CP284 = 164,
  ZUTF_CP285 = 165,
  ZUTF_CP297 = 166,
  ZUTF_CP500 = 167,
  ZUTF_CP871 = 168,
  ZUTF_CP875 = 169,
  ZUTF_CP1026 = 170,
  ZUTF_CP1047 = 171,
  ZUTF_CP1140 = 172,
  ZUTF_CP1141 = 173,
  ZUTF_CP1142 = 174,
  ZUTF_CP1143 = 175,
  ZUTF_CP1144 = 176,
  ZUTF_CP1145 = 177,
  ZUTF_CP1146 = 178,
  ZUTF_CP1147 = 179,
  ZUTF_CP1148 = 180,
  ZUTF_CP1149 = 181,
  ZUTF_UTF16 = 200,
  ZUTF_UTF32 = 201,
  ZUTF_BIG5_HKSCS = 202,
  ZUTF_CP50221 = 203,
  ZUTF_MUTF8 = 204,
  ZUTF_GSM03_38 = 205,
  ZUTF_SHIFT_JIS2004 = 206,
  ZUTF_EUC_JIS2004 = 207,
  ZUTF_EUC_JP_MS = 208,
  ZUTF_IBM932 = 209,
  ZUTF_IBM943 = 210,
  ZUTF_EUC_TW = 211,
  ZUTF_JOHAB = 212,
  ZUTF_ISO2022_JP1 = 213,
  ZUTF_ISO2022_JP2 = 214,
  ZUTF_ISO2022_JP3 = 215,
  ZUTF_ISO2022_JP2004 = 216,
  ZUTF_ISO2022_JP_EXT = 217,
  ZUTF_ISO2022_KR = 218,
  ZUTF_ISO2022_CN = 219,
  ZUTF_ISO2022_CN_EXT = 220,
  ZUTF_HZ_GB2312 = 221,
  ZUTF_ISO6937 = 222,
  ZUTF_ISO6937_2 = 223,
  ZUTF_T_61 = 224,
  ZUTF_ANSI_X3_110 = 225,
  ZUTF_CP930 = 226,
  ZUTF_CP933 = 227,
  ZUTF_CP935 = 228,
  ZUTF_CP937 = 229,
  ZUTF_CP939 = 230,
  ZUTF_CP1364 = 231,
  ZUTF_CP1371 = 232,
  ZUTF_CP1388 = 233,
  ZUTF_CP1390 = 234,
  ZUTF_CP1399 = 235,
  ZUTF_MAZOVIA = 236,
  ZUTF_KAMENICKY = 237,
  ZUTF_CP1006 = 238,
  ZUTF_ASMO_449 = 239,
  ZUTF_BRF = 240,
  ZUTF_CP038 = 241,
  ZUTF_CP256 = 242,
  ZUTF_CP274 = 243,
  ZUTF_CP275 = 244,
  ZUTF_CP281 = 245,
  ZUTF_CP290 = 246,
  ZUTF_CP420 = 247,
  ZUTF_CP423 = 248,
  ZUTF_CP424 = 249,
  ZUTF_CP770 = 250,
  ZUTF_CP771 = 251,
  ZUTF_CP772 = 252,
  ZUTF_CP773 = 253,
  ZUTF_CP774 = 254,
  ZUTF_CP803 = 255,
  ZUTF_CP851 = 256,
  ZUTF_CP866NAV = 257,
  ZUTF_CP868 = 258,
  ZUTF_CP870 = 259,
  ZUTF_CP880 = 260,
  ZUTF_CP891 = 261,
  ZUTF_CP901 = 262,
  ZUTF_CP902 = 263,
  ZUTF_CP903 = 264,
  ZUTF_CP904 = 265,
  ZUTF_CP905 = 266,
  ZUTF_CP918 = 267,
  ZUTF_CP921 = 268,
  ZUTF_CP1004 = 269,
  ZUTF_CP1008 = 270,
  ZUTF_CP1025 = 271,
  ZUTF_CP1097 = 272,
  ZUTF_CP1112 = 273,
  ZUTF_CP1122 = 274,
  ZUTF_CP1123 = 275,
  ZUTF_CP1130 = 276,
  ZUTF_CP1132 = 277,
  ZUTF_CP1137 = 278,
  ZUTF_CP1153 = 279,
  ZUTF_CP1154 = 280,
  ZUTF_CP1155 = 281,
  ZUTF_CP1156 = 282,
  ZUTF_CP1157 = 283,
  ZUTF_CP1158 = 284,
  ZUTF_CP1160 = 285,
  ZUTF_CP1164 = 286,
  ZUTF_CP1166 = 287,
  ZUTF_CP1167 = 288,
  ZUTF_CP4517 = 289,
  ZUTF_CP4899 = 290,
  ZUTF_CP4909 = 291,
  ZUTF_CP4971 = 292,
  ZUTF_CP5347 = 293,
  ZUTF_CP9030 = 294,
  ZUTF_CP9066 = 295,
  ZUTF_CP9448 = 296,
  ZUTF_CP10007 = 297,
  ZUTF_CP12712 = 298,
  ZUTF_CP16804 = 299,
  ZUTF_CSN_369103 = 300,
  ZUTF_CWI = 301,
  ZUTF_DEC_MCS = 302,
  ZUTF_EBCDIC_AT_DE = 303,
  ZUTF_EBCDIC_AT_DE_A = 304,
  ZUTF_EBCDIC_CA_FR = 305,
  ZUTF_EBCDIC_DK_NO = 306,
  ZUTF_EBCDIC_DK_NO_A = 307,
  ZUTF_EBCDIC_ES = 308,
  ZUTF_EBCDIC_ES_A = 309,
  ZUTF_EBCDIC_ES_S = 310,
  ZUTF_EBCDIC_FI_SE = 311,
  ZUTF_EBCDIC_FI_SE_A = 312,
  ZUTF_EBCDIC_FR = 313,
  ZUTF_EBCDIC_IS_FRISS = 314,
  ZUTF_EBCDIC_IT = 315,
  ZUTF_EBCDIC_PT = 316,
  ZUTF_EBCDIC_UK = 317,
  ZUTF_EBCDIC_US = 318,
  ZUTF_ECMA_CYRILLIC = 319,
  ZUTF_GOST_19768_74 = 320,
  ZUTF_GREEK_CCITT = 321,
  ZUTF_GREEK7 = 322,
  ZUTF_GREEK7_OLD = 323,
  ZUTF_HP_GREEK8 = 324,
  ZUTF_HP_ROMAN9 = 325,
  ZUTF_HP_THAI8 = 326,
  ZUTF_HP_TURKISH8 = 327,
  ZUTF_IEC_P27_1 = 328,
  ZUTF_INIS = 329,
  ZUTF_INIS8 = 330,
  ZUTF_INIS_CYRILLIC = 331,
  ZUTF_ISIRI3342 = 332,
  ZUTF_ISO_2033 = 333,
  ZUTF_ISO_5427 = 334,
  ZUTF_ISO_5427_EXT = 335,
  ZUTF_ISO_5428 = 336,
  ZUTF_ISO_10367_BOX = 337,
  ZUTF_ISO_11548_1 = 338,
  ZUTF_ISO8859_9E = 339,
  ZUTF_ISO_IR197 = 340,
  ZUTF_ISO_IR209 = 341,
  ZUTF_ISO646_CA = 342,
  ZUTF_ISO646_CA2 = 343,
  ZUTF_ISO646_CU = 344,
  ZUTF_ISO646_DE = 345,
  ZUTF_ISO646_DK = 346,
  ZUTF_ISO646_ES = 347,
  ZUTF_ISO646_ES2 = 348,
  ZUTF_ISO646_FI = 349,
  ZUTF_ISO646_FR = 350,
  ZUTF_ISO646_FR1 = 351,
  ZUTF_ISO646_GB = 352,
  ZUTF_ISO646_HU = 353,
  ZUTF_ISO646_IT = 354,
  ZUTF_ISO646_JP_OCR_B = 355,
  ZUTF_ISO646_KR = 356,
  ZUTF_ISO646_NO = 357,
  ZUTF_ISO646_NO2 = 358,
  ZUTF_ISO646_PT = 359,
  ZUTF_ISO646_PT2 = 360,
  ZUTF_ISO646_SE2 = 361,
  ZUTF_ISO646_YU = 362,
  ZUTF_LATIN_GREEK = 363,
  ZUTF_LATIN_GREEK1 = 364,
  ZUTF_MAC_IS = 365,
  ZUTF_MAC_SAMI = 366,
  ZUTF_MAC_UK = 367,
  ZUTF_NATS_DANO = 368,
  ZUTF_NATS_SEFI = 369,
  ZUTF_WIN_SAMI2 = 370,
  ZUTF_CP20932 = 371,
  ZUTF_CP50220 = 372,
  ZUTF_CP037_SWAPLFNL = 799,
  ZUTF_CP273_SWAPLFNL = 800,
  ZUTF_CP277_SWAPLFNL = 801,
  ZUTF_CP278_SWAPLFNL = 802,
  ZUTF_CP280_SWAPLFNL = 803,
  ZUTF_CP284_SWAPLFNL = 804,
  ZUTF_CP285_SWAPLFNL = 805,
  ZUTF_CP297_SWAPLFNL = 806,
  ZUTF_CP500_SWAPLFNL = 807,
  ZUTF_CP871_SWAPLFNL = 808,
  ZUTF_CP875_SWAPLFNL = 809,
  ZUTF_CP1026_SWAPLFNL = 810,
  ZUTF_CP1047_SWAPLFNL = 811,
  ZUTF_CP1140_SWAPLFNL = 812,
  ZUTF_CP1141_SWAPLFNL = 813,
  ZUTF_CP1142_SWAPLFNL = 814,
  ZUTF_CP1143_SWAPLFNL = 815,
  ZUTF_CP1144_SWAPLFNL = 816,
  ZUTF_CP1145_SWAPLFNL = 817,
  ZUTF_CP1146_SWAPLFNL = 818,
  ZUTF_CP1147_SWAPLFNL = 819,
  ZUTF_CP1148_SWAPLFNL = 820,
  ZUTF_CP1149_SWAPLFNL = 821,
  ZUTF_CP930_SWAPLFNL = 866,
  ZUTF_CP933_SWAPLFNL = 867,
  ZUTF_CP935_SWAPLFNL = 868,
  ZUTF_CP937_SWAPLFNL = 869,
  ZUTF_CP939_SWAPLFNL = 870,
  ZUTF_CP1364_SWAPLFNL = 871,
  ZUTF_CP1371_SWAPLFNL = 872,
  ZUTF_CP1388_SWAPLFNL = 873,
  ZUTF_CP1390_SWAPLFNL = 874,
  ZUTF_CP1399_SWAPLFNL = 875,
  ZUTF_CP038_SWAPLFNL = 881,
  ZUTF_CP256_SWAPLFNL = 882,
  ZUTF_CP274_SWAPLFNL = 883,
  ZUTF_CP275_SWAPLFNL = 884,
  ZUTF_CP281_SWAPLFNL = 885,
  ZUTF_CP290_SWAPLFNL = 886,
  ZUTF_CP420_SWAPLFNL = 887,
  ZUTF_CP423_SWAPLFNL = 888,
  ZUTF_CP424_SWAPLFNL = 889,
  ZUTF_CP803_SWAPLFNL = 895,
  ZUTF_CP870_SWAPLFNL = 899,
  ZUTF_CP880_SWAPLFNL = 900,
  ZUTF_CP905_SWAPLFNL = 906,
  ZUTF_CP918_SWAPLFNL = 907,
  ZUTF_CP1025_SWAPLFNL = 911,
  ZUTF_CP1097_SWAPLFNL = 912,
  ZUTF_CP1112_SWAPLFNL = 913,
  ZUTF_CP1122_SWAPLFNL = 914,
  ZUTF_CP1123_SWAPLFNL = 915,
  ZUTF_CP1130_SWAPLFNL = 916,
  ZUTF_CP1132_SWAPLFNL = 917,
  ZUTF_CP1137_SWAPLFNL = 918,
  ZUTF_CP1153_SWAPLFNL = 919,
  ZUTF_CP1154_SWAPLFNL = 920,
  ZUTF_CP1155_SWAPLFNL = 921,
  ZUTF_CP1156_SWAPLFNL = 922,
  ZUTF_CP1157_SWAPLFNL = 923,
  ZUTF_CP1158_SWAPLFNL = 924,
  ZUTF_CP1160_SWAPLFNL = 925,
  ZUTF_CP1164_SWAPLFNL = 926,
  ZUTF_CP1166_SWAPLFNL = 927,
  ZUTF_CP4517_SWAPLFNL = 929,
  ZUTF_CP4899_SWAPLFNL = 930,
  ZUTF_CP4971_SWAPLFNL = 932,
  ZUTF_CP9030_SWAPLFNL = 934,
  ZUTF_CP12712_SWAPLFNL = 938,
  ZUTF_CP16804_SWAPLFNL = 939,
  ZUTF_EBCDIC_AT_DE_SWAPLFNL = 943,
  ZUTF_EBCDIC_AT_DE_A_SWAPLFNL = 944,
  ZUTF_EBCDIC_CA_FR_SWAPLFNL = 945,
  ZUTF_EBCDIC_DK_NO_SWAPLFNL = 946,
  ZUTF_EBCDIC_DK_NO_A_SWAPLFNL = 947,
  ZUTF_EBCDIC_ES_SWAPLFNL = 948,
  ZUTF_EBCDIC_ES_A_SWAPLFNL = 949,
  ZUTF_EBCDIC_ES_S_SWAPLFNL = 950,
  ZUTF_EBCDIC_FI_SE_SWAPLFNL = 951,
  ZUTF_EBCDIC_FI_SE_A_SWAPLFNL = 952,
  ZUTF_EBCDIC_FR_SWAPLFNL = 953,
  ZUTF_EBCDIC_IS_FRISS_SWAPLFNL = 954,
  ZUTF_EBCDIC_IT_SWAPLFNL = 955,
  ZUTF_EBCDIC_PT_SWAPLFNL = 956,
  ZUTF_EBCDIC_UK_SWAPLFNL = 957,
  ZUTF_EBCDIC_US_SWAPLFNL = 958,
  /* Generated to here. */
};

/* Statuses. */
enum {
  ZUTF_OK = 0,          /* the input is used up */
  ZUTF_INCOMPLETE = 1,  /* what is left is the start of a valid character */
  ZUTF_OUTPUT_FULL = 2, /* the next character is valid and does not fit whole */

  /* The next character is bad. */
  ZUTF_STRAY_CONTINUATION = 3,
  ZUTF_MISSING_CONTINUATION = 4,
  ZUTF_OVERLONG = 5,
  ZUTF_SURROGATE = 6,
  ZUTF_OUT_OF_RANGE = 7,
  ZUTF_UNMAPPABLE = 8, /* well-formed, but the target cannot hold it */

  /* The call did nothing. */
  ZUTF_BAD_ARGUMENT = -1, /* an unknown encoding or flag, or a null pointer with a length */
  ZUTF_OVERLAP = -2,      /* src and dst overlap */
  ZUTF_BAD_BACKEND = -3   /* the backend asked for is unknown, or this CPU cannot run it */
};

/* Flags; 0 is strict. */
enum {
  ZUTF_REPLACE = 1,      /* write U+FFFD ('?' if the target lacks it) for each maximal ill-formed subpart */
  ZUTF_STREAM = 2,       /* more input follows: a cut-off tail is ZUTF_INCOMPLETE in every mode */
  ZUTF_SKIP = 4,         /* leave bad text out; wins over ZUTF_REPLACE */
  ZUTF_STRIP_BOM = 8,    /* drop a U+FEFF at the start of src; implied unless the target is Unicode */
  ZUTF_ADD_BOM = 16,     /* start dst with exactly one U+FEFF; only for Unicode targets */
  ZUTF_ASSUME_VALID = 32, /* lengths and counts only: skip validation. Safe, but meaningless, on bad text */
  ZUTF_MIXED = 128,      /* converters only: the text is UTF-8, and each other byte is in the code page `from` */
  ZUTF_ROUND_TRIP = 512  /* converters only: a character that would read back as another is unmappable */
};

typedef struct {
  size_t consumed, produced;
} zutf_counts;

/* Finds an encoding by any of its names, in any letter case, with or without hyphens and underscores.
 * Returns ZUTF_OK or ZUTF_BAD_ARGUMENT. */
int32_t zutf_encoding_of(const char *name, uint32_t *encoding);

/* The canonical name, or null. The string is static. */
const char *zutf_encoding_name(uint32_t encoding);

/* Takes one text piece by piece, and holds all that lasts between pieces: a cut-off character, the
 * BOM, the shifts and the offset. It is yours: it needs no destructor, and a copy is a checkpoint. */
typedef struct {
  uint64_t opaque[16];
} zutf_converter;

/* Starts a text. ZUTF_UTF16 and ZUTF_UTF32 lose their BOM as a source, and get one as a target unless
 * ZUTF_STRIP_BOM is given. Returns ZUTF_OK or ZUTF_BAD_ARGUMENT. */
int32_t zutf_converter_init(zutf_converter *converter, uint32_t from, uint32_t to, uint32_t flags);

/* Converts the next piece. Before the last, a cut-off character counts as consumed, and the status is
 * ZUTF_OK. After ZUTF_OUTPUT_FULL, call again with the rest, even if that is empty. After bad text,
 * either pass it and call again with the rest, or close. */
int32_t zutf_convert(zutf_converter *converter, const void *src, size_t src_bytes, void *dst, size_t dst_bytes,
                     int is_last, zutf_counts *counts);

typedef struct {
  uint64_t offset;     /* from the start of the text */
  uint32_t length;     /* in bytes */
  uint32_t code_point; /* for ZUTF_UNMAPPABLE */
} zutf_fault;

/* Describes the bad text at which the last zutf_convert stopped, and returns its status; or else ZUTF_OK. */
int32_t zutf_converter_fault(const zutf_converter *converter, zutf_fault *fault);

/* Passes that bad text, and writes the UTF-8 `text`, which may be empty, in its place. Unless it
 * returns ZUTF_OK it has done nothing: the text did not fit, or is itself bad or unmappable. */
int32_t zutf_converter_pass(zutf_converter *converter, const char *text, size_t text_bytes, void *dst,
                            size_t dst_bytes, zutf_counts *counts);

/* Makes the output so far a whole text, by writing the shift that ends it, if any. The last piece
 * does this itself. Returns ZUTF_OK or ZUTF_OUTPUT_FULL. */
int32_t zutf_converter_close(zutf_converter *converter, void *dst, size_t dst_bytes, zutf_counts *counts);

/* Converts as much of src as is valid and fits, and writes all that it consumes. Each call starts a
 * text, as far as a BOM is concerned. Returns a status. */
int32_t zutf_transcode(uint32_t from, uint32_t to, const void *src, size_t src_bytes, void *dst,
                       size_t dst_bytes, uint32_t flags, zutf_counts *counts);

/* zutf_transcode on at most `threads` threads, or with 0 on one for each CPU. Status, counts and
 * output are the same. Inputs under 16 MiB use one thread, and one that cannot start only costs time. */
int32_t zutf_transcode_parallel(uint32_t from, uint32_t to, const void *src, size_t src_bytes, void *dst,
                                size_t dst_bytes, uint32_t flags, uint32_t threads, zutf_counts *counts);

/* Reports what zutf_transcode would, given room enough. */
int32_t zutf_transcoded_length(uint32_t from, uint32_t to, const void *src, size_t src_bytes,
                               uint32_t flags, zutf_counts *counts);

/* Room enough for any input of this size in any mode; ZUTF_ADD_BOM takes up to 4 bytes more.
 * Saturates at SIZE_MAX. Returns 0 for an unknown encoding. */
size_t zutf_max_transcoded_length(uint32_t from, uint32_t to, size_t src_bytes);

/* Returns a status; counts->consumed is the length of the valid prefix. */
int32_t zutf_validate(uint32_t encoding, const void *src, size_t src_bytes, zutf_counts *counts);

/* Like zutf_transcoded_length, but counts->produced is a number of code points. */
int32_t zutf_count_code_points(uint32_t encoding, const void *src, size_t src_bytes, uint32_t flags,
                               zutf_counts *counts);

/* What a position counts. */
enum { ZUTF_UNIT_UTF8, ZUTF_UNIT_UTF16, ZUTF_UNIT_UTF32 };

/* Maps `count` ascending positions in UTF-8 or UTF-16 text from one unit to another. `mapped` may be
 * `offsets` itself. A position inside a character maps to its start. The flags are ZUTF_REPLACE and
 * ZUTF_SKIP. Returns a status; counts->produced is the number mapped. ZUTF_BAD_ARGUMENT also means
 * that the next offset decreases or passes the end, or that the text has 2^32 or more `to` units. */
int32_t zutf_map_offsets(uint32_t encoding, const void *src, size_t src_bytes, uint32_t from_unit,
                         uint32_t to_unit, const uint32_t *offsets, uint32_t *mapped, size_t count,
                         uint32_t flags, zutf_counts *counts);

/* Returns 1 if every byte is below 0x80, else 0, or a negative status. */
int32_t zutf_is_ascii(const void *src, size_t src_bytes);

/* Returns 1 and names the Unicode encoding of src, 0 where that would be a guess, or a negative
 * status. A BOM is trusted; without one, the whole of src is valid in the encoding named. */
int32_t zutf_detect(const void *src, size_t src_bytes, uint32_t *encoding, size_t *bom_bytes);

/* The backend in use, or null while ZUTF_BACKEND names one that cannot run. */
const char *zutf_backend(void);

/* The backends that this CPU can run, best first; null past the last. */
const char *zutf_available_backend(size_t index);

/* Switches the whole process to a backend. Returns a status. */
int32_t zutf_set_backend(const char *name);

/* A status in words. The string is static. */
const char *zutf_describe(int32_t status);

#ifdef __cplusplus
}
#endif

#endif
