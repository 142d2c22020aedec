/**
 * When the runtime's own classes do zutf's work. Its encoder reads a string in place, which no native call
 * can, so nothing beats it on ASCII. `npm run bench -- grid` measures both sides of each choice.
 */

import type { Bytes } from "../core/types.ts";
import { range } from "../core/views.ts";
import { HostTextDecoder } from "./globals.ts";
import type { BuiltinEncoder } from "./interface.ts";

/** The first and middle units, ORed together. */
export function sampleUnits(text: string): number {
  return text.charCodeAt(0) | text.charCodeAt(text.length >> 1);
}

/** Whether those units, and up to 32 more of a long string, are at most `highest`. */
export function looksBelow(text: string, highest: number): boolean {
  let seen = sampleUnits(text);
  const step = Math.max(256, text.length >> 5);
  for (let index = step - 1; index < text.length; index += step) seen |= text.charCodeAt(index);
  return seen <= highest;
}

export interface EncoderTraits {
  suits: BuiltinEncoder["suits"];
  /** Buffer's method, where it is quicker than `encodeInto`. */
  utf8Write?: (this: Uint8Array, text: string) => number;
  /** It may drop a lone surrogate, and split a pair or write past its output when it runs out of room. */
  isFaulty?: boolean;
}

/** The encoders count in 32 bits. */
const MOST_ROOM = 2 ** 31 - 1;

export function builtinEncoder(traits: EncoderTraits): BuiltinEncoder | undefined {
  const { suits: isQuick, utf8Write, isFaulty } = traits;
  if (typeof TextEncoder !== "function") return undefined;
  const encoder = new TextEncoder();
  const roomPerUnit = isFaulty ? 3 : 1;
  const suits = isFaulty ? (text: string): boolean => isQuick(text) && text.isWellFormed() : isQuick;
  return {
    suits,
    encode(text, replaces) {
      const bytes = encoder.encode(text) as Bytes;
      // With a byte for each unit it was all ASCII.
      return replaces || bytes.length === text.length || text.isWellFormed() ? bytes : undefined;
    },
    encodeAll(text, dst, replaces) {
      // This length only picks the way. With less room than text, checking all would cost more than encoding what fits.
      const room = dst.length;
      if (room < roomPerUnit * text.length || room > MOST_ROOM || !suits(text)) return -1;
      if (!replaces && !isFaulty && !text.isWellFormed()) return -1;
      if (utf8Write !== undefined && room >= 3 * text.length) return utf8Write.call(dst, text);
      const { read, written } = encoder.encodeInto(text, dst);
      return read === text.length ? written : -1;
    },
  };
}

const decoders: InstanceType<typeof TextDecoder>[] = [];

/** Undefined for bad text, a kind of buffer that the decoder refuses, or a host that has none. */
export function decodeByBuiltin(src: Uint8Array, end: number, stripsBom: boolean): string | undefined {
  if (!HostTextDecoder) return undefined;
  try {
    decoders[+stripsBom] ??= new HostTextDecoder("utf-8", { fatal: true, ignoreBOM: !stripsBom });
    return decoders[+stripsBom].decode(range(src, 0, end));
  } catch {
    return undefined;
  }
}
