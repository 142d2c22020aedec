/** iconv-lite's single-byte codecs. Each unit that a page lacks becomes the default byte, so an emoji is two. */

import { idOf, isPlain } from "../core/encodings.ts";
import { REPLACING } from "../core/options.ts";
import { decodeWhole } from "../strings/decoding.ts";
import { type Defaults, ownBuffer, type Rules } from "./codec.ts";
import { type Modes, modesOf, pairsIn, type ReadRule, read, type WriteRule, writeBytewise } from "./turns.ts";

/** Up to this length, a loop in JavaScript beats a native call. */
const TINY_UNITS = 48;

/** `characters` has one for each byte, and U+FFFD where there is none. */
export function rulesForCharacters(characters: string, { defaultCharSingleByte }: Defaults, modes?: Modes): Rules {
  const unitOf = Uint16Array.from({ length: 256 }, (_, byte) => characters.charCodeAt(byte));
  // Of several bytes the last is written, even for U+FFFD.
  const byteOf = new Uint8Array(0x10000).fill(defaultCharSingleByte.charCodeAt(0));
  for (const [byte, unit] of unitOf.entries()) byteOf[unit] = byte;

  const readRule: ReadRule = (bytes, limit, units, place) => {
    let { at, count } = place;
    while (at < limit) units[count++] = unitOf[bytes[at++]];
    Object.assign(place, { at, count });
  };
  const writeRule: WriteRule = (text, limit, bytes, place) => {
    for (let at = place.at; at < limit; at++) bytes[at] = byteOf[text.charCodeAt(at)];
    place.at = place.count = limit;
  };
  return {
    decode: (bytes) => read(modes, bytes, readRule),
    encode(text) {
      if (text.length > TINY_UNITS) return writeBytewise(modes, text, writeRule);
      const bytes = ownBuffer(text.length);
      for (let at = 0; at < text.length; at++) bytes[at] = byteOf[text.charCodeAt(at)];
      return bytes;
    },
  };
}

export function pageRules([name, reads]: [string, string], defaults: Defaults): Rules {
  const id = idOf(name);
  const characters = [
    ...decodeWhole(
      id,
      REPLACING,
      Uint8Array.from({ length: 256 }, (_, byte) => byte),
    ),
  ];
  const differences = pairsIn(reads);
  for (const [byte, unit] of differences) characters[byte] = String.fromCharCode(unit);
  const modes = isPlain(id)
    ? modesOf(id, differences.length > 0 ? differences.map(([byte]) => [byte, byte]) : undefined)
    : undefined;
  return rulesForCharacters(characters.join(""), defaults, modes);
}
