/** Encodings by name, and facts about them by number. */

import {
  CODE_PAGE,
  ENCODINGS,
  LATIN1,
  MOST_BYTES_PER_UNIT,
  UNIT_BYTES,
  UTF8,
  UTF16BE,
  UTF16LE,
  UTF32BE,
  UTF32LE,
} from "./abi.ts";
import { wrongType, wrongValue } from "./messages.ts";
import { aliases, isMultiByte, nameKey } from "./names.ts";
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

let byName: Map<string, number> | undefined;

function tableOfNames(): Map<string, number> {
  const table = new Map([["auto", AUTO]]);
  for (const [canonical, lists] of Object.entries(aliases())) {
    for (const name of `${canonical} ${lists.join(" ")}`.match(/\S+/g) ?? [])
      table.set(name, idOf(canonical)).set(nameKey(name), idOf(canonical));
  }
  return table;
}

export function findEncoding(name: string): number | undefined {
  byName ??= tableOfNames();
  return byName.get(name) ?? byName.get(nameKey(name));
}

/** What to say of a name that `findEncoding` does not know, if more than that. */
export function whyMissing(name: string): string | undefined {
  return isMultiByte(name)
    ? "it is a multi-byte legacy encoding, and zutf has only Unicode and single-byte ones"
    : undefined;
}

function lookUp(value: unknown, name: string): number {
  const expected = 'the name of an encoding, such as "utf-8", "utf-16le" or "windows-1252"';
  if (typeof value !== "string") throw wrongType(name, expected, value);
  const id = findEncoding(value);
  if (id !== undefined) return id;
  const error = wrongValue(name, expected, value);
  throw whyMissing(value) ? new RangeError(`${error.message}: ${whyMissing(value)}`) : error;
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

/** For calls that may start in the middle of a text, where no BOM can say or state the byte order. */
export function encodingId(value: unknown, name: string): number {
  const id = namedId(value, name);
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

export function isSingleByte(id: number): boolean {
  return id >= LATIN1;
}

function layoutOf(id: number): number {
  return id < UNIT_BYTES.length ? littleEndian(id) : CODE_PAGE;
}

export function unitBytes(id: number): number {
  return UNIT_BYTES[layoutOf(id)];
}

/** In any error mode, a BOM aside. */
export function mostBytesPerUnit(from: number, to: number): number {
  return MOST_BYTES_PER_UNIT[layoutOf(from)][layoutOf(to)];
}
