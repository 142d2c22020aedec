/** The base of the web streams. */

import type { Settings } from "../core/settings.ts";
import { byteLengthOf, bytesOf, range } from "../core/views.ts";
import { newReadable, newWritable, WebTransform } from "../runtime/globals.ts";
import { type ChunkResult, type Name, withOutput } from "./conversion.ts";
import { Pacer, sliceLengthFor } from "./pacing.ts";

/** A `Conversion`, or anything else that takes chunks as one does. */
export interface ChunkConverter<Output> {
  push(chunk: unknown, isLast: boolean): ChunkResult<Output>;
  readonly encoding?: Name;
  readonly settings?: Settings;
}

/** Checks a chunk, and cuts it into slices of at most `length`. */
export type Slicer = (chunk: unknown, length: number) => Iterable<unknown>;

function* slicesOf(bytes: Uint8Array, length: number): Generator<Uint8Array> {
  // The length is taken afresh, since the buffer may shrink while the stream waits.
  for (let start = 0; start < byteLengthOf(bytes); start += length)
    yield range(bytes, start, Math.min(byteLengthOf(bytes), start + length));
}

export function sliceBytes(chunk: unknown, length: number): Iterable<Uint8Array> {
  const bytes = bytesOf(chunk, "chunk");
  return byteLengthOf(bytes) <= length ? [bytes] : slicesOf(bytes, length);
}

export function* sliceText(text: string, length: number): Generator<string> {
  for (let start = 0; start < text.length; start += length) yield text.slice(start, start + length);
}

/**
 * Takes each chunk in slices, one for each read. A transformer cannot wait for the reader in the middle of
 * a chunk, so this is a `TransformStream` with both of its sides replaced.
 */
export class PacedStream<Input, Output extends Uint8Array | string> extends WebTransform<Input, Output> {
  readonly #conversion: ChunkConverter<Output>;

  /** The canonical name of the source, or of an `EncodeStream`'s target. It is undefined until `"auto"` has chosen. */
  get encoding(): Name {
    return this.#conversion.encoding;
  }

  constructor(slice: Slicer, conversion: ChunkConverter<Output>) {
    super();
    // A transfer would take the base's own sides, which convert nothing. A locked stream refuses one.
    this.readable.getReader();
    this.#conversion = conversion;
    const pacer = new Pacer();
    let writableSide: WritableStreamDefaultController;
    let readableSide: ReadableStreamDefaultController<Output>;
    let cancellation: { reason: unknown } | undefined;
    let pendingWrite: { resolve(): void; reject(error: unknown): void } | undefined;

    /** Fails both sides. */
    function fail(error: unknown): void {
      readableSide.error(error);
      if (!pendingWrite) throw error;
      pendingWrite.reject(error);
    }

    function convert(part: unknown, isLast = false): boolean {
      try {
        if (cancellation) throw cancellation.reason;
        const { output, error } = conversion.push(part, isLast);
        if (output.length > 0) {
          pacer.isWanted = false;
          readableSide.enqueue(output);
        }
        // An error empties the queue. A slice is converted only for a waiting read, which gets its text at once. But no
        // read need be waiting at the end, and a negative desired size shows that none was.
        if (error) throw isLast && (readableSide.desiredSize ?? 0) < 0 ? withOutput(error, output) : error;
        return true;
      } catch (error) {
        fail(error);
        return false;
      }
    }

    function endWrite(): void {
      pendingWrite?.resolve();
      pendingWrite = undefined;
    }

    const readable = newReadable<Output>({
      start(controller) {
        readableSide = controller as ReadableStreamDefaultController<Output>;
      },
      pull: () => pacer.want()?.(),
      cancel(reason) {
        cancellation = { reason };
        writableSide.error(reason);
        pacer.want()?.();
      },
    });
    const writable = newWritable<Input>({
      start(controller) {
        writableSide = controller;
      },
      // Returns a promise only if it must wait, since most chunks are one slice that is wanted already.
      write(chunk: unknown): Promise<void> | undefined {
        try {
          if (pacer.feed(slice(chunk, sliceLengthFor(conversion.settings)), convert, endWrite)) return undefined;
        } catch (error) {
          fail(error);
        }
        return new Promise((resolve, reject) => {
          pendingWrite = { resolve, reject };
        });
      },
      close() {
        if (convert(undefined, true)) readableSide.close();
      },
      abort: (reason) => readableSide.error(reason),
    });
    Object.defineProperties(this, {
      readable: { value: readable, configurable: true },
      writable: { value: writable, configurable: true },
    });
  }
}
