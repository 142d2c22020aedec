/** The forms of ISO 2022, and HZ, as lists of character sets for `zig/codecs/iso2022.zig`. */

import { rememberedMapping } from "./answers.ts";
import { askGlibcForSet, type Mapping } from "./converters.ts";
import { eucJp, eucKr, fullWidthKatakana, gbk } from "./double_byte.ts";
import { byGlibc } from "./glibc.ts";
import { beyondAscii, eucJis2004, eucTw, fullEucJp, tableOf } from "./more_multi_byte.ts";
import { range, type Table, writing } from "./table.ts";

/** `Set` in `zig/codecs/iso2022_forms.zig` explains these. */
export interface CharacterSet {
  escape: string;
  table?: Table;
  tag?: number;
  width?: number;
  slot?: number;
  hasControls?: boolean;
  isOnlyRead?: boolean;
}

/** ASCII comes first, and then the others in the order in which a writer tries them. */
export interface Form {
  sets: CharacterSet[];
  /** It designates its one set at the start of the text, and not on each line. */
  announces?: boolean;
}

const pairs = (sequence: string, table: Table, tag = 0x8080, slot = 0): CharacterSet => ({
  escape: sequence,
  table,
  tag,
  slot,
  width: 2,
});
const onlyRead = (set: CharacterSet): CharacterSet => ({ ...set, isOnlyRead: true });

function partOf(name: string, first: number, last: number): Table {
  const reads = new Map([...byGlibc(name).reads].filter(([code]) => range(first, last).includes(code)));
  return tableOf({ reads, writes: new Map([...reads].map(([code, value]) => [value, code])) });
}

/** It writes no ASCII, even if it has a copy of that. */
function onlyPairs({ reads, writes }: Mapping, base?: Table): Table {
  const written = [...writes].filter(([value, code]) => value >= 0x80 && code > 0xff);
  return tableOf({ reads: new Map([...reads].filter(([code]) => code > 0xff)), writes: new Map(written) }, base);
}

const ascii: CharacterSet = { escape: "\x1b(B", hasControls: true };
const roman: CharacterSet = { escape: "\x1b(J", table: partOf("JIS_C6220-1969-RO", 0x21, 0x7e) };
const katakana = (table: Table): CharacterSet => ({ escape: "\x1b(I", table, tag: 0x8e80 });
const upperHalf = (sequence: string, name: string): CharacterSet => ({
  escape: sequence,
  table: partOf(name, 0xa0, 0xff),
  tag: 0x80,
  slot: 2,
});
/** The escape of 1978 is read as that of 1983. */
const kanji = (table: Table): CharacterSet[] => [pairs("\x1b$B", table), onlyRead(pairs("\x1b$@", table))];

const widening = writing(
  fullEucJp,
  fullWidthKatakana.map((wide, index) => [0xff61 + index, eucJp.writes.get(wide) ?? 0]),
);
const ofWindows = [ascii, { ...roman, hasControls: true }];

export const jp: Form = { sets: [...ofWindows, ...kanji(widening), onlyRead(katakana(widening))] };
/** Windows also reads katakana after a shift out, which needs no escape before it. */
const shiftedKatakana = onlyRead({ ...katakana(fullEucJp), escape: "\x1b)I", slot: 1 });
export const cp50220: Form = { sets: [...jp.sets, shiftedKatakana] };
export const cp50221: Form = { sets: [...ofWindows, ...kanji(fullEucJp), katakana(fullEucJp), shiftedKatakana] };

const jis = beyondAscii("EUC-JP", eucJp);
const gb2312 = beyondAscii("EUC-CN", gbk);
const ksc5601 = onlyPairs(byGlibc("EUC-KR"), eucKr);
const ofJis = [ascii, roman, ...kanji(jis)];
const supplement = pairs("\x1b$(D", jis, 0x8f8080);

export const jp1: Form = { sets: [...ofJis, supplement] };
export const jpExt: Form = { sets: [...ofJis, supplement, katakana(jis)] };
export const jp2: Form = {
  sets: [
    ...ofJis,
    supplement,
    upperHalf("\x1b.A", "ISO-8859-1"),
    upperHalf("\x1b.F", "ISO-8859-7"),
    pairs("\x1b$A", gb2312),
    pairs("\x1b$(C", ksc5601),
    katakana(jis),
  ],
};

const ADDED_IN_2004 = [0x4ff1, 0x525d, 0x20b9f, 0x541e, 0x5653, 0x59f8, 0x5c5b, 0x5e77, 0x7626, 0x7e6b];
const of2000 = pairs("\x1b$(O", {
  ...eucJis2004,
  base: eucJis2004,
  writes: new Map([...eucJis2004.writes].filter(([value]) => !ADDED_IN_2004.includes(value))),
});
const of2004 = [pairs("\x1b$(Q", eucJis2004), pairs("\x1b$(P", eucJis2004, 0x8f8080)];

export const jp3: Form = { sets: [...ofJis, katakana(jis), of2000, ...of2004] };
export const jp2004: Form = {
  sets: [ascii, onlyRead(roman), ...kanji(jis), ...[katakana(jis), of2000].map(onlyRead), ...of2004],
};

export const kr: Form = { sets: [ascii, pairs("\x1b$)C", ksc5601, 0x8080, 1)], announces: true };

const cnsPlane = (plane: number): CharacterSet =>
  pairs(`\x1b$${plane === 2 ? "*" : "+"}${"  HIJKLM"[plane]}`, eucTw, 0x8ea08080 + plane * 0x10000, Math.min(plane, 3));
const isoIr165 = onlyPairs(
  rememberedMapping("glibc ISO-IR-165", () => askGlibcForSet("ISO-2022-CN-EXT", "\x1b$)E\x0e")),
);
const [simplified, traditional] = [pairs("\x1b$)A", gb2312, 0x8080, 1), pairs("\x1b$)G", eucTw, 0x8080, 1)];

export const cn: Form = { sets: [ascii, simplified, traditional, cnsPlane(2)] };
export const cnExt: Form = {
  sets: [ascii, simplified, pairs("\x1b$)E", isoIr165, 0, 1), traditional, ...range(2, 7).map(cnsPlane)],
};

export const hz: Form = { sets: [{ ...ascii, escape: "~}" }, pairs("~{", gb2312)] };
