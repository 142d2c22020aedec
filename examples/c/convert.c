/* Converts standard input from UTF-8 to UTF-16LE in constant memory.
 *
 *   cc examples/c/convert.c -Izig-out/include -Lzig-out/lib -lzutf -Wl,-rpath,"$PWD/zig-out/lib" */

#include <stdio.h>
#include <string.h>
#include <zutf.h>

int main(void) {
  static char src[4096], dst[2 * sizeof src];
  size_t held = 0, offset = 0;
  for (;;) {
    size_t got = fread(src + held, 1, sizeof src - held, stdin);
    zutf_counts counts;
    int32_t status = zutf_transcode(ZUTF_UTF8, ZUTF_UTF16LE, src, held + got, dst, sizeof dst, 0, &counts);
    if (fwrite(dst, 1, counts.produced, stdout) != counts.produced) return 2;
    offset += counts.consumed;
    if (status != ZUTF_OK && (status != ZUTF_INCOMPLETE || got == 0)) {
      fprintf(stderr, "at byte %zu: %s\n", offset, zutf_describe(status));
      return 1;
    }
    if (got == 0) return ferror(stdin) ? 2 : 0;
    /* A character that the chunk cut off goes in front of the next one. */
    held = held + got - counts.consumed;
    memmove(src, src + counts.consumed, held);
  }
}
