/**
 * Conversion as a `node:stream` Transform.
 *
 * @module
 */

import { nextTick } from "node:process";
import { Transform, type TransformCallback } from "node:stream";
import type { EncodingName, Options } from "./api/types.ts";
import { Conversion, type Step } from "./core/chunked.ts";

/**
 * A Transform of bytes that works like `Transcoder`. The reader gets the valid text before an
 * error, and then the error.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Readable } from "node:stream";
 * import { text } from "node:stream/consumers";
 * import { TranscodeTransform } from "zutf/node";
 *
 * const legacy = Readable.from([Uint8Array.of(0x80, 0x35)]);
 * assert.equal(await text(legacy.pipe(new TranscodeTransform("windows-1252", "utf-8"))), "€5");
 * ```
 */
export class TranscodeTransform extends Transform {
  readonly #conversion: Conversion;
  /** Failing drops whatever is buffered, so this waits until the reader has had it all. */
  #fail: (() => void) | undefined;

  /** @param from An encoding, or `"auto"`, which holds text back until it can detect one. */
  constructor(from: EncodingName | "auto", to: EncodingName, options?: Options) {
    super();
    this.#conversion = Conversion.of(from, to, options);
  }

  /** Converts a chunk; called by `Transform`. */
  override _transform(chunk: Uint8Array, _encoding: string, done: TransformCallback): void {
    this.#deliver(() => this.#conversion.push(chunk), done);
  }

  /** Ends the conversion; called by `Transform`. */
  override _flush(done: TransformCallback): void {
    this.#deliver(() => this.#conversion.finish(), done);
  }

  /** Reads as any stream does. Before an error, it returns what is left even if `size` is more. */
  override read(size?: number): ReturnType<Transform["read"]> {
    const chunk = super.read(this.#fail && size && size > this.readableLength ? undefined : size);
    this.#failIfDrained();
    return chunk;
  }

  #deliver(convert: () => Step, done: TransformCallback): void {
    let step: Step;
    try {
      step = convert();
    } catch (error) {
      done(error as Error);
      return;
    }
    const { output, error } = step;
    if (output.length > 0) this.push(output);
    if (!error) {
      done();
      return;
    }
    this.#fail = () => done(error);
    // Wakes a reader that is waiting for more than is left.
    if (this.readableLength > 0) nextTick(() => this.emit("readable"));
    this.#failIfDrained();
  }

  #failIfDrained(): void {
    if (!this.#fail || this.readableLength > 0) return;
    nextTick(this.#fail);
    this.#fail = undefined;
  }
}
