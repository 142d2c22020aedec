/** iconv-lite's UTF-8, UTF-16, UTF-32 and CESU-8, and the codecs that are only `Buffer`'s. Lone surrogates survive all but UTF-8. */

import { Buffer } from "node:buffer";
import { CESU8, UTF8, UTF16BE, UTF32BE, UTF32LE } from "../core/abi.ts";
import { REPLACING } from "../core/options.ts";
import { runtime } from "../runtime/current.ts";
import { decodeWhole } from "../strings/decoding.ts";
import { encodeWhole } from "../strings/encoding.ts";
import { asBuffer, type Defaults, holdBytes, holdHighSurrogate, holdText, type Rules } from "./codec.ts";
import { modesOf, type ReadRule, read, type WriteRule, write } from "./turns.ts";

const { buffersDecodeUpTo, buffersEncodeUpTo } = runtime.tuning;

/** Where a last sequence of UTF-8 that is short of its length begins; else the end. */
function wholeSequencesEnd(bytes: Buffer): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte >> 6 !== 2) return byte >= [0, 0xc0, 0xe0, 0xf0][back] ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

export const utf8: Rules = {
  bomAware: true,
  decode(chunk, tail) {
    const bytes = tail ? holdBytes(chunk, wholeSequencesEnd(chunk), tail) : chunk;
    return bytes.length <= buffersDecodeUpTo ? bytes.toString() : decodeWhole(UTF8, REPLACING, bytes);
  },
  encode(chunk, tail) {
    const text = holdHighSurrogate(chunk, tail);
    const isWide = text.length > buffersEncodeUpTo && /[\u0100-\uffff]/.test(text);
    return isWide ? asBuffer(encodeWhole(text, UTF8, REPLACING)) : Buffer.from(text);
  },
};

export const ucs2: Rules = {
  bomAware: true,
  decode(bytes, tail) {
    const even = bytes.length - (bytes.length % 2);
    return holdBytes(bytes, tail && (bytes[even - 1] & 0xfc) === 0xd8 ? even - 2 : even, tail).toString("utf16le");
  },
  encode: (text) => Buffer.from(text, "utf16le"),
};

export function utf16be(): Rules {
  const { reading } = modesOf(UTF16BE);
  return {
    bomAware: true,
    decode(bytes, tail) {
      const even = bytes.length - (bytes.length % 2);
      holdBytes(bytes, even, tail);
      return (
        runtime.strings.decode(reading, bytes) ?? Buffer.from(bytes.subarray(0, even)).swap16().toString("utf16le")
      );
    },
    encode: (text) => Buffer.from(text, "utf16le").swap16(),
  };
}

export function utf32(isBigEndian: boolean, { defaultCharUnicode }: Defaults): Rules {
  const modes = modesOf(isBigEndian ? UTF32BE : UTF32LE);
  const shifts = isBigEndian ? [24, 16, 8, 0] : [0, 8, 16, 24];
  const readRule: ReadRule = (bytes, limit, units, place) => {
    for (; place.at < limit && place.at + 4 <= bytes.length; place.at += 4) {
      let value = 0;
      for (let index = 0; index < 4; index++) value |= bytes[place.at + index] << shifts[index];
      if (value < 0 || value > 0x10ffff) value = defaultCharUnicode.charCodeAt(0);
      if (value > 0xffff) units[place.count++] = 0xd7c0 + (value >> 10);
      units[place.count++] = value > 0xffff ? 0xdc00 | (value & 0x3ff) : value;
    }
  };
  const writeRule: WriteRule = (text, limit, bytes, place) => {
    while (place.at < limit) {
      const value = text.codePointAt(place.at) as number;
      place.at += value > 0xffff ? 2 : 1;
      for (const shift of shifts) bytes[place.count++] = value >> shift;
    }
  };
  return {
    bomAware: true,
    decode(bytes, tail) {
      const rest = bytes.length % 4;
      const text = read(modes, holdBytes(bytes, bytes.length - rest, tail), readRule);
      return rest > 0 && !tail ? text + String.fromCharCode(defaultCharUnicode.charCodeAt(0)) : text;
    },
    encode: (text, tail) => write(modes, holdHighSurrogate(text, tail), 4, writeRule),
  };
}

/** A sequence that is cut short is one error, and `C0 80` is U+0000. iconv-lite reads `defaults` here at each use. */
export function cesu8(defaults: Defaults): Rules {
  const modes = modesOf(CESU8);
  const readRule =
    (isLast: boolean): ReadRule =>
    (bytes, limit, units, place) => {
      while (place.at < limit) {
        const lead = bytes[place.at];
        const length = lead < 0xc0 || lead >= 0xf0 ? 1 : lead < 0xe0 ? 2 : 3;
        let [value, seen] = [length === 1 ? lead : lead & (0x7f >> length), 1];
        for (; seen < length && bytes[place.at + seen] >> 6 === 2; seen++)
          value = (value << 6) | (bytes[place.at + seen] & 0x3f);
        const isCutOff = seen < length && place.at + seen === bytes.length;
        if (isCutOff && !isLast) return;
        // iconv-lite puts a digit 0 before the error at the very end, and people have stored that.
        if (isCutOff) units[place.count++] = 0x30;
        const isGood =
          length === 1
            ? lead < 0x80
            : seen === length && (length === 2 ? value >= 0x80 || value === 0 : value >= 0x800);
        units[place.count++] = isGood ? value : defaults.defaultCharUnicode.charCodeAt(0);
        place.at += seen;
      }
    };
  const [readChunk, readLast] = [readRule(false), readRule(true)];
  const writeRule: WriteRule = (text, limit, bytes, place) => {
    for (; place.at < limit; place.at++) {
      const unit = text.charCodeAt(place.at);
      const trails = unit < 0x80 ? 0 : unit < 0x800 ? 1 : 2;
      bytes[place.count++] = [0, 0xc0, 0xe0][trails] | (unit >> (6 * trails));
      for (let left = trails - 1; left >= 0; left--) bytes[place.count++] = 0x80 | ((unit >> (6 * left)) & 0x3f);
    }
  };
  return {
    bomAware: true,
    decode: (bytes, tail) => read(modes, bytes, tail ? readChunk : readLast, tail),
    encode: (text) => write(modes, text, 3, writeRule),
  };
}

export const binary: Rules = {
  decode: (bytes) => bytes.toString("latin1"),
  encode: (text) => Buffer.from(text, "latin1"),
};

export const hex: Rules = { decode: (bytes) => bytes.toString("hex"), encode: (text) => Buffer.from(text, "hex") };

export const base64: Rules = {
  decode: (bytes, tail) => holdBytes(bytes, bytes.length - (bytes.length % 3), tail).toString("base64"),
  encode(text, tail) {
    const end = text.length - (text.length % 4);
    const groups = Buffer.from(text.slice(0, end), "base64");
    // Even a single call reads what is left over on its own.
    return holdText(text, end, tail).length === end
      ? groups
      : Buffer.concat([groups, Buffer.from(text.slice(end), "base64")]);
  },
};
