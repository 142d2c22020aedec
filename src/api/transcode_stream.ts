/** Conversion as a web stream. */

import { Conversion, finalOutput } from "../core/chunked.ts";
import { PacedStream, sliceBytes } from "../core/paced_stream.ts";
import type { Bytes, EncodingName, Options, Source } from "./types.ts";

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
    const conversion = Conversion.of(from, to, options);
    super(sliceBytes, {
      // An error empties the readable side's queue. But its high-water mark is 0, so this runs only
      // while a read is waiting, and the text goes straight to that read.
      transform(chunk, controller) {
        const { output, error } = conversion.push(chunk);
        if (output.length > 0) controller.enqueue(output);
        if (error) throw error;
      },
      flush(controller) {
        const step = conversion.finish();
        if (step.output.length > 0) controller.enqueue(step.output);
        // No read need be waiting for a flush. A negative desired size shows that none was.
        finalOutput((controller.desiredSize ?? 0) < 0 ? step : { ...step, output: new Uint8Array(0) });
      },
    });
  }
}
