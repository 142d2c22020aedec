/** What the stand-in's codecs share. */

import { Buffer } from "node:buffer";
import { MOST_ON_HEAP } from "../runtime/defaults.ts";
import type { Codec } from "./types.ts";

/** A single call uses `whole`, and so makes no object. */
export type OwnCodec = Codec & { whole?: { decode(bytes: Buffer): string; encode(text: string): Buffer } };

/** iconv-lite takes each of these when it first makes a codec. */
export interface Defaults {
  defaultCharUnicode: string;
  defaultCharSingleByte: string;
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes)
    ? bytes
    : ArrayBuffer.isView(bytes)
      ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
      : Buffer.from(bytes);
}

/** Never from the runtime's pool, where a careless `.buffer` would show other data. It is not cleared. */
export function ownBuffer(length: number): Buffer {
  // V8 makes a small array on its own heap, if it may clear it.
  return length <= MOST_ON_HEAP ? Buffer.alloc(length) : Buffer.allocUnsafeSlow(length);
}

export function ownCopy(bytes: Uint8Array, length: number): Buffer {
  const copy = ownBuffer(length);
  if (length > MOST_ON_HEAP) copy.set(bytes.subarray(0, length));
  else for (let index = 0; index < length; index++) copy[index] = bytes[index];
  return copy;
}
