/** The multi-byte tables that the Encoding Standard lacks, and what its Japanese ones write beyond it. */

import { rememberedMapping } from "./answers.ts";
import { askIcu, type Mapping } from "./converters.ts";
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

export const glibcTable = (name: string, base?: Table): Table => tableOf(byGlibc(name), base);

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

export const big5Hkscs = hongKong();
export const gsm = tableOf(rememberedMapping("ICU GSM0338", () => askIcu("GSM0338", 0x1b)));
export const eucTw = beyondAscii("EUC-TW");
export const eucJis2004 = glibcTable("EUC-JISX0213", eucJp);
export const ibm930 = glibcTable("IBM930");
export const ibm933 = glibcTable("IBM933");
export const ibm935 = glibcTable("IBM935");
export const ibm937 = glibcTable("IBM937");
export const ibm1390 = glibcTable("IBM1390", ibm930);
