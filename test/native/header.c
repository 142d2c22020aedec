/* Reaches every constant and function of zutf.h, so that the header cannot drift from the library. */

#include <stdio.h>
#include <string.h>
#include <zutf.h>

static int wrong;
static char dst[16];
static zutf_counts counts;

#define CHECK(condition) ((condition) ? (void)0 : (void)(wrong++, printf("line %d\n", __LINE__)))
#define CONVERT(from, to, text, flags) zutf_transcode(from, to, text, sizeof text - 1, dst, sizeof dst, flags, &counts)
#define GIVES(from, to, text, flags, output) \
  CHECK(CONVERT(from, to, text, flags) == ZUTF_OK && counts.produced == sizeof output - 1 && !memcmp(dst, output, counts.produced))

int main(void) {
  if (!zutf_backend()) return printf("no backend: %s\n", zutf_describe(CONVERT(ZUTF_UTF8, ZUTF_UTF8, "k", 0))) < 0;

  GIVES(ZUTF_WINDOWS1252, ZUTF_UTF16LE, "\x80", 0, "\xAC\x20");
  GIVES(ZUTF_WINDOWS874, ZUTF_UTF16BE, "\xA1", 0, "\x0E\x01");
  GIVES(ZUTF_WINDOWS1251, ZUTF_KOI8_R, "\xE0", 0, "\xC1");
  GIVES(ZUTF_ISO8859_15, ZUTF_MACINTOSH, "\xA4", 0, "\xDB");
  GIVES(ZUTF_ISO8859_9, ZUTF_CP850, "\xFD", 0, "\xD5");
  CHECK(CONVERT(ZUTF_ISO8859_3, ZUTF_UTF8, "\xA5", 0) == ZUTF_OUT_OF_RANGE);
  GIVES(ZUTF_SHIFT_JIS, ZUTF_EUC_JP, "\x82\xA0", 0, "\xA4\xA2");
  GIVES(ZUTF_EUC_KR, ZUTF_UTF16BE, "\x81\x41", 0, "\xAC\x02");
  GIVES(ZUTF_CP1149, ZUTF_CP852, "\xC1", 0, "A");
  CHECK(CONVERT(ZUTF_UTF8, ZUTF_UTF7_IMAP, "k", 0) == ZUTF_BAD_ARGUMENT);
  CHECK(CONVERT(ZUTF_CP1149 + 1, ZUTF_UTF8, "k", 0) == ZUTF_BAD_ARGUMENT);
  CHECK(CONVERT(ZUTF_CP850 + 1, ZUTF_UTF8, "k", 0) == ZUTF_BAD_ARGUMENT);
  GIVES(ZUTF_LATIN1, ZUTF_UTF16BE, "\x80", ZUTF_ADD_BOM, "\xFE\xFF\0\x80");
  GIVES(ZUTF_UTF32LE, ZUTF_UTF32BE, "\xFF\xFE\0\0k\0\0\0", ZUTF_STRIP_BOM, "\0\0\0k");
  /* This page has U+FEFF. Its kernel runs only once its table is unpacked. */
  for (int turn = 0; turn < 2; turn++) {
    GIVES(ZUTF_UTF8, ZUTF_MAC_THAI, "\xEF\xBB\xBFk", 0, "k");
    CHECK(zutf_transcoded_length(ZUTF_UTF8, ZUTF_MAC_THAI, "\xEF\xBB\xBFk", 4, 0, &counts) == ZUTF_OK && counts.produced == 1);
  }
  GIVES(ZUTF_UTF8, ZUTF_UTF8, "\xFF", ZUTF_REPLACE, "\xEF\xBF\xBD");
  GIVES(ZUTF_UTF8, ZUTF_UTF8, "\xFFk", ZUTF_SKIP, "k");

  CHECK(CONVERT(ZUTF_UTF8, ZUTF_UTF8, "\xE2", ZUTF_REPLACE | ZUTF_STREAM) == ZUTF_INCOMPLETE);
  CHECK(CONVERT(ZUTF_UTF8, ZUTF_UTF32LE, "kkkkk", 0) == ZUTF_OUTPUT_FULL);
  CHECK(CONVERT(ZUTF_UTF8, ZUTF_UTF8, "\x80", 0) == ZUTF_STRAY_CONTINUATION);
  CHECK(CONVERT(ZUTF_UTF8, ZUTF_UTF8, "\xE2k", 0) == ZUTF_MISSING_CONTINUATION);
  CHECK(CONVERT(ZUTF_UTF8, ZUTF_UTF8, "\xC0", 0) == ZUTF_OVERLONG);
  CHECK(CONVERT(ZUTF_UTF8, ZUTF_UTF8, "\xED\xA0", 0) == ZUTF_SURROGATE);
  CHECK(CONVERT(ZUTF_UTF8, ZUTF_UTF8, "\xF5", 0) == ZUTF_OUT_OF_RANGE);
  CHECK(CONVERT(ZUTF_UTF8, ZUTF_LATIN1, "\xC5\x81", 0) == ZUTF_UNMAPPABLE);
  CHECK(CONVERT(99, ZUTF_UTF8, "k", 0) == ZUTF_BAD_ARGUMENT);
  CHECK(zutf_transcode(ZUTF_UTF8, ZUTF_UTF8, dst, 4, dst + 2, 4, 0, NULL) == ZUTF_OVERLAP);
  CHECK(zutf_set_backend("fastest") == ZUTF_BAD_BACKEND && zutf_available_backend(0));

  CHECK(zutf_transcode_parallel(ZUTF_UTF8, ZUTF_UTF16BE, "k\xFF", 2, dst, 4, 0, 0, &counts) == ZUTF_OUT_OF_RANGE && counts.produced == 2);

  uint32_t encoding;
  size_t bom_bytes;
  CHECK(zutf_transcoded_length(ZUTF_UTF8, ZUTF_UTF16LE, "k\xC3\xB1", 3, ZUTF_ASSUME_VALID, &counts) == ZUTF_OK && counts.produced == 4);
  CHECK(zutf_max_transcoded_length(ZUTF_UTF16LE, ZUTF_UTF8, 3) == 6);
  CHECK(zutf_validate(ZUTF_UTF16BE, "\0k\xDC\0", 4, &counts) == ZUTF_SURROGATE && counts.consumed == 2);
  CHECK(zutf_count_code_points(ZUTF_UTF8, "k\xC3\xB1", 3, 0, &counts) == ZUTF_OK && counts.produced == 2);
  uint32_t at[] = {2, 6, 7};
  const char *text = "\xC3\xA9\xF0\x9F\xA6\x8Ak";
  CHECK(zutf_map_offsets(ZUTF_UTF8, text, 7, ZUTF_UNIT_UTF8, ZUTF_UNIT_UTF16, at, at, 3, 0, &counts) == ZUTF_OK && at[0] == 1 && at[1] == 3 && at[2] == 4);
  CHECK(zutf_map_offsets(ZUTF_UTF8, text, 7, ZUTF_UNIT_UTF32, ZUTF_UNIT_UTF8, at, at, 3, 0, &counts) == ZUTF_BAD_ARGUMENT && counts.produced == 2 && at[1] == 7);
  CHECK(zutf_map_offsets(ZUTF_LATIN1, text, 7, ZUTF_UNIT_UTF8, ZUTF_UNIT_UTF8, NULL, NULL, 0, 0, NULL) == ZUTF_BAD_ARGUMENT);
  CHECK(zutf_is_ascii("k", 1) == 1);
  CHECK(zutf_detect("\xFE\xFF", 2, &encoding, &bom_bytes) == 1 && encoding == ZUTF_UTF16BE && bom_bytes == 2);

  CHECK(zutf_encoding_of("Shift-JIS", &encoding) == ZUTF_OK && encoding == ZUTF_SHIFT_JIS);
  CHECK(zutf_encoding_of("IBM037", &encoding) == ZUTF_OK && !strcmp(zutf_encoding_name(encoding), "cp037"));
  CHECK(zutf_encoding_of("iconv-cp936", &encoding) == ZUTF_BAD_ARGUMENT && zutf_encoding_of("", NULL) == ZUTF_BAD_ARGUMENT);
  CHECK(!zutf_encoding_name(99) && !zutf_encoding_name(512) && !zutf_encoding_name(0xFFFFFFFF));

#define PIECE(text, is_last) zutf_convert(&converter, text, sizeof text - 1, dst, sizeof dst, is_last, &counts)
#define WROTE(output) (counts.produced == sizeof output - 1 && !memcmp(dst, output, counts.produced))
  zutf_converter converter, checkpoint;
  zutf_fault fault;
  CHECK(zutf_converter_init(&converter, ZUTF_UTF8, ZUTF_ISO2022_JP, 0) == ZUTF_OK);
  CHECK(PIECE("\xE3\x81\x82\xE2\x98", 0) == ZUTF_OK && counts.consumed == 5 && WROTE("\x1B$B$\""));
  CHECK(zutf_converter_fault(&converter, NULL) == ZUTF_OK && zutf_converter_pass(&converter, "", 0, dst, 9, NULL) == ZUTF_BAD_ARGUMENT);
  CHECK(PIECE("\x83k", 1) == ZUTF_UNMAPPABLE && counts.consumed == 0);
  CHECK(zutf_converter_fault(&converter, &fault) == ZUTF_UNMAPPABLE && fault.offset == 3 && fault.length == 3 && fault.code_point == 0x2603);
  checkpoint = converter;
  CHECK(zutf_converter_close(&checkpoint, dst, sizeof dst, &counts) == ZUTF_OK && WROTE("\x1B(B"));
  CHECK(zutf_converter_pass(&converter, "\xE2\x98\x83", 3, dst, sizeof dst, &counts) == ZUTF_UNMAPPABLE);
  CHECK(zutf_converter_pass(&converter, "\xE3\x80\x93", 3, dst, 1, &counts) == ZUTF_OUTPUT_FULL);
  CHECK(zutf_converter_pass(&converter, "\xE3\x80\x93", 3, dst, sizeof dst, &counts) == ZUTF_OK && WROTE("\"."));
  CHECK(PIECE("\x83k", 1) == ZUTF_OK && counts.consumed == 2 && WROTE("\x1B(Bk"));
  CHECK(zutf_converter_init(&converter, ZUTF_UTF16, ZUTF_UTF32, 0) == ZUTF_OK && PIECE("\xFE", 0) == ZUTF_OK);
  CHECK(PIECE("\xFF\0k", 1) == ZUTF_OK && WROTE("\xFF\xFE\0\0k\0\0\0"));
  CHECK(zutf_converter_init(&converter, ZUTF_WINDOWS1252, ZUTF_UTF8, ZUTF_MIXED) == ZUTF_OK);
  CHECK(PIECE("\xC3\xA4\xE4", 1) == ZUTF_OK && WROTE("\xC3\xA4\xC3\xA4"));
  CHECK(zutf_converter_init(&converter, ZUTF_GBK, ZUTF_UTF8, ZUTF_MIXED) == ZUTF_BAD_ARGUMENT);
  CHECK(zutf_converter_init(NULL, ZUTF_ASCII, ZUTF_UTF8, 0) == ZUTF_BAD_ARGUMENT);
  printf("%s: %d wrong\n", zutf_backend(), wrong);
  return wrong;
}
