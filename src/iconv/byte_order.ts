/** iconv-lite's `utf-16` and `utf-32`, which guess their byte order from the start of the text. */

import { Buffer } from "node:buffer";
import { asBuffer } from "./codec.ts";
import type { Codec, DecodeOptions, DecoderStream, EncodeOptions, EncoderStream } from "./types.ts";

interface Library {
  getEncoder(encoding: string, options?: EncodeOptions): EncoderStream;
  getDecoder(encoding: string, options?: DecodeOptions): DecoderStream;
}

const UNITS_SAMPLED = 100;

/** How much a unit looks like text. */
function textScore(size: number, value: number): number {
  if (size === 2) return Number(value > 0 && value <= 0xff);
  return value > 0x10ffff ? -1 : Number(value > 0 && value <= 0xffff);
}

/** Undefined for a tie. */
function orderOf(size: number, bytes: Buffer): string | undefined {
  let lead = 0;
  for (let at = 0; at + size <= Math.min(bytes.length, UNITS_SAMPLED * size); at += size) {
    const [little, big] = [bytes.readUIntLE(at, size), bytes.readUIntBE(at, size)];
    if (at === 0 && (little === 0xfeff || big === 0xfeff)) return little === 0xfeff ? "le" : "be";
    lead += textScore(size, little) - textScore(size, big);
  }
  return lead === 0 ? undefined : lead > 0 ? "le" : "be";
}

export function guessingCodec(size: 2 | 4, iconv: Library): Codec {
  const name = `utf-${8 * size}`;

  /** With `new`, this gives the encoder of one byte order. */
  function Encoder(options?: EncodeOptions): EncoderStream {
    const encoding = (size === 4 && options?.defaultEncoding) || `${name}le`;
    return iconv.getEncoder(encoding, { addBOM: options?.addBOM === undefined || options.addBOM });
  }

  class Decoder implements DecoderStream {
    readonly #options: DecodeOptions | undefined;
    #head: Buffer = Buffer.alloc(0);
    #inner: DecoderStream | undefined;

    constructor(options?: DecodeOptions) {
      this.#options = options;
    }

    write(bytes: Uint8Array): string {
      if (this.#inner) return this.#inner.write(bytes);
      const isEnough = this.#head.length + bytes.length >= 8 * size;
      this.#head = isEnough && this.#head.length === 0 ? asBuffer(bytes) : Buffer.concat([this.#head, bytes]);
      return isEnough ? this.#begin() : "";
    }

    end(): string {
      return (this.#inner ? "" : this.#begin()) + (this.#inner?.end() ?? "");
    }

    #begin(): string {
      const [head, order] = [this.#head, orderOf(size, this.#head)];
      this.#head = Buffer.alloc(0);
      this.#inner = iconv.getDecoder(
        order ? name + order : this.#options?.defaultEncoding || `${name}le`,
        this.#options,
      );
      return this.#inner.write(head);
    }
  }
  return { encoder: Encoder as unknown as Codec["encoder"], decoder: Decoder };
}
