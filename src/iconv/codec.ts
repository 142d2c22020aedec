/** What the codecs of `zutf/iconv-lite` share. */

import { Buffer } from "node:buffer";
import { MOST_ON_HEAP } from "../runtime/defaults.ts";
import type { Codec, DecoderStream, EncoderStream } from "./types.ts";

export type Whole = { decode(bytes: Buffer): string; encode(text: string): Buffer };
/** A single call uses `whole`, and so makes no object. */
export type OwnCodec = Codec & { whole?: Whole };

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

/** How much of a chunk makes whole groups. The rest waits for the next. */
export interface Grouping {
  bytes?(bytes: Buffer): number;
  text?(text: string): number;
}

/** Streams for a codec that has no state but an unfinished group. */
export function groupedCodec(whole: Whole, grouping: Grouping = {}): OwnCodec {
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

    /** As in iconv-lite, only a decoder that never groups ends with undefined. */
    end(): string | undefined {
      const held = this.#held;
      this.#held = undefined;
      return held ? whole.decode(held) : grouping.bytes && "";
    }
  }
  return { encoder: Encoder, decoder: Decoder, whole };
}
