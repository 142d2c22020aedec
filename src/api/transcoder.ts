/** Conversion in chunks, without a stream library. */

import type { Bytes, EncodingName, Options, Source } from "../core/types.ts";
import { type Conversion, finished, type Name, pushed } from "../streams/conversion.ts";
import { transcoding } from "./chunks.ts";

/**
 * Converts a stream chunk by chunk, in constant memory. Any chunking gives the bytes that
 * {@link transcode} would.
 *
 * A chunk with valid text before an error returns that text, and the next call throws. So always
 * call `finish`. After an error, every call throws it again.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Transcoder } from "zutf";
 *
 * const transcoder = new Transcoder("utf-8", "utf-16le");
 * assert.equal(transcoder.push(Uint8Array.of(0xf0, 0x9f)).length, 0);
 * assert.deepEqual(transcoder.push(Uint8Array.of(0xa6, 0x8a)), Uint8Array.of(0x3e, 0xd8, 0x8a, 0xdd));
 * assert.equal(transcoder.finish().length, 0);
 * ```
 */
export class Transcoder {
  readonly #conversion: Conversion<Bytes>;

  /** @param from An encoding, or `"auto"`, which holds text back until it can {@link detect} one. */
  constructor(from: EncodingName | "auto", to: EncodingName, options?: Options) {
    this.#conversion = transcoding(from, to, options);
  }

  /** The canonical name of the source. It is undefined until `"auto"` has chosen. */
  get encoding(): Name {
    return this.#conversion.encoding;
  }

  /**
   * Takes the next chunk, which the caller may then reuse.
   *
   * @returns The whole characters so far, in a new array.
   * @throws {TranscodeError} On bad text, with its offset from the start of the stream.
   */
  push(chunk: Source): Bytes {
    return pushed(this.#conversion.push(chunk, false));
  }

  /**
   * Ends the stream. The transcoder can then take another.
   *
   * @returns What was still held back.
   * @throws {TranscodeError} On bad text, or if the stream ends inside a character.
   */
  finish(): Bytes {
    return finished(this.#conversion.push(undefined, true));
  }
}
