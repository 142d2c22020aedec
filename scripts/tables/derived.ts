/** What rows gain by rule: glibc's names and further characters, and a twin for each EBCDIC page. */

import { byGlibc, namesByGlibc } from "./glibc.ts";
import { factsOf, keyOf, numberedNames, ownNames, type Row } from "./row.ts";
import { bytesOfCode, isSameLetter, NO_CHARACTER, type Table, writing } from "./table.ts";

/** The row of `NAME,swaplfnl` has a number this much higher than that of `NAME`. */
export const SWAP_STEP = 640;

/** glibc's converters that go by one of this row's names. */
export function convertersOf(row: Row): string[] {
  const keys = [...ownNames(row), ...numberedNames(row)].map(keyOf);
  return Object.keys(namesByGlibc()).filter((name) => keys.includes(keyOf(name)));
}

/** What glibc writes and the table does not, unless the two would read those bytes as different letters. */
function furtherWrites(table: Table, converter: string): [codePoint: number, code: number][] {
  const { reads, writes } = byGlibc(converter.toUpperCase());
  const isSpelling = (code: number): boolean =>
    !table.roles && code > 0xff && bytesOfCode(code).every((byte) => table.reads.has(byte));
  const isReadAlike = (code: number): boolean => table.reads.has(code) && table.reads.get(code) === reads.get(code);
  const isOtherForm = (value: number, code: number): boolean =>
    !table.roles && isSameLetter(value, table.reads.get(code) ?? NO_CHARACTER);
  return [...writes].filter(
    ([value, code]) =>
      value >= 0x80 && !table.writes.has(value) && (isSpelling(code) || isReadAlike(code) || isOtherForm(value, code)),
  );
}

export function likeGlibc(rows: Row[]): Row[] {
  const taken = new Set(rows.flatMap(ownNames).map(keyOf));
  return rows.map((row) => {
    const converters = convertersOf(row);
    const own = numberedNames(row).map(keyOf);
    const names = converters
      .flatMap((name) => namesByGlibc()[name])
      .filter((name) => !own.includes(keyOf(name)) && !taken.has(keyOf(name)) && taken.add(keyOf(name)));
    // gb18030 lacks nothing.
    const { table } = row;
    const further = table && !row.form && !row.variant ? converters.flatMap((name) => furtherWrites(table, name)) : [];
    const extended =
      table && further.length > 0 ? { ...writing(table, further), base: table.base ?? (table.roles && table) } : table;
    return { ...row, aliases: [row.aliases ?? "", ...names].join(" ").trim(), table: extended };
  });
}

/** As ICU's `,swaplfnl`: the bytes 15 and 25 change places, so that z/OS's line end is a line feed. */
export function swappedRows(rows: Row[]): Row[] {
  const swap = (code: number): number => (code === 0x15 || code === 0x25 ? code ^ 0x30 : code);
  return rows.flatMap((row) => {
    const { number, name, family, table, isRare } = row;
    if (!table || !factsOf(row).isEbcdic) return [];
    const reads = new Map([...table.reads].map(([code, value]) => [swap(code), value]));
    const writes = new Map([...table.writes].map(([value, code]) => [value, swap(code)]));
    return [
      {
        number: number + SWAP_STEP,
        name: `${name},swaplfnl`,
        family,
        isRare,
        table: { ...table, base: table, reads, writes },
      },
    ];
  });
}
