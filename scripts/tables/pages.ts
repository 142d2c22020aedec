/** The single-byte encodings. To add one, append it here and run `npm run generate`. */

export interface PageEntry {
  name: string;
  /** Whose table it is: the Encoding Standard's, iconv-lite's, or that of glibc's iconv. */
  source: "standard" | "iconv-lite" | "glibc";
  /** Names beyond those in `src/core/names.ts` and those that iconv-lite has. */
  aliases?: string;
  /** Whether glibc writes some characters as a letter and marks. */
  hasSpellings?: boolean;
}

function from(source: PageEntry["source"], prefix: string, names: string): PageEntry[] {
  return names.split(" ").map((name) => ({ name: prefix + name, source }));
}

/** A page's place here is its number in the C ABI, so add to the end only. */
export const PAGES: PageEntry[] = [
  ...from("standard", "windows-", "1252 874 1250 1251 1253 1254"),
  { name: "windows-1255", source: "standard", hasSpellings: true },
  ...from("standard", "windows-", "1256 1257"),
  { name: "windows-1258", source: "standard", hasSpellings: true },
  ...from("standard", "iso-8859-", "2 3 4 5 6 7 8 10 13 14 15 16"),
  ...from("standard", "", "ibm866 koi8-r koi8-u macintosh x-mac-cyrillic x-user-defined"),
  ...from("iconv-lite", "", "iso-8859-9 cp437 cp850 iso-8859-11 tis-620 koi8-t"),
  { name: "koi8-ru", source: "glibc" },
  ...from("iconv-lite", "cp", "720 737 775 808 852 855 856 857 858 860 861 862 863 864 865 869 922"),
  ...from("iconv-lite", "cp", "1046 1124 1125 1129 1133 1161 1162 1163"),
  { name: "mac-centeuro", source: "iconv-lite", aliases: "mac-latin2 mac-centraleurope x-mac-ce" },
  ...from("iconv-lite", "mac-", "croatian greek iceland romania thai turkish ukraine"),
  { name: "pt154", source: "iconv-lite", aliases: "ptcp154" },
  { name: "rk1048", source: "iconv-lite", aliases: "kz-1048" },
  ...from("iconv-lite", "", "armscii-8 georgian-academy georgian-ps hp-roman8 iso646-cn iso646-jp mik tcvn viscii"),
  { name: "cp037", source: "glibc", aliases: "cp37 ibm37 ebcdic-cp-us ebcdic-cp-ca" },
  ...from("glibc", "cp", "273 277 278 280 284 285 297 500 871 875 1026 1047"),
  ...from("glibc", "cp", "1140 1141 1142 1143 1144 1145 1146 1147 1148 1149"),
];

/** The C ABI numbered the pages up to this one before the encodings that are not single-byte. */
export const LAST_EARLY_PAGE = "cp850";
export const NOT_PAGES = "iso-2022-jp utf-7 utf-7-imap cesu-8 wtf-8 shift_jis euc-jp gbk gb18030 big5 euc-kr".split(
  " ",
);
