/* glibc's iconv, behind the two functions that every peer has. A lenient conversion skips bad text. */

#include <errno.h>
#include <iconv.h>
#include <stdio.h>

void *peer_open(const char *from, const char *to, int is_lenient) {
  char target[80];
  snprintf(target, sizeof target, "%s%s", to, is_lenient ? "//IGNORE" : "");
  iconv_t descriptor = iconv_open(target, from);
  return descriptor == (iconv_t)-1 ? NULL : descriptor;
}

/* Converts a whole text, and returns the bytes written. */
size_t peer_run(void *descriptor, char *src, size_t src_bytes, char *dst, size_t dst_bytes) {
  size_t room = dst_bytes, before;
  /* It reports what it has skipped after each of its internal buffers. */
  do before = src_bytes;
  while (iconv(descriptor, &src, &src_bytes, &dst, &room) == (size_t)-1 && errno == EILSEQ && src_bytes < before);
  iconv(descriptor, NULL, NULL, &dst, &room);
  return dst_bytes - room;
}
