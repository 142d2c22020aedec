/** Chunks of a string to bytes. */

import { requireText } from "../core/messages.ts";
import type { Bytes, EncodingName, Options } from "../core/types.ts";
import { type Conversion, finished, type Name, pushed } from "../streams/conversion.ts";
import { PacedStream, sliceText } from "../streams/paced_stream.ts";
import { encoding } from "./chunks.ts";

/**
 * Encodes a text chunk by chunk. Any chunking gives the bytes that {@link encode} would, even if it splits a
 * surrogate pair.
 *
 * A chunk with valid text before an error returns that text, and the next call throws. So always
 * call `finish`. After an error, every call throws it again.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Encoder } from "zutf";
 *
 * const encoder = new Encoder("utf-8");
 * assert.deepEqual(encoder.push("k\ud83e"), Uint8Array.of(0x6b));
 * assert.deepEqual(encoder.push("\udd8a"), Uint8Array.of(0xf0, 0x9f, 0xa6, 0x8a));
 * assert.equal(encoder.finish().length, 0);
 * ```
 */
export class Encoder {
  readonly #conversion: Conversion<Bytes>;

  constructor(to: EncodingName, options?: Options) {
    this.#conversion = encoding(to, options);
  }

  /** The canonical name of the target. */
  get encoding(): Name {
    return this.#conversion.encoding;
  }

  /**
   * Takes the next chunk.
   *
   * @returns The whole characters so far, in a new array.
   * @throws {TranscodeError} On bad text, with its offset in units from the start of the stream.
   */
  push(text: string): Bytes {
    return pushed(this.#conversion.push(text, false));
  }

  /**
   * Ends the text. The encoder can then take another.
   *
   * @returns What was still held back, such as the shift that ends ISO-2022-JP.
   * @throws {TranscodeError} On bad text, or if the text ends with half of a pair.
   */
  finish(): Bytes {
    return finished(this.#conversion.push(undefined, true));
  }
}

/**
 * A `TransformStream` from strings to bytes that works like {@link Encoder}. The reader gets the
 * valid text before an error, and then the error.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { DecodeStream, EncodeStream } from "zutf";
 *
 * const strings = new Blob(["€5"]).stream().pipeThrough(new DecodeStream("utf-8"));
 * const legacy = await new Response(strings.pipeThrough(new EncodeStream("windows-1252"))).arrayBuffer();
 * assert.deepEqual(new Uint8Array(legacy), Uint8Array.of(0x80, 0x35));
 * ```
 */
export class EncodeStream extends PacedStream<string, Bytes> {
  constructor(to: EncodingName, options?: Options) {
    super((chunk, length) => sliceText(requireText(chunk, "chunk"), length), encoding(to, options));
  }
}
