/** Encoding names, and the numbers that `zig/encoding.zig` knows them by. */

import type { Encoding } from "../api/types.ts";
import { wrongChoice } from "./messages.ts";

export const ENCODINGS: readonly Encoding[] = [
  "utf-8",
  "utf-16le",
  "utf-16be",
  "utf-32le",
  "utf-32be",
  "latin1",
  "windows-1252",
];

export const UTF8 = 0;
export const UTF16LE = 1;
export const UTF16BE = 2;
export const UTF32LE = 3;
export const UTF32BE = 4;
export const LATIN1 = 5;
export const WINDOWS1252 = 6;
/** Not public: it serves `isAscii` and the command line. */
export const ASCII = 7;
export const AUTO = -1;

const BY_NAME = new Map<unknown, number>([["latin-1", LATIN1]]);
for (const [id, name] of ENCODINGS.entries()) BY_NAME.set(name, id).set(name.replace("-", ""), id);

function find(value: unknown): number | undefined {
  return BY_NAME.get(value) ?? (typeof value === "string" ? BY_NAME.get(value.toLowerCase()) : undefined);
}

export function encodingId(value: unknown, name: string): number {
  const id = find(value);
  if (id === undefined) throw wrongChoice(name, ENCODINGS, value);
  return id;
}

/** Also takes `"auto"`. */
export function sourceId(value: unknown, name: string): number {
  const id = find(value);
  if (id !== undefined) return id;
  if (typeof value === "string" && value.toLowerCase() === "auto") return AUTO;
  throw wrongChoice(name, [...ENCODINGS, "auto"], value);
}

export function encodingName(id: number): string {
  return id === ASCII ? "ascii" : ENCODINGS[id];
}

export function isSingleByte(id: number): boolean {
  return id >= LATIN1;
}

export function unitBytes(id: number): number {
  return id === UTF8 || isSingleByte(id) ? 1 : id >= UTF32LE ? 4 : 2;
}
