/**
 * Conversion as a `node:stream` Transform.
 *
 * @module
 */

import { Buffer } from "node:buffer";
import { Transform, type TransformCallback, type Writable } from "node:stream";
import { transcoding } from "./api/chunks.ts";
import { AUTO, hasState, isUnresolved, STRING, sourceId } from "./core/encodings.ts";
import type { TranscodeError } from "./core/error.ts";
import { wrongType } from "./core/messages.ts";
import { settingsOf } from "./core/settings.ts";
import type { Bytes, EncodingName, Options } from "./core/types.ts";
import type { Input } from "./engine/converter.ts";
import { joined } from "./engine/memory.ts";
import { REPLACE, SKIP } from "./generated/abi.ts";
import { UTF8 } from "./generated/rows.ts";
import { toBytes } from "./output/bytes.ts";
import { type ChunkResult, Conversion, type Name } from "./streams/conversion.ts";
import { sliceBytes, sliceText } from "./streams/paced_stream.ts";
import { Pacer, sliceLengthFor } from "./streams/pacing.ts";

// The simple version pushes each chunk's output, and calls back with any error. But a stream that fails drops what it
// has buffered, and `pipeline` then drops what the destination has. So an error in the text waits until the reader has
// taken the output before it, and each destination has written that. Most of the class watches for that moment.

/** A string is text, unless it is written with an encoding such as `"hex"` that spells out bytes. */
function slicesOf(chunk: Uint8Array | string, encoding: BufferEncoding, length: number): Iterable<Uint8Array | string> {
  if (typeof chunk !== "string") return sliceBytes(chunk, length);
  return /^utf-?8$/i.test(encoding) ? sliceText(chunk, length) : sliceBytes(Buffer.from(chunk, encoding), length);
}

/**
 * A Transform of bytes that works like `Transcoder`. The reader gets the valid text before an
 * error, and then the error. With no reader, that text is in the error's `output`.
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
  readonly #pacer = new Pacer();
  readonly #conversion: Conversion<Bytes>;
  readonly #source: number;
  /** Encodes strings on the way in, and holds half of a pair from one to the next. */
  #writer: Conversion<Bytes> | undefined;
  readonly #destinations = new Set<Writable>();
  #sources = 0;
  #hasBeenRead = false;
  /** Failing drops whatever is buffered, so this waits until the text is safe. */
  #failure: { error: TranscodeError; done: TransformCallback } | undefined;

  /** @param from An encoding, or `"auto"`, which holds text back until it can detect one. */
  constructor(from: EncodingName | "auto", to: EncodingName, options?: Options) {
    super({ decodeStrings: false });
    this.#conversion = transcoding(from, to, options);
    this.#source = sourceId(from, "from");
    this.on("pipe", () => this.#sources++).on("unpipe", () => this.#sources--);
    this.on("newListener", () => this.#failure && queueMicrotask(() => this.#failIfSafe()));
  }

  /** The canonical name of the source. It is undefined until `"auto"` has chosen. */
  get encoding(): Name {
    return this.#conversion.encoding;
  }

  /** Converts a chunk; called by `Transform`. */
  override _transform(chunk: Uint8Array | string, encoding: BufferEncoding, done: TransformCallback): void {
    let slices: Iterable<Input>;
    try {
      slices = slicesOf(chunk, encoding, sliceLengthFor(this.#conversion.settings));
    } catch (error) {
      done(error as Error);
      return;
    }
    // `Transform` has seen to back-pressure between chunks.
    this.#pacer.isWanted = true;
    this.#pacer.feed(slices, (slice) => this.#deliver(slice, done), done);
  }

  /** Ends the conversion; called by `Transform`. */
  override _flush(done: TransformCallback): void {
    if (this.#deliver(undefined, done)) done();
  }

  /** Asks for more output; called by `Transform`. */
  override _read(size: number): void {
    const paused = this.#pacer.want();
    if (paused) queueMicrotask(paused);
    // Last, since it may start the next chunk, which may pause too.
    super._read(size);
  }

  /** Reads as any stream does. Before an error, it returns what is left even if `size` is more. */
  override read(size?: number): ReturnType<Transform["read"]> {
    this.#hasBeenRead ||= size !== 0;
    const chunk = super.read(this.#failure && size && size > this.readableLength ? undefined : size);
    this.#failIfSafe();
    return chunk;
  }

  /** Pipes as any stream does. Before an error, it lets the destination finish its writes. */
  override pipe<Destination extends NodeJS.WritableStream>(
    destination: Destination,
    options?: { end?: boolean },
  ): Destination {
    const writable = destination as unknown as Writable;
    this.#destinations.add(writable);
    writable.on("unpipe", (source) => source === this && this.#destinations.delete(writable));
    return super.pipe(destination, options);
  }

  /** A string is text in the source's encoding. */
  #push(chunk: Input | undefined, isLast: boolean): ChunkResult<Bytes> {
    const [conversion, source, isText] = [this.#conversion, this.#source, typeof chunk === "string"];
    if (!isText && !this.#writer) return conversion.push(chunk, isLast);
    if (source !== AUTO && (isUnresolved(source) || hasState(source)))
      throw wrongType("chunk", "bytes in this encoding", chunk);
    const settings = settingsOf(conversion.settings.flags & (REPLACE | SKIP));
    this.#writer ??= new Conversion(STRING, source === AUTO ? UTF8 : source, settings, toBytes);
    const written = this.#writer.push(isText ? chunk : "", !isText);
    if (!isText) this.#writer = undefined;
    const first = conversion.push(written.output, false);
    if (first.error || (isText && !written.error)) return first;
    // After an error, ending the text releases what `"auto"` holds.
    const second = written.error ? conversion.push(undefined, true) : conversion.push(chunk, isLast);
    return { output: joined([first.output, second.output]), error: second.error ?? written.error };
  }

  /** Converts a slice, or else ends the text. Returns whether to go on; if not, it sees to calling `done`. */
  #deliver(slice: Input | undefined, done: TransformCallback): boolean {
    if (this.destroyed && slice !== undefined) {
      done();
      return false;
    }
    let result: ChunkResult<Bytes>;
    try {
      result = this.#push(slice, slice === undefined);
    } catch (error) {
      done(error as Error);
      return false;
    }
    const { output, error } = result;
    if (output.length > 0) this.#pacer.isWanted = this.push(output);
    if (!error) return true;
    this.#failure = { error, done };
    queueMicrotask(() => {
      // Wakes a reader that is waiting for more than is left.
      if (this.readableLength > 0) this.emit("readable");
      this.#failIfSafe();
    });
    return false;
  }

  #takeUnread(): Uint8Array {
    const unread: Uint8Array | string = super.read(this.readableLength);
    return new Uint8Array(typeof unread === "string" ? Buffer.from(unread, this.readableEncoding ?? "utf8") : unread);
  }

  #failIfSafe(): void {
    if (!this.#failure) return;
    const { error, done } = this.#failure;
    if (this.readableLength > 0) {
      // `pipe` listens for errors only to throw them again.
      const isAwaited = this.listenerCount("error") > this.#sources;
      if (this.#hasBeenRead || this.readableFlowing !== null || !isAwaited) return;
    }
    this.#failure = undefined;
    if (this.readableLength > 0) error.output = this.#takeUnread();
    // `pipeline` destroys a destination, and its queue with it. An empty write comes last in that queue.
    const busy = [...this.#destinations].filter(
      (destination) => destination.writableLength > 0 && !destination.writableEnded,
    );
    const flushes = busy.map(
      (destination) => new Promise((resolve) => destination.once("close", resolve).write(new Uint8Array(0), resolve)),
    );
    void Promise.all(flushes).then(() => done(error));
  }
}
