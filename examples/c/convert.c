/* Converts standard input in constant memory: from UTF-8 to UTF-16LE, or between two encodings that you name.
 *
 *   cc examples/c/convert.c -Izig-out/include -Lzig-out/lib -lzutf -Wl,-rpath,"$PWD/zig-out/lib"
 *   ./a.out iso-2022-jp utf-8 < mail.txt */

#include <stdio.h>
#include <zutf.h>

int main(int count, char **names) {
  uint32_t from = ZUTF_UTF8, to = ZUTF_UTF16LE;
  if (count == 3 && (zutf_encoding_of(names[1], &from) != ZUTF_OK || zutf_encoding_of(names[2], &to) != ZUTF_OK)) {
    fprintf(stderr, "unknown encoding\n");
    return 2;
  }
  zutf_converter converter;
  zutf_converter_init(&converter, from, to, 0);
  static char src[4096], dst[4096];
  for (size_t got = 1; got > 0;) {
    got = fread(src, 1, sizeof src, stdin);
    int32_t status = ZUTF_OUTPUT_FULL;
    for (size_t at = 0; status == ZUTF_OUTPUT_FULL;) {
      zutf_counts counts;
      status = zutf_convert(&converter, src + at, got - at, dst, sizeof dst, got == 0, &counts);
      if (fwrite(dst, 1, counts.produced, stdout) != counts.produced) return 2;
      at += counts.consumed;
    }
    if (status != ZUTF_OK) {
      zutf_fault fault;
      zutf_converter_fault(&converter, &fault);
      fprintf(stderr, "at byte %llu: %s\n", (unsigned long long)fault.offset, zutf_describe(status));
      return 1;
    }
  }
  return ferror(stdin) ? 2 : 0;
}
