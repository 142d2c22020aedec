/** The one table of names, for the API, the command and `zutf/web`. */

/** For each encoding: its labels in the Encoding Standard, and then other names that iconv or iconv-lite takes. */
export function aliases(): Record<string, [standard: string, others?: string]> {
  const iso = (part: number): string => `iso8859-${part} iso8859${part} iso_8859-${part}`;
  const windows = (page: number): [string, string] => [`cp${page} x-cp${page}`, `win${page}`];
  return {
    "utf-8": ["unicode-1-1-utf-8 unicode11utf8 unicode20utf8 utf8 x-unicode20utf8"],
    "utf-16": ["csunicode unicode"],
    "utf-16le": ["iso-10646-ucs-2 ucs-2 unicodefeff", "ucs-2le unicodelittle"],
    "utf-16be": ["unicodefffe", "ucs-2be unicodebig"],
    "utf-32": [""],
    "utf-32le": ["", "ucs-4le"],
    "utf-32be": ["", "ucs-4be ucs-4"],
    ascii: ["ansi_x3.4-1968 us-ascii", "us iso646-us cp367 ibm367 csascii"],
    latin1: [`iso-8859-1 ${iso(1)} iso_8859-1:1987 cp819 csisolatin1 ibm819 iso-ir-100 l1`, "binary"],
    "iso-8859-2": [`${iso(2)} iso_8859-2:1987 csisolatin2 iso-ir-101 l2 latin2`],
    "iso-8859-3": [`${iso(3)} iso_8859-3:1988 csisolatin3 iso-ir-109 l3 latin3`],
    "iso-8859-4": [`${iso(4)} iso_8859-4:1988 csisolatin4 iso-ir-110 l4 latin4`],
    "iso-8859-5": [`${iso(5)} iso_8859-5:1988 csisolatincyrillic cyrillic iso-ir-144`],
    "iso-8859-6": [
      `${iso(6)} iso_8859-6:1987 arabic asmo-708 csiso88596e csiso88596i csisolatinarabic ecma-114 iso-8859-6-e iso-8859-6-i iso-ir-127`,
    ],
    "iso-8859-7": [`${iso(7)} iso_8859-7:1987 csisolatingreek ecma-118 elot_928 greek greek8 iso-ir-126 sun_eu_greek`],
    "iso-8859-8": [
      `${iso(8)} iso_8859-8:1988 csiso88598e csisolatinhebrew hebrew iso-8859-8-e iso-ir-138 visual csiso88598i iso-8859-8-i logical`,
    ],
    "iso-8859-9": [`${iso(9)} iso_8859-9:1989 csisolatin5 iso-ir-148 l5 latin5`],
    "iso-8859-10": ["iso8859-10 iso885910 csisolatin6 iso-ir-157 l6 latin6"],
    "iso-8859-13": ["iso8859-13 iso885913", "l7 latin7"],
    "iso-8859-14": ["iso8859-14 iso885914", "l8 latin8"],
    "iso-8859-15": [`${iso(15)} csisolatin9 l9`, "latin9"],
    "iso-8859-16": ["", "l10 latin10"],
    "windows-874": ["dos-874 iso-8859-11 iso8859-11 iso885911 tis-620", "cp874 win874"],
    "windows-1250": windows(1250),
    "windows-1251": windows(1251),
    "windows-1252": ["cp1252 x-cp1252", "win1252 ms-ansi"],
    "windows-1253": windows(1253),
    "windows-1254": windows(1254),
    "windows-1255": windows(1255),
    "windows-1256": windows(1256),
    "windows-1257": windows(1257),
    "windows-1258": windows(1258),
    cp437: ["", "ibm437 437"],
    cp850: ["", "ibm850 850"],
    ibm866: ["866 cp866 csibm866"],
    "koi8-r": ["cskoi8r koi koi8 koi8_r"],
    "koi8-u": ["koi8-ru"],
    macintosh: ["csmacintosh mac x-mac-roman", "macroman"],
    "x-mac-cyrillic": ["x-mac-ukrainian", "mac-cyrillic mac-ukrainian"],
    "x-user-defined": [""],
  };
}

/** Names differ in nothing that this removes. */
export function nameKey(name: string): string {
  return name.replace(/[-_]/g, "").replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/** Legacy encodings with more than one byte for a character, which zutf does not have. */
export function isMultiByte(name: string): boolean {
  return /^(x|cs)?(s(hift)?jis|mskanji|euc|uhc|johab|gb|hz|big5|ksc|iso2022|windows31j|(cp|ms|windows)(93[26]|949|950))/.test(
    nameKey(name),
  );
}
