/** Makes a codec with iconv-lite's classes out of two functions. */

import { Buffer } from "node:buffer";
import { NO_BYTES } from "../core/views.ts";
import type { Codec, DecoderStream, EncoderStream } from "./types.ts";

/** Passed with each chunk but the last. What a function leaves in `held` comes again, before the next chunk. */
export interface Tail<Input> {
  held: Input;
}

export interface Rules {
  decode(bytes: Buffer, tail?: Tail<Uint8Array>): string;
  encode(text: string, tail?: Tail<string>): Buffer;
  bomAware?: boolean;
}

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
  return length <= 64 ? Buffer.alloc(length) : Buffer.allocUnsafeSlow(length);
}

export function ownCopy(bytes: Uint8Array, length: number): Buffer {
  const copy = ownBuffer(length);
  if (length > 48) copy.set(bytes.subarray(0, length));
  else for (let index = 0; index < length; index++) copy[index] = bytes[index];
  return copy;
}

/** Holds the bytes from `end`, if more may follow, and returns those before. */
export function holdBytes(bytes: Buffer, end: number, tail: Tail<Uint8Array> | undefined): Buffer {
  if (!tail || end === bytes.length) return bytes;
  tail.held = Uint8Array.from(bytes.subarray(end));
  return bytes.subarray(0, end);
}

export function holdText(text: string, end: number, tail: Tail<string> | undefined): string {
  if (!tail || end === text.length) return text;
  tail.held = text.slice(end);
  return text.slice(0, end);
}

export function holdHighSurrogate(text: string, tail: Tail<string> | undefined): string {
  return tail && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? holdText(text, text.length - 1, tail) : text;
}

/** A single call uses `rules` directly, and so makes no object. */
export type OwnCodec = Codec & { rules?: Rules };

export function codecOf(rules: Rules): OwnCodec {
  class Encoder implements EncoderStream {
    held = "";

    write(text: string): Buffer {
      const all = this.held + text;
      this.held = "";
      return rules.encode(all, this);
    }

    end(): Buffer | undefined {
      const { held } = this;
      this.held = "";
      return held === "" ? undefined : rules.encode(held);
    }
  }

  class Decoder implements DecoderStream {
    held: Uint8Array = NO_BYTES;

    write(bytes: Uint8Array): string {
      const all = this.held.length === 0 ? asBuffer(bytes) : Buffer.concat([this.held, asBuffer(bytes)]);
      this.held = NO_BYTES;
      return rules.decode(all, this);
    }

    end(): string {
      const { held } = this;
      this.held = NO_BYTES;
      return held.length === 0 ? "" : rules.decode(asBuffer(held));
    }
  }
  return { encoder: Encoder, decoder: Decoder, bomAware: rules.bomAware, rules };
}
