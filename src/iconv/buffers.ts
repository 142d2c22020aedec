/** The codecs that iconv-lite leaves to `Buffer`. Lone surrogates survive all but UTF-8. */

import { Buffer } from "node:buffer";
import { encodeWhole, wholeText } from "../api/whole.ts";
import { REPLACING } from "../core/settings.ts";
import { byteLengthOf } from "../core/views.ts";
import { Converter } from "../engine/converter.ts";
import { UTF8, UTF16BE, UTF16LE } from "../generated/rows.ts";
import { toText } from "../output/text.ts";
import { runtime } from "../runtime/current.ts";
import { asBuffer, type OwnCodec } from "./codec.ts";
import { nativeCodec } from "./native.ts";
import type { DecoderStream, EncoderStream } from "./types.ts";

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

/** How much of a chunk makes whole groups. The rest waits for the next. */
interface Grouping {
  bytes?(bytes: Buffer): number;
  text?(text: string): number;
}

function bufferCodec(whole: NonNullable<OwnCodec["whole"]>, grouping: Grouping = {}): OwnCodec {
  class Encoder implements EncoderStream {
    #held = "";

    write(chunk: string): Buffer {
      const text = this.#held + chunk;
      const end = grouping.text?.(text) ?? text.length;
      this.#held = text.slice(end);
      return whole.encode(text.slice(0, end));
    }

    end(): Buffer | undefined {
      const held = this.#held;
      this.#held = "";
      return held === "" ? undefined : whole.encode(held);
    }
  }

  class Decoder implements DecoderStream {
    #held: Buffer | undefined;

    write(chunk: Uint8Array): string {
      const bytes = this.#held ? Buffer.concat([this.#held, asBuffer(chunk)]) : asBuffer(chunk);
      const end = grouping.bytes?.(bytes) ?? bytes.length;
      this.#held = end < bytes.length ? Buffer.from(bytes.subarray(end)) : undefined;
      return whole.decode(this.#held ? bytes.subarray(0, end) : bytes);
    }

    end(): string {
      const held = this.#held;
      this.#held = undefined;
      return held ? whole.decode(held) : "";
    }
  }
  return { encoder: Encoder, decoder: Decoder, whole };
}

const roundDown = (length: number, size: number): number => length - (length % size);
const even = (bytes: Buffer): Buffer => (bytes.length % 2 === 0 ? bytes : bytes.subarray(0, -1));

export function ucs2(): OwnCodec {
  const codec = bufferCodec(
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
  const codec = bufferCodec(
    { decode, encode: (text) => Buffer.from(text, "utf16le").swap16() },
    { bytes: ({ length }) => roundDown(length, 2) },
  );
  return { ...codec, bomAware: true };
}

export function plain(name: "latin1" | "hex"): OwnCodec {
  return bufferCodec({ decode: (bytes) => bytes.toString(name), encode: (text) => Buffer.from(text, name) });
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
  return bufferCodec({ decode: (bytes) => bytes.toString("base64"), encode }, grouping);
}
