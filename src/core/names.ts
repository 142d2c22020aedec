/** The one table of names, for the API, the command and `zutf/web`. */

import { ENCODINGS } from "./abi.ts";

/** For each encoding: its labels in the Encoding Standard, and then other names that iconv or iconv-lite takes. */
export function aliases(): Record<string, [standard: string, others?: string]> {
  const iso = (part: number): string => `iso8859-${part} iso8859${part} iso_8859-${part}`;
  const windows = (page: number): [string, string] => [`cp${page} x-cp${page}`, `win${page}`];
  return {
    ...Object.fromEntries(ENCODINGS.map((name) => [name, [""]])),
    "utf-8": ["unicode-1-1-utf-8 unicode11utf8 unicode20utf8 utf8 x-unicode20utf8", "utf-8-sig cp65001"],
    "utf-16": ["csunicode unicode"],
    "utf-16le": ["iso-10646-ucs-2 ucs-2 unicodefeff", "ucs-2le unicodelittle"],
    "utf-16be": ["unicodefffe", "ucs-2be unicodebig"],
    "utf-32": [""],
    "utf-32le": ["", "ucs-4le"],
    "utf-32be": ["", "ucs-4be ucs-4"],
    ascii: [
      "ansi_x3.4-1968 us-ascii",
      "us iso646-us cp367 ibm367 csascii ansi_x3.4-1986 iso_646.irv:1991 iso646irv iso-ir-6",
    ],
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
    "windows-874": ["dos-874", "cp874 win874"],
    "windows-1250": windows(1250),
    "windows-1251": windows(1251),
    "windows-1252": ["cp1252 x-cp1252", "win1252 ms-ansi"],
    "windows-1253": windows(1253),
    "windows-1254": windows(1254),
    "windows-1255": windows(1255),
    "windows-1256": windows(1256),
    "windows-1257": windows(1257),
    "windows-1258": windows(1258),
    ibm866: ["866 cp866 csibm866"],
    "koi8-r": ["cskoi8r koi koi8 koi8_r", "cp20866"],
    "koi8-u": ["", "cp21866"],
    macintosh: ["csmacintosh mac x-mac-roman", "macroman"],
    "x-mac-cyrillic": ["x-mac-ukrainian", "mac-cyrillic mac-ukrainian"],
    shift_jis: ["csshiftjis ms932 ms_kanji shift-jis sjis windows-31j x-sjis", "cp932 932 windows-932 ms31j"],
    "euc-jp": ["cseucpkdfmtjapanese x-euc-jp", "ujis cp51932"],
    "iso-2022-jp": ["csiso2022jp", "cp50220 cp50221"],
    gbk: [
      "chinese csgb2312 csiso58gb231280 gb2312 gb_2312 gb_2312-80 iso-ir-58 x-gbk",
      "cp936 936 ms936 windows-936 euc-cn",
    ],
    gb18030: ["", "cp54936"],
    big5: ["big5-hkscs cn-big5 csbig5 x-x-big5", "cp950 950 ms950 windows-950"],
    "euc-kr": [
      "cseuckr csksc56011987 iso-ir-149 korean ks_c_5601-1987 ks_c_5601-1989 ksc5601 ksc_5601 windows-949",
      "cp949 949 ms949 uhc",
    ],
    "utf-7": ["", "unicode-1-1-utf-7"],
    "utf-7-imap": ["", "imap-mailbox-name"],
    // Generated from here by `npm run generate`.
    "iso-8859-11": ["", "thai thai8"],
    "tis-620": ["", "isoir166 tis6200 tis62025291 tis62025330"],
    cp775: ["", "cspc775baltic"],
    cp852: ["", "cspcp852"],
    cp862: ["", "cspc862latinhebrew"],
    cp869: ["", "cpgr"],
    "mac-centeuro": ["", "mac-latin2 mac-centraleurope x-mac-ce 10029"],
    "mac-greek": ["", "10006"],
    "mac-iceland": ["", "10079"],
    "mac-turkish": ["", "10081"],
    pt154: ["", "ptcp154"],
    rk1048: ["", "kz-1048 strk10482002"],
    "hp-roman8": ["", "cshproman8 r8 roman8 xroman8 ibm1051"],
    "iso646-cn": ["", "isoir57 gb198880 cn"],
    "iso646-jp": ["", "isoir14 csiso14jisc6220ro jisc62201969ro jp"],
    tcvn: ["", "tcvn5712 tcvn57121"],
    cp037: ["", "cp37 ibm37 ebcdic-cp-us ebcdic-cp-ca"],
    // Generated to here.
  };
}

/** Names differ in nothing that this removes. */
export function nameKey(name: string): string {
  return name.replace(/[-_]/g, "").replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/** The other ways of writing a numbered page's name. */
export function numberedNames(canonical: string): string {
  const [, family, number] = /^(cp|windows-|iso-8859-|latin)(\d+)$/.exec(canonical) ?? [];
  if (family === "cp") return `${number} ibm${number} csibm${number}`;
  if (family === "windows-") return number;
  return family ? `cp${28590 + Number(number)} ${28590 + Number(number)}` : "";
}
