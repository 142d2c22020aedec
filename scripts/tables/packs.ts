/** Lays the packed tables end to end, in the few files that a browser can import one by one. */

import { Buffer } from "node:buffer";
import { type Row, tablesOf } from "./row.ts";
import { pack, rareCount, type Table } from "./table.ts";

/** The first is in every build. A table may need those of earlier packs. */
export const PACKS = ["pages", "multi_byte", "rare"];

export interface Place {
  pack: number;
  start: number;
  length: number;
  /** The index of the table that is loaded first. */
  base: number | undefined;
  /** Its index among the pages, or among the multi-byte tables. */
  slot: number;
  rareCount: number;
}

export function packOf({ table, form, isPrivate, isRare }: Row): number {
  return isRare ? 2 : form || table?.roles || (table && isPrivate) ? 1 : 0;
}

export function layOut(rows: Row[]): { places: Map<Table, Place>; files: Buffer[] } {
  const places = new Map<Table, Place>();
  const files = PACKS.map(() => Buffer.alloc(0));
  const slots = [0, 0];
  function place(table: Table, index: number): void {
    if (places.has(table)) return;
    if (table.base) place(table.base, index);
    const bytes = pack(table);
    // Many pages are the same as another.
    if (!files[index].includes(bytes)) files[index] = Buffer.concat([files[index], bytes]);
    places.set(table, {
      pack: index,
      start: files[index].indexOf(bytes),
      length: bytes.length,
      base: table.base && [...places.keys()].indexOf(table.base),
      slot: slots[table.roles ? 1 : 0]++,
      rareCount: rareCount(table),
    });
  }
  for (const row of rows.toSorted((first, second) => packOf(first) - packOf(second)))
    for (const table of tablesOf(row)) place(table, packOf(row));
  return { places, files };
}
