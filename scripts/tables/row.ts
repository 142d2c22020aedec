/** What a row says of its encoding, and what follows from that. */

import type { Form } from "./iso2022.ts";
import { bytesOfCode, NO_CHARACTER, range, type Table } from "./table.ts";

/** The key of the substitutes' cache has ten bits for it. */
const MOST_NUMBER = 1023;

export interface Row {
  number: number;
  name: string;
  /** The codec that reads and writes it, as `zig/codecs/codec.zig` names them. */
  family: keyof typeof FAMILIES;
  /** Which form of its family it is. The codec says what the values mean. */
  variant?: number;
  table?: Table;
  /** In place of a table, for ISO 2022. */
  form?: Form;
  /** WebAssembly gets its tables from `zutf/tables/rare`. */
  isRare?: boolean;
  /** Its byte order is that of the text's BOM. */
  isUnresolved?: boolean;
  /** Present if its name is a label in the Encoding Standard: the other labels there. */
  labels?: string;
  /** Its other names, but for those that follow from its number. */
  aliases?: string;
  /** It serves zutf's own code, and has no name or constant for users. */
  isPrivate?: boolean;
}

interface Family {
  /** Which kernels serve it, as `zig/base/kernels.zig` names them. */
  shape: string;
  unitBytes?: number;
  /** For a unit of UTF-16, with any shift before and after it. A table may raise it. */
  mostBytes: number;
  hasBom?: boolean;
  hasState?: boolean;
}

const unicode = (shape: string, unitBytes: number, mostBytes: number): Family => ({
  shape,
  unitBytes,
  mostBytes,
  hasBom: true,
});

const FAMILIES = {
  utf8: unicode("utf8", 1, 3),
  utf16le: unicode("utf16le", 2, 2),
  utf16be: unicode("utf16be", 2, 2),
  utf32le: unicode("utf32le", 4, 4),
  utf32be: unicode("utf32be", 4, 4),
  latin1: { shape: "latin1", mostBytes: 1 },
  ascii: { shape: "ascii", mostBytes: 1 },
  page: { shape: "code_page", mostBytes: 1 },
  multi_byte: { shape: "double_byte", mostBytes: 2 },
  irregular: { shape: "none", mostBytes: 2 },
  iso2022: { shape: "none", mostBytes: 8, hasState: true },
  ebcdic: { shape: "none", mostBytes: 4, hasState: true },
  utf7: { ...unicode("none", 1, 5), hasState: true },
  cesu8: unicode("cesu8", 1, 3),
  mutf8: unicode("none", 1, 3),
  wtf8: unicode("utf8", 1, 3),
  loose_utf32: unicode("utf32le", 4, 4),
  iconv_page: { shape: "code_page", mostBytes: 1 },
  iconv_multi_byte: { shape: "double_byte", mostBytes: 4 },
  iconv_cesu8: unicode("cesu8", 1, 3),
} satisfies Record<string, Family>;

export interface Facts extends Required<Family> {
  /** Text of only ASCII bytes is that ASCII. */
  extendsAscii: boolean;
  isSingleByte: boolean;
  /** Some code stands for two characters. */
  hasPairs: boolean;
  isEbcdic: boolean;
  /** It can write U+FFFD. */
  hasReplacement: boolean;
}

export const tablesOf = ({ table, form }: Row): Table[] =>
  [table, ...(form?.sets ?? []).map((set) => set.table)].filter((each) => each !== undefined);

const hasPairs = (table: Table): boolean => [...table.reads.values()].some((value) => value > 0x10ffff);

/** The one that a codec is given. It lists the letters that may join a mark, if there are any. */
export const mainTableOf = (row: Row): Table | undefined => tablesOf(row).findLast(hasPairs) ?? tablesOf(row)[0];

export function factsOf(row: Row): Facts {
  const { family, table, form, variant } = row;
  const { shape, unitBytes = 1, mostBytes, hasBom = false, hasState = false }: Family = FAMILIES[family];
  const isAsciiKept = range(0, 127).every((byte) => table?.reads.get(byte) === byte && table.writes.get(byte) === byte);
  const extendsAscii = unitBytes === 1 && !hasState && ((shape !== "code_page" && shape !== "none") || isAsciiKept);
  const isIrregular = shape === "code_page" && !table?.isRegular;
  const longest = [...(table?.writes.values() ?? [])].reduce((most, code) => Math.max(most, code), 0);
  // The kernels serve a table that keeps from them the letters that may join.
  const ownShape = table?.joiners ? "double_byte" : family === "loose_utf32" && variant ? "utf32be" : shape;
  const hasLongEscapes = form?.sets.some((set) => set.escape.length > 3);
  return {
    shape: isIrregular ? "irregular_page" : ownShape,
    unitBytes,
    mostBytes:
      family === "multi_byte" && variant ? 4 : hasLongEscapes ? 9 : Math.max(mostBytes, bytesOfCode(longest).length),
    hasBom,
    hasState,
    extendsAscii,
    isSingleByte: ["latin1", "ascii", "code_page"].includes(shape),
    isEbcdic: table?.reads.get(0x40) === 0x20,
    hasReplacement: hasBom || table?.writes.has(NO_CHARACTER) === true || (shape === "double_byte" && variant === 1),
    hasPairs: tablesOf(row).some(hasPairs),
  };
}

/** A number must be unique, and fit in the mode that TypeScript passes to Zig. */
export function checkNumbers(rows: Pick<Row, "number" | "name">[]): void {
  const names = new Map<number, string>();
  for (const { number, name } of rows) {
    if (number > MOST_NUMBER) throw new Error(`${name} is number ${number}, and the most is ${MOST_NUMBER}`);
    if (names.has(number)) throw new Error(`${names.get(number)} and ${name} are both number ${number}`);
    names.set(number, name);
  }
}

/** As in `windows1252`, `iso8859_2` and `koi8_r`. */
export function tagOf({ name }: Row): string {
  return name.replace(/(?<=[a-z])-(?=\d)/g, "").replace(/\W/g, "_");
}

/** Names differ in nothing that this removes. */
export const keyOf = (name: string): string => name.replace(/[-_]/g, "").toLowerCase();

export const words = (list = ""): string[] => list.match(/\S+/g) ?? [];
export const ownNames = (row: Row): string[] => [row.name, ...words(row.labels), ...words(row.aliases)];

/** The other ways of writing a numbered page's name. */
export function numberedNames({ name }: Row): string[] {
  const [, family, number] = /^(cp|windows-|iso-8859-|latin)(\d+)$/.exec(name) ?? [];
  if (family === "cp") return [number, `ibm${number}`, `csibm${number}`];
  if (family === "windows-") return [number];
  return family ? [`cp${28590 + Number(number)}`, `${28590 + Number(number)}`] : [];
}
