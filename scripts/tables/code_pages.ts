/** The tables of the single-byte encodings. Tests compare all with glibc. */

import { Buffer } from "node:buffer";
import iconvLite from "iconv-lite";
import { rememberedMapping } from "./answers.ts";
import { askIcu, type Mapping } from "./converters.ts";
import { byGlibc } from "./glibc.ts";
import { range, type Table, NO_CHARACTER as UNDEFINED } from "./table.ts";

const ALL_BYTES = Buffer.from(range(0, 255));

function extendsAscii(units: number[]): boolean {
  const upper = units.slice(128).filter((unit) => unit !== UNDEFINED);
  const isAsciiKept = units.slice(0, 128).every((unit, byte) => unit === byte);
  return isAsciiKept && upper.length > 0 && upper.every((unit) => unit < 0xff00);
}

/** For each row, as `zig/base/page.zig` defines it, a shift that leaves every character a slot of its own. */
function rowShifts(characters: number[]): [number, number][] {
  const rows = Map.groupBy(
    new Set(characters.filter((unit) => unit !== UNDEFINED)),
    (unit) => ((unit >> 5) + 8 * (unit >> 10)) % 128,
  );
  return place(
    [...rows].sort(([, first], [, second]) => second.length - first.length),
    new Set(),
  );
}

function place(rows: [number, number[]][], taken: Set<number>): [number, number][] {
  if (rows.length === 0) return [];
  const [[row, units], ...others] = rows;
  for (let shift = 0; shift < 256; shift++) {
    const slots = new Set(units.map((unit) => (unit + shift) % 256));
    if (slots.isDisjointFrom(taken)) return [[row, shift], ...place(others, slots.union(taken))];
  }
  // Scalar code finds what the hash misses.
  return place(others, taken);
}

/**
 * `text` has a character for each byte. Of two bytes for one character the later is written, unless the first is its
 * ASCII.
 */
export function pageOf(text: string, oneWay: [unit: number, code: number][] = []): Table {
  if (text.length !== 256) throw new Error("a page must have a character for each byte");
  const units = Array.from(text, (character) => character.charCodeAt(0));
  const reads = new Map([...units.entries()].filter(([, unit]) => unit !== UNDEFINED));
  const writes = new Map([...reads].map(([byte, unit]) => [unit, units[unit] === unit && unit < 0x80 ? unit : byte]));
  for (const [unit, code] of oneWay) writes.set(unit, code);
  const isRegular = extendsAscii(units) && range(0, 127).every((unit) => writes.get(unit) === unit);
  return {
    reads,
    writes,
    list: rowShifts(isRegular ? units.slice(128) : units.filter((unit) => unit > 0xff)),
    isRegular,
  };
}

/** Deno's `TextDecoder` is encoding_rs, and has the Encoding Standard's indexes. */
export function standardPage(name: string): Table {
  return pageOf(new TextDecoder(name).decode(ALL_BYTES));
}

export function iconvLitePage(name: string): Table {
  return pageOf(iconvLite.decode(ALL_BYTES, name));
}

function mappedPage({ reads, writes }: Mapping): Table {
  const readable = [...writes].filter(([, code]) => reads.has(code));
  return pageOf(String.fromCharCode(...range(0, 255).map((byte) => reads.get(byte) ?? UNDEFINED)), readable);
}

export const glibcPage = (name: string): Table => mappedPage(byGlibc(name));
export const icuPage = (name: string): Table => mappedPage(rememberedMapping(`ICU ${name}`, () => askIcu(name)));

/** The PC's first page, with other `letters` from byte 80. */
function nationalPcPage(letters: string): Table {
  const text = iconvLite.decode(ALL_BYTES, "cp437");
  return pageOf(text.slice(0, 0x80) + letters + text.slice(0x80 + letters.length));
}

export const mazovia = nationalPcPage("ÇüéâäàąçêëèïîćÄĄĘęłôöĆûùŚÖÜ¢Ł¥śƒŹŻóÓńŃźż");
export const kamenicky = nationalPcPage("ČüéďäĎŤčěĚĹÍľĺÄÁÉžŽôöÓůÚýÖÜŠĽÝŘťáíóúňŇŮÔšřŕŔ¼§");
