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
 * ZUTF_OUT_OF_RANGE. Only a converter takes ZUTF_ASCII, ZUTF_UTF16 and ZUTF_UTF32, whose byte order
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
  ZUTF_STRIP_BOM = 8,    /* drop a U+FEFF at the start of src */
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

/* Converts as much of src as is valid and fits. Returns a status. */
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
