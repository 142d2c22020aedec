/* ICU's converters, behind the two functions that every peer has. A lenient conversion replaces bad text. */

#include <stdlib.h>
#include <string.h>
#include <unicode/ucnv.h>

/* A side that is UTF-16LE needs no converter. */
typedef struct {
  UConverter *from, *to;
} pair;

static UConverter *open_side(const char *name, int is_lenient, UErrorCode *status) {
  if (strcmp(name, "UTF-16LE") == 0) return NULL;
  UConverter *converter = ucnv_open(name, status);
  if (is_lenient) return converter;
  ucnv_setToUCallBack(converter, UCNV_TO_U_CALLBACK_STOP, NULL, NULL, NULL, status);
  ucnv_setFromUCallBack(converter, UCNV_FROM_U_CALLBACK_STOP, NULL, NULL, NULL, status);
  return converter;
}

void *peer_open(const char *from, const char *to, int is_lenient) {
  UErrorCode status = U_ZERO_ERROR;
  pair opened = {open_side(from, is_lenient, &status), open_side(to, is_lenient, &status)};
  return U_FAILURE(status) ? NULL : memcpy(malloc(sizeof opened), &opened, sizeof opened);
}

size_t peer_run(pair *sides, const char *src, size_t src_bytes, char *dst, size_t dst_bytes) {
  UErrorCode status = U_ZERO_ERROR;
  if (!sides->to) return 2 * ucnv_toUChars(sides->from, (UChar *)dst, dst_bytes / 2, src, src_bytes, &status);
  if (!sides->from) return ucnv_fromUChars(sides->to, dst, dst_bytes, (const UChar *)src, src_bytes / 2, &status);
  char *end = dst;
  ucnv_convertEx(sides->to, sides->from, &end, dst + dst_bytes, &src, src + src_bytes, NULL, NULL, NULL, NULL, 1, 1,
                 &status);
  return end - dst;
}
