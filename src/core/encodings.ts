/** Encodings by name, and facts about them by number. */

import type { Encoding } from "../api/types.ts";
import { ENCODINGS as ALL, ASCII, LATIN1, UNIT_BYTES, UTF8, UTF16LE } from "./abi.ts";
import { wrongChoice } from "./messages.ts";

const ENCODINGS = ALL.slice(0, ASCII);
export const AUTO = -1;

const BY_NAME = new Map<unknown, number>([["latin-1", LATIN1]]);
for (const [id, name] of ENCODINGS.entries()) BY_NAME.set(name, id).set(name.replace("-", ""), id);

function find(value: unknown): number | undefined {
  // Comparing with a literal costs nothing once a JIT has inlined the call.
  if (value === "utf-8") return UTF8;
  if (value === "utf-16le") return UTF16LE;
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

export function encodingName(id: number): Encoding {
  return ALL[id] as Encoding;
}

export function isSingleByte(id: number): boolean {
  return id >= LATIN1;
}

export function unitBytes(id: number): number {
  return UNIT_BYTES[id];
}
