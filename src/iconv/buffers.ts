/** The codecs that iconv-lite leaves to `Buffer`. Lone surrogates survive all but UTF-8. */

import { Buffer } from "node:buffer";
import { encodeWhole, wholeText } from "../api/whole.ts";
import { REPLACING } from "../core/settings.ts";
import { byteLengthOf } from "../core/views.ts";
import { Converter } from "../engine/converter.ts";
import { UTF8, UTF16BE, UTF16LE } from "../generated/rows.ts";
import { toText } from "../output/text.ts";
import { runtime } from "../runtime/current.ts";
import { asBuffer, type Grouping, groupedCodec, type OwnCodec, type Whole } from "./codec.ts";
import { nativeCodec } from "./native.ts";

const { buffersDecodeUpTo, buffersEncodeUpTo } = runtime.tuning;

export function utf8(): OwnCodec {
  const streams = nativeCodec(UTF8, { defaultCharUnicode: "\ufffd", defaultCharSingleByte: "?" });
  const decode = (bytes: Buffer): string =>
    bytes.length <= buffersDecodeUpTo ? bytes.toString() : wholeText(UTF8, REPLACING, bytes);
  function encode(text: string): Buffer {
    const isWide = text.length > buffersEncodeUpTo && /[\u0100-\uffff]/.test(text);
    return isWide ? asBuffer(encodeWhole(text, UTF8, REPLACING)) : Buffer.from(text);
  }
  return { ...streams, whole: { encode, decode }, bomAware: true };
}

const roundDown = (length: number, size: number): number => length - (length % size);
const even = (bytes: Buffer): Buffer => (bytes.length % 2 === 0 ? bytes : bytes.subarray(0, -1));

export function ucs2(): OwnCodec {
  const codec = groupedCodec(
    { decode: (bytes) => even(bytes).toString("utf16le"), encode: (text) => Buffer.from(text, "utf16le") },
    {
      bytes: (bytes) => roundDown(bytes.length, 2) - ((bytes[roundDown(bytes.length, 2) - 1] & 0xfc) === 0xd8 ? 2 : 0),
    },
  );
  return { ...codec, bomAware: true };
}

export function utf16be(): OwnCodec {
  function decode(bytes: Buffer): string {
    const converter = new Converter(UTF16BE, UTF16LE);
    const text = toText(converter, bytes, byteLengthOf(bytes), true);
    return converter.fault ? Buffer.from(even(bytes)).swap16().toString("utf16le") : text;
  }
  const codec = groupedCodec(
    { decode, encode: (text) => Buffer.from(text, "utf16le").swap16() },
    { bytes: ({ length }) => roundDown(length, 2) },
  );
  return { ...codec, bomAware: true };
}

export function plain(name: "latin1" | "hex"): OwnCodec {
  const whole: Whole = { decode: (bytes) => bytes.toString(name), encode: (text) => Buffer.from(text, name) };
  return groupedCodec(whole, { bytes: ({ length }) => length });
}

export function base64(): OwnCodec {
  /** Even a single call reads what is left over on its own. */
  function encode(text: string): Buffer {
    const end = roundDown(text.length, 4);
    const groups = Buffer.from(text.slice(0, end), "base64");
    return end === text.length ? groups : Buffer.concat([groups, Buffer.from(text.slice(end), "base64")]);
  }
  const grouping: Grouping = {
    bytes: ({ length }) => roundDown(length, 3),
    text: ({ length }) => roundDown(length, 4),
  };
  return groupedCodec({ decode: (bytes) => bytes.toString("base64"), encode }, grouping);
}
