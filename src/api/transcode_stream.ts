/** Conversion as a web stream. */

import type { Bytes, EncodingName, Options, Source } from "../core/types.ts";
import { PacedStream, sliceBytes } from "../streams/paced_stream.ts";
import { transcoding } from "./chunks.ts";

/**
 * A `TransformStream` of bytes that works like {@link Transcoder}. The reader gets the valid text
 * before an error, and then the error.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { TranscodeStream } from "zutf";
 *
 * const upload = new Blob([Uint8Array.of(0xfe, 0xff, 0x04, 0x16)]).stream();
 * const utf8 = upload.pipeThrough(new TranscodeStream("auto", "utf-8"));
 * assert.equal(await new Response(utf8).text(), "Ж");
 * ```
 */
export class TranscodeStream extends PacedStream<Source, Bytes> {
  /** @param from An encoding, or `"auto"`, which holds text back until it can {@link detect} one. */
  constructor(from: EncodingName | "auto", to: EncodingName, options?: Options) {
    super(sliceBytes, transcoding(from, to, options));
  }
}
