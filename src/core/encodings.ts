/** Encodings by name, and facts about them by number. */

import { aliases } from "../generated/names.ts";
import {
  EXTENDS_ASCII,
  GB18030,
  HAS_BOM,
  HAS_PAIRS,
  HAS_STATE,
  IS_EBCDIC,
  IS_SINGLE_BYTE,
  LATIN1,
  ROWS,
  type Row,
  SWAP_STEP,
  UTF8,
  UTF16,
  UTF16LE,
  UTF32,
  UTF32LE,
} from "../generated/rows.ts";
import { withCode, wrongType, wrongValue } from "./messages.ts";
import { remembering } from "./remembering.ts";
import type { Encoding } from "./types.ts";
import { isUnits } from "./views.ts";

/** Leaves the encoding open until the text is seen. */
export const AUTO = -1;
/** The source is a string. */
export const STRING = -2;

/** The stand-in for iconv-lite adds its own. */
export const rows: Record<number, Row> = ROWS;

const SWAP_SUFFIX = ",swaplfnl";

const byName = new Map<string, number>();

export function idOf(canonical: string): number {
  const id = byName.get(canonical) ?? Number(Object.keys(rows).find((key) => rows[Number(key)][0] === canonical));
  if (id >= 0) byName.set(canonical, id);
  return id;
}

/** Searching costs a program that uses a few names far less than an index of them all would. */
function searchKey(key: string): number | undefined {
  const [all, spaced] = [aliases(), ` ${key} `];
  const hasKey = (name: string): boolean =>
    ` ${name} ${all[name][0]} ${all[name][1]} `.replace(/[-_]/g, "").includes(spaced);
  const found = Object.keys(all).find(hasKey);
  return found === undefined ? undefined : idOf(found);
}

/** An EBCDIC page's twin, in which NL and the line feed have changed places. */
function swappedId(id: number | undefined): number | undefined {
  if (id === undefined || !isEbcdic(id)) return undefined;
  const [name, ...facts] = rows[id];
  rows[id + SWAP_STEP] = [name + SWAP_SUFFIX, ...facts];
  return id + SWAP_STEP;
}

/** `zig/codecs/names.zig` has the same rules. */
function search(name: string): number | undefined {
  const bare = name.length > 200 ? undefined : /^[\t-\r ]*(["']?)([!#-&(-~]+)\1[\t-\r ]*$/.exec(name)?.[2];
  const whole = bare?.replace(/[-_]/g, "").toLowerCase();
  if (!whole || whole === "auto") return whole ? AUTO : undefined;
  const key = whole.endsWith(SWAP_SUFFIX) ? whole.slice(0, -SWAP_SUFFIX.length) || "?" : whole;
  // A page's number may have zeros before it. IBM's numbers are not always Microsoft's.
  const [, ibm, number] = /^(?:(ibm|ccsid)|cp)?0*(\d+)$/.exec(key) ?? [];
  const id = searchKey(key) ?? (number ? searchKey((ibm ? "ibm" : "cp") + number.padStart(3, "0")) : undefined);
  return key === whole ? id : swappedId(id);
}

export const findEncoding = remembering(search);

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
  if (id <= LATIN1) return id;
  if (hasState(id)) throw wrongValue(name, "an encoding without state here; whole texts and streams take any", value);
  if (isUnresolved(id))
    throw wrongValue(name, `a name with a byte order here, such as "${encodingName(littleEndian(id))}"`, value);
  return id;
}

export function littleEndian(id: number): number {
  return id === UTF16 ? UTF16LE : id === UTF32 ? UTF32LE : id;
}

export function encodingName(id: number): Encoding {
  return rows[id][0] as Encoding;
}

export function unitBytes(id: number): number {
  return rows[id][1];
}

/** What an array holds where no encoding is named. */
export const defaultEncodingOf = (array: unknown): number => (isUnits(array) ? UTF16LE : UTF8);

/** The bytes that counts and offsets in an array go by: two for UTF-16 in a `Uint16Array`, and else one. */
export const countedBytes = (array: unknown, id: number): number => (isUnits(array) && unitBytes(id) === 2 ? 2 : 1);

const hasTrait = (id: number, trait: number): boolean => (rows[id][3] & trait) !== 0;

/** Whether its name leaves it open: `"auto"`, and as in glibc `utf-16` and `utf-32`, which go by their BOM. */
export const isUnresolved = (id: number): boolean => id === AUTO || id === UTF16 || id === UTF32;
export const isSingleByte = (id: number): boolean => hasTrait(id, IS_SINGLE_BYTE);
export const isEbcdic = (id: number): boolean => hasTrait(id, IS_EBCDIC);
export const hasState = (id: number): boolean => hasTrait(id, HAS_STATE);
export const hasBom = (id: number): boolean => hasTrait(id, HAS_BOM);
/** Whether it is neither Unicode nor GB18030, so that a BOM is left out of text on its way to it. */
export const lacksBom = (id: number): boolean => !hasBom(id) && id !== GB18030;
/** Whether some code stands for two characters. */
export const hasPairs = (id: number): boolean => hasTrait(id, HAS_PAIRS);
/** Whether text of only ASCII bytes is that ASCII. */
export const extendsAscii = (id: number): boolean => hasTrait(id, EXTENDS_ASCII);

/** UTF-8, UTF-16, UTF-32 or Latin-1, between which kernels both convert and count. */
export const isPlain = (id: number): boolean => littleEndian(id) <= LATIN1;

/** In any error mode, a BOM aside. */
export function mostBytesPerUnit(from: number, to: number): number {
  const most = rows[to][2];
  if (unitBytes(from) === 4 && most > 1) return isPlain(to) ? 4 : 2 * most;
  return from === LATIN1 && to === UTF8 ? 2 : most;
}
