/** Chunks of bytes to strings. */

import type { EncodingName, Options, Source } from "../core/types.ts";
import { type Conversion, finished, type Name, pushed } from "../streams/conversion.ts";
import { PacedStream, sliceBytes } from "../streams/paced_stream.ts";
import { decoding } from "./chunks.ts";

/**
 * Decodes a stream chunk by chunk. Any chunking gives the text that {@link decode} would.
 *
 * A chunk with valid text before an error returns that text, and the next call throws. So always
 * call `finish`. After an error, every call throws it again.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Decoder } from "zutf";
 *
 * const decoder = new Decoder("auto");
 * assert.equal(decoder.push(Uint8Array.of(0xfe, 0xff, 0x04)), "");
 * assert.equal(decoder.push(Uint8Array.of(0x16)) + decoder.finish(), "Ж");
 * ```
 */
export class Decoder {
  readonly #conversion: Conversion<string>;

  /** @param from An encoding, or `"auto"`, which holds text back until it can {@link detect} one. */
  constructor(from: EncodingName | "auto", options?: Options) {
    this.#conversion = decoding(from, options);
  }

  /** The canonical name of the source. It is undefined until `"auto"` has chosen. */
  get encoding(): Name {
    return this.#conversion.encoding;
  }

  /**
   * Takes the next chunk, which the caller may then reuse.
   *
   * @returns The whole characters so far.
   * @throws {TranscodeError} On bad text, with its offset from the start of the stream.
   */
  push(chunk: Source): string {
    return pushed(this.#conversion.push(chunk, false));
  }

  /**
   * Ends the stream. The decoder can then take another.
   *
   * @returns What was still held back.
   * @throws {TranscodeError} On bad text, or if the stream ends inside a character.
   */
  finish(): string {
    return finished(this.#conversion.push(undefined, true));
  }
}

/**
 * A `TransformStream` from bytes to strings that works like {@link Decoder}. The reader gets the
 * valid text before an error, and then the error.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { DecodeStream } from "zutf";
 *
 * const strings = new Blob([Uint8Array.of(0xfe, 0xff, 0x04, 0x16)]).stream().pipeThrough(new DecodeStream("auto"));
 * assert.equal((await strings.getReader().read()).value, "Ж");
 * ```
 */
export class DecodeStream extends PacedStream<Source, string> {
  /** @param from An encoding, or `"auto"`, which holds text back until it can {@link detect} one. */
  constructor(from: EncodingName | "auto", options?: Options) {
    super(sliceBytes, decoding(from, options));
  }
}
