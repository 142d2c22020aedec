/** Encodings by name, and facts about them by number. */

import {
  CODE_PAGE,
  ENCODINGS,
  FAMILIES,
  FAMILY_IRREGULAR_PAGE,
  FAMILY_ISO2022_JP,
  FAMILY_PLAIN,
  FAMILY_UTF7,
  LATIN1,
  MOST_BYTES,
  MOST_BYTES_PER_UNIT,
  UNIT_BYTES,
  UTF7,
  UTF8,
  UTF16BE,
  UTF16LE,
  UTF32BE,
  UTF32LE,
  WTF8,
} from "./abi.ts";
import { withCode, wrongType, wrongValue } from "./messages.ts";
import { aliases, nameKey, numberedNames } from "./names.ts";
import type { Encoding } from "./types.ts";

// Names that leave the encoding open until the text is seen. All are negative.
export const AUTO = -1;
/** As in glibc: read in the order of the BOM, or else little-endian; written little-endian after a BOM. */
export const UTF16 = -2;
export const UTF32 = -3;

/** Also takes `utf-16` and `utf-32`. */
export function idOf(canonical: string): number {
  return { "utf-16": UTF16, "utf-32": UTF32 }[canonical] ?? (ENCODINGS as readonly string[]).indexOf(canonical);
}

/** Searching costs a program that uses a few names far less than an index of them all would. */
function search(name: string): number | undefined {
  const key = nameKey(name);
  if (key === "auto") return AUTO;
  if (!/^\S+$/.test(key)) return undefined;
  const has = (names: string): boolean => ` ${names} `.replace(/[-_]/g, "").includes(` ${key} `);
  const entries = Object.entries(aliases());
  const found =
    entries.find(([canonical, lists]) => has(`${canonical} ${lists.join(" ")}`)) ??
    entries.find(([canonical]) => has(numberedNames(canonical)));
  return found && idOf(found[0]);
}

/** Names come from requests, so there is a limit to how many spellings are remembered. */
const MOST_SPELLINGS = 256;
const bySpelling = new Map<string, number>();

export function findEncoding(name: string): number | undefined {
  const known = bySpelling.get(name);
  if (known !== undefined) return known;
  const id = search(name);
  if (bySpelling.size >= MOST_SPELLINGS) bySpelling.clear();
  if (id !== undefined) bySpelling.set(name, id);
  return id;
}

function lookUp(value: unknown, name: string): number {
  const expected = 'the name of an encoding, such as "utf-8", "windows-1252" or "shift_jis"';
  if (typeof value !== "string") throw wrongType(name, expected, value);
  const id = findEncoding(value);
  if (id === undefined) throw withCode(wrongValue(name, expected, value), "ERR_ENCODING_NOT_SUPPORTED");
  return id;
}

/** Any name, the open ones included. */
export function sourceId(value: unknown, name: string): number {
  // Comparing with a literal costs nothing once a JIT has inlined the call.
  return value === "utf-8" ? UTF8 : value === "utf-16le" ? UTF16LE : lookUp(value, name);
}

/** Any name but `"auto"`. */
export function namedId(value: unknown, name: string): number {
  const id = sourceId(value, name);
  if (id === AUTO) throw wrongValue(name, "the name of an encoding", value);
  return id;
}

/** For calls that may start in the middle of a text, where no BOM can state the byte order, and no shift is known. */
export function encodingId(value: unknown, name: string): number {
  const id = namedId(value, name);
  if (hasState(id)) throw wrongValue(name, "an encoding without state here; whole texts and streams take any", value);
  if (id < 0)
    throw wrongValue(name, `a name with a byte order here, such as "${encodingName(littleEndian(id))}"`, value);
  return id;
}

export function littleEndian(id: number): number {
  return id >= 0 ? id : id === UTF16 ? UTF16LE : UTF32LE;
}

/** What `UTF16` or `UTF32` stands for in a text with these first bytes. */
export function orderedByBom(id: number, head: Uint8Array): number {
  if (id === UTF16) return head[0] === 0xfe && head[1] === 0xff ? UTF16BE : UTF16LE;
  return head[0] === 0 && head[1] === 0 && head[2] === 0xfe && head[3] === 0xff ? UTF32BE : UTF32LE;
}

export function encodingName(id: number): Encoding {
  return ENCODINGS[id];
}

/** Also for `UTF16` and `UTF32`. */
export function canonicalName(id: number): string {
  return id >= 0 ? ENCODINGS[id] : id === UTF16 ? "utf-16" : "utf-32";
}

function familyOf(id: number): number {
  return id < 0 ? FAMILY_PLAIN : FAMILIES.charCodeAt(id) - 0x30;
}

/** UTF-8, UTF-16, UTF-32, or a page with ASCII in its lower half. */
export function isPlain(id: number): boolean {
  return familyOf(id) === FAMILY_PLAIN;
}

export function isSingleByte(id: number): boolean {
  return id >= LATIN1 && (isPlain(id) || familyOf(id) === FAMILY_IRREGULAR_PAGE);
}

export function hasState(id: number): boolean {
  return familyOf(id) === FAMILY_ISO2022_JP || familyOf(id) === FAMILY_UTF7;
}

export function hasBom(id: number): boolean {
  return id < LATIN1 || (id >= UTF7 && id <= WTF8);
}

/** Whether text of only ASCII bytes is that ASCII. */
export function extendsAscii(id: number): boolean {
  return unitBytes(id) === 1 && familyOf(id) !== FAMILY_IRREGULAR_PAGE && !hasState(id);
}

function layoutOf(id: number): number {
  return id < UNIT_BYTES.length ? littleEndian(id) : CODE_PAGE;
}

export function unitBytes(id: number): number {
  return UNIT_BYTES[layoutOf(id)];
}

/** In any error mode, a BOM aside. */
export function mostBytesPerUnit(from: number, to: number): number {
  if (to < UNIT_BYTES.length) return MOST_BYTES_PER_UNIT[layoutOf(from)][layoutOf(to)];
  const units = unitBytes(from) === 4 && (MOST_BYTES[to] !== "1" || !isPlain(to)) ? 2 : 1;
  return units * Number(MOST_BYTES[to]);
}
