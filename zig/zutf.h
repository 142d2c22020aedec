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

/* Encodings. Latin-1 is ISO-8859-1: byte n is U+00nn. windows-1252 is as in the WHATWG Encoding
 * Standard, where every byte has a character. */
enum { ZUTF_UTF8, ZUTF_UTF16LE, ZUTF_UTF16BE, ZUTF_UTF32LE, ZUTF_UTF32BE, ZUTF_LATIN1, ZUTF_WINDOWS1252 };

/* Code pages, as in the Encoding Standard but for the last three. A byte that one does not define
 * is ZUTF_OUT_OF_RANGE. */
enum {
  ZUTF_WINDOWS874 = 8, ZUTF_WINDOWS1250, ZUTF_WINDOWS1251, ZUTF_WINDOWS1253, ZUTF_WINDOWS1254,
  ZUTF_WINDOWS1255, ZUTF_WINDOWS1256, ZUTF_WINDOWS1257, ZUTF_WINDOWS1258, ZUTF_ISO8859_2,
  ZUTF_ISO8859_3, ZUTF_ISO8859_4, ZUTF_ISO8859_5, ZUTF_ISO8859_6, ZUTF_ISO8859_7, ZUTF_ISO8859_8,
  ZUTF_ISO8859_10, ZUTF_ISO8859_13, ZUTF_ISO8859_14, ZUTF_ISO8859_15, ZUTF_ISO8859_16, ZUTF_IBM866,
  ZUTF_KOI8_R, ZUTF_KOI8_U, ZUTF_MACINTOSH, ZUTF_X_MAC_CYRILLIC, ZUTF_X_USER_DEFINED,
  ZUTF_ISO8859_9, ZUTF_CP437, ZUTF_CP850
};

/* Encodings of several bytes. The first three have state, which no call here can carry, and are
 * ZUTF_BAD_ARGUMENT. A code that one does not define is ZUTF_OUT_OF_RANGE. ZUTF_WTF8 keeps lone
 * surrogates to and from UTF-16. These use one thread. */
enum {
  ZUTF_ISO2022_JP = 100, ZUTF_UTF7, ZUTF_UTF7_IMAP, ZUTF_CESU8, ZUTF_WTF8, ZUTF_SHIFT_JIS, ZUTF_EUC_JP,
  ZUTF_GBK, ZUTF_GB18030, ZUTF_BIG5, ZUTF_EUC_KR,
  /* More code pages. Generated from here by `npm run generate`. */
  ZUTF_ISO8859_11,
  ZUTF_TIS620,
  ZUTF_KOI8_T,
  ZUTF_KOI8_RU,
  ZUTF_CP720,
  ZUTF_CP737,
  ZUTF_CP775,
  ZUTF_CP808,
  ZUTF_CP852,
  ZUTF_CP855,
  ZUTF_CP856,
  ZUTF_CP857,
  ZUTF_CP858,
  ZUTF_CP860,
  ZUTF_CP861,
  ZUTF_CP862,
  ZUTF_CP863,
  ZUTF_CP864,
  ZUTF_CP865,
  ZUTF_CP869,
  ZUTF_CP922,
  ZUTF_CP1046,
  ZUTF_CP1124,
  ZUTF_CP1125,
  ZUTF_CP1129,
  ZUTF_CP1133,
  ZUTF_CP1161,
  ZUTF_CP1162,
  ZUTF_CP1163,
  ZUTF_MAC_CENTEURO,
  ZUTF_MAC_CROATIAN,
  ZUTF_MAC_GREEK,
  ZUTF_MAC_ICELAND,
  ZUTF_MAC_ROMANIA,
  ZUTF_MAC_THAI,
  ZUTF_MAC_TURKISH,
  ZUTF_MAC_UKRAINE,
  ZUTF_PT154,
  ZUTF_RK1048,
  ZUTF_ARMSCII8,
  ZUTF_GEORGIAN_ACADEMY,
  ZUTF_GEORGIAN_PS,
  ZUTF_HP_ROMAN8,
  ZUTF_ISO646_CN,
  ZUTF_ISO646_JP,
  ZUTF_MIK,
  ZUTF_TCVN,
  ZUTF_VISCII,
  ZUTF_CP037,
  ZUTF_CP273,
  ZUTF_CP277,
  ZUTF_CP278,
  ZUTF_CP280,
  ZUTF_CP284,
  ZUTF_CP285,
  ZUTF_CP297,
  ZUTF_CP500,
  ZUTF_CP871,
  ZUTF_CP875,
  ZUTF_CP1026,
  ZUTF_CP1047,
  ZUTF_CP1140,
  ZUTF_CP1141,
  ZUTF_CP1142,
  ZUTF_CP1143,
  ZUTF_CP1144,
  ZUTF_CP1145,
  ZUTF_CP1146,
  ZUTF_CP1147,
  ZUTF_CP1148,
  ZUTF_CP1149,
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
  ZUTF_ASSUME_VALID = 32 /* lengths and counts only: skip validation. Safe, but meaningless, on bad text */
};

typedef struct {
  size_t consumed, produced;
} zutf_counts;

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
