/**
 * A string's UTF-8 without the library, which must first have the string copied out. The runtime's encoder reads it in
 * place, and for the shortest a loop here costs less than any call. Each way declines what it cannot do exactly.
 */

import type { Settings } from "../core/settings.ts";
import type { Bytes } from "../core/types.ts";
import { copyOf } from "../engine/memory.ts";
import { REPLACE } from "../generated/abi.ts";
import { UTF8 } from "../generated/rows.ts";
import { runtime } from "../runtime/current.ts";

const { tinyUnits, builtinAllocatesFrom } = runtime.tuning;
const { encoder, utf8Length } = runtime.builtin;
const { scratch } = runtime.workspace;

export function isPlainUtf8(to: number, { flags, substitution }: Settings): boolean {
  return to === UTF8 && flags <= REPLACE && substitution === undefined;
}

/** The bytes written, or -1, having written only what any way would. */
export function tryUtf8Into(text: string, dst: Uint8Array, replaces: boolean): number {
  const written = text.length <= tinyUnits ? encodeTiny(text, dst) : -1;
  return written < 0 && encoder !== undefined ? encoder.encodeAll(text, dst, replaces) : written;
}

export function tryUtf8(text: string, replaces: boolean): Bytes | undefined {
  if (text.length >= builtinAllocatesFrom) return encoder?.suits(text) ? encoder.encode(text, replaces) : undefined;
  const written = tryUtf8Into(text, scratch, replaces);
  return written < 0 ? undefined : copyOf(scratch, written);
}

export function tryUtf8Length(text: string, replaces: boolean): number | undefined {
  return utf8Length !== undefined && (replaces || text.isWellFormed()) ? utf8Length(text) : undefined;
}

/** It declines at a surrogate, or if room may be short. */
function encodeTiny(text: string, dst: Uint8Array): number {
  if (dst[text.length - 1] === undefined) return -1;
  let length = 0;
  for (; length < text.length; length++) {
    const unit = text.charCodeAt(length);
    if (unit >= 0x80) break;
    dst[length] = unit;
  }
  if (length === text.length) return length;
  return dst[3 * text.length - 1] === undefined ? -1 : encodeRest(text, dst, length);
}

function encodeRest(text: string, dst: Uint8Array, start: number): number {
  let length = start;
  for (let index = start; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x80) {
      dst[length++] = unit;
      continue;
    }
    if (unit < 0x800) {
      dst[length++] = 0xc0 | (unit >> 6);
    } else {
      if (unit >> 11 === 0xd800 >> 11) return -1;
      dst[length++] = 0xe0 | (unit >> 12);
      dst[length++] = 0x80 | ((unit >> 6) & 0x3f);
    }
    dst[length++] = 0x80 | (unit & 0x3f);
  }
  return length;
}
