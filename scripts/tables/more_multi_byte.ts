/** The multi-byte tables that the Encoding Standard lacks, and what its Japanese ones write beyond it. */

import { createRequire } from "node:module";
import { rememberedMapping } from "./answers.ts";
import { askIcu, inverseOf, type Mapping } from "./converters.ts";
import { big5, eucJp, shiftJis } from "./double_byte.ts";
import { byGlibc } from "./glibc.ts";
import { bytesOfCode, IS_TRAIL, range, type Table, writing } from "./table.ts";

/** The roles of the bytes follow from the codes. It ships as its differences from `base`. */
export function tableOf({ reads, writes }: Pick<Mapping, "reads" | "writes">, base?: Table): Table {
  const codes = [...reads.keys()].map(bytesOfCode);
  const [lengths, trails] = [
    new Map(codes.map((bytes) => [bytes[0], bytes.length])),
    new Set(codes.flatMap((bytes) => bytes.slice(1))),
  ];
  return {
    reads,
    writes,
    base,
    roles: range(0, 255).map((byte) => (lengths.get(byte) ?? 1) + (trails.has(byte) ? IS_TRAIL : 0)),
  };
}

const SUBSTITUTE = 0x1a;

/** In some converters glibc reads a byte that is not assigned as the control SUB. ICU refuses it. */
export function glibcTable(name: string, base?: Table): Table {
  const { reads, writes } = byGlibc(name);
  const assigned = [...reads].filter(([code, value]) => value !== SUBSTITUTE || writes.get(value) === code);
  return tableOf({ reads: new Map(assigned), writes }, base);
}

/** glibc writes ¢, £ and ¬ as bytes that it cannot read. ICU reads them. */
function readingAllWrites(name: string, base: Table): Table {
  const { reads, writes } = byGlibc(name);
  const written = [...writes].map(([value, code]): [number, number] => [code, value]);
  return tableOf({ reads: new Map([...written, ...reads]), writes }, base);
}

/** For the family `multi_byte`, in which ASCII has no entries. */
export function beyondAscii(name: string, base?: Table): Table {
  const [reads, writes] = [byGlibc(name).reads, byGlibc(name).writes].map(
    (map) => new Map([...map].filter(([key]) => key >= 0x80)),
  );
  return tableOf({ reads, writes }, base);
}

/** JIS names six symbols otherwise than Windows does. Each is written as its twin. */
const TWINS = [
  [0x301c, 0xff5e],
  [0x2014, 0x2015],
  [0x2016, 0x2225],
  [0xa2, 0xffe0],
  [0xa3, 0xffe1],
  [0xac, 0xffe2],
];

const withTwins = (base: Table): Table =>
  writing(
    base,
    TWINS.map(([symbol, twin]) => [symbol, base.writes.get(twin) ?? 0]),
  );

export const [fullShiftJis, fullEucJp] = [shiftJis, eucJp].map(withTwins);

/**
 * glibc's, which also reads what only the Encoding Standard's Big5 has, and writes that standard's names for a code.
 */
function hongKong(): Table {
  const own = byGlibc("BIG5HKSCS");
  const readable = [...big5.writes].filter(([, code]) => own.reads.has(code));
  const table = tableOf(
    { reads: new Map([...big5.reads, ...own.reads]), writes: new Map([...readable, ...own.writes]) },
    big5,
  );
  const joiners = new Set([...own.writes.keys()].filter((value) => value > 0x10ffff).map((value) => value % 0x10000));
  return { ...table, joiners };
}

/**
 * Microsoft's table, from SheetJS (Apache-2.0): EUC-JP, in which JIS X 0212 has a seven-bit trail in place of 8F
 * before it. Its single bytes from 80 are left out, so that such a code of the real EUC-JP is an error.
 */
function microsoftEucJp(): Table {
  const characters: string[] = createRequire(import.meta.url)("codepage")[20932].dec;
  const codes = range(0x8000, 0xffff).filter((code) => (characters[code] ?? "\ufffd") !== "\ufffd");
  // Of two codes for a character, the first of JIS X 0208 is written.
  const reads = new Map(
    codes
      .sort((first, second) => (second & 0x80) - (first & 0x80))
      .map((code) => [code, characters[code].charCodeAt(0)]),
  );
  const lookAlikes = [...fullEucJp.writes].filter(([, code]) => code < 0xa300);
  return tableOf({ reads, writes: new Map([...lookAlikes, ...inverseOf(reads)]) }, eucJp);
}

/** By GSM 03.38, an escape that has no character of its own is that of its second byte, and two escapes are a space. */
function gsmAlphabet(): Table {
  const ESCAPE = 0x1b;
  const { reads, writes } = rememberedMapping("ICU GSM0338", () => askIcu("GSM0338", ESCAPE));
  const escaped = range(0, 0x7f).map((byte): [number, number] => [256 * ESCAPE + byte, reads.get(byte) ?? 0x20]);
  return tableOf({ reads: new Map([...escaped, ...reads]), writes });
}

export const big5Hkscs = hongKong();
export const cp20932 = microsoftEucJp();
export const gsm = gsmAlphabet();
export const ibm932 = readingAllWrites("IBM932", shiftJis);
export const eucTw = beyondAscii("EUC-TW");
export const eucJis2004 = glibcTable("EUC-JISX0213", eucJp);
export const ibm930 = glibcTable("IBM930");
export const ibm933 = glibcTable("IBM933");
export const ibm935 = glibcTable("IBM935");
export const ibm937 = glibcTable("IBM937");
export const ibm1390 = glibcTable("IBM1390", ibm930);
