/** iconv-lite's single-byte codecs. Each unit that a page lacks becomes the default byte, so an emoji is two. */

import { Buffer } from "node:buffer";
import { MOST_ON_HEAP } from "../runtime/defaults.ts";
import { type Defaults, groupedCodec, type OwnCodec, ownBuffer, type Whole } from "./codec.ts";
import { nativeCodec } from "./native.ts";

/**
 * `characters` has one for each byte, and U+FFFD where there is none. A page of a program's own has no `native` codec.
 */
export function pageCodec(characters: string, { defaultCharSingleByte }: Defaults, native?: Whole): OwnCodec {
  const unitOf = Uint16Array.from({ length: 256 }, (_, byte) => characters.charCodeAt(byte));
  // Of several bytes the last is written, even for U+FFFD.
  const byteOf = new Uint8Array(0x10000).fill(defaultCharSingleByte.charCodeAt(0));
  for (const [byte, unit] of unitOf.entries()) byteOf[unit] = byte;
  const encodeLong = defaultCharSingleByte === "?" ? native?.encode : undefined;

  function encode(text: string): Buffer {
    // A native call would first have to move so small an array off the heap.
    if (text.length > MOST_ON_HEAP && encodeLong) return encodeLong(text);
    const bytes = ownBuffer(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = byteOf[text.charCodeAt(at)];
    return bytes;
  }

  function decode(bytes: Buffer): string {
    const units = new Uint16Array(bytes.length);
    for (let at = 0; at < units.length; at++) units[at] = unitOf[bytes[at]];
    return Buffer.from(units.buffer).toString("utf16le");
  }
  return groupedCodec({ encode, decode: native?.decode ?? decode });
}

export function nativePageCodec(id: number, defaults: Defaults): OwnCodec {
  const { whole } = nativeCodec(id, defaults);
  return pageCodec(whole?.decode(Buffer.from(Array.from(Array(256).keys()))) ?? "", defaults, whole);
}
