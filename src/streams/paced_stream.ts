/** The base of the web streams. */

import type { Settings } from "../core/settings.ts";
import { byteLengthOf, bytesOf, range } from "../core/views.ts";
import { newReadable, newWritable, WebTransform } from "../runtime/globals.ts";
import { type ChunkResult, type Name, withOutput } from "./conversion.ts";
import { mustYield, sliceLengthFor, yieldToEventLoop } from "./pacing.ts";

/** A `Conversion`, or anything else that takes chunks as one does. */
export interface ChunkTaker<Output> {
  push(chunk: unknown, isLast: boolean): ChunkResult<Output>;
  readonly encoding?: Name;
  readonly settings?: Settings;
}

/** Checks a chunk, and cuts it into parts that each take one step. */
export type Slicer = (chunk: unknown, length: number) => Iterable<unknown>;

function* slicesOf(bytes: Uint8Array, length: number): Generator<Uint8Array> {
  // The length is taken afresh, since the buffer may shrink between turns.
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
  readonly #conversion: ChunkTaker<Output>;

  /** The canonical name of the source, or of an `EncodeStream`'s target. It is undefined until `"auto"` has chosen. */
  get encoding(): Name {
    return this.#conversion.encoding;
  }

  constructor(slice: Slicer, conversion: ChunkTaker<Output>) {
    super();
    // A transfer would take the base's own sides, which convert nothing. A locked stream refuses one.
    this.readable.getReader();
    this.#conversion = conversion;
    const made = Date.now();
    let inlet: WritableStreamDefaultController;
    let outlet: ReadableStreamDefaultController<Output>;
    let isWanted = false;
    let cancellation: { reason: unknown } | undefined;
    let resume: (() => void) | undefined;

    function wake(): void {
      const waiting = resume;
      isWanted = true;
      resume = undefined;
      waiting?.();
    }

    function fail(error: unknown): never {
      outlet.error(error);
      throw error;
    }

    /** An error empties the queue. But this runs only while a read is waiting, which gets the text at once. */
    function step(part: unknown): void {
      if (cancellation) throw cancellation.reason;
      const { output, error } = conversion.push(part, false);
      if (output.length > 0) {
        isWanted = false;
        outlet.enqueue(output);
      }
      if (error) throw error;
    }

    /** Takes parts for as long as they are wanted, and returns the first that must wait. */
    function take(parts: Iterator<unknown>, first: IteratorResult<unknown>): IteratorResult<unknown> {
      try {
        let next = first;
        for (; !next.done && isWanted && !mustYield(made); next = parts.next()) step(next.value);
        return next;
      } catch (error) {
        fail(error);
      }
    }

    /** Returns a promise only if it must wait, since most chunks are one slice that is wanted already. */
    function write(chunk: unknown): Promise<void> | undefined {
      const parts = partsOf(chunk);
      let next = take(parts, parts.next());
      if (next.done) return undefined;
      return new Promise((resolve, reject) => {
        function wait(): void {
          if (isWanted) yieldToEventLoop(proceed);
          else resume = proceed;
        }
        function proceed(): void {
          try {
            next = take(parts, next);
            if (next.done) resolve();
            else wait();
          } catch (error) {
            reject(error);
          }
        }
        wait();
      });
    }

    function partsOf(chunk: unknown): Iterator<unknown> {
      try {
        return slice(chunk, sliceLengthFor(conversion.settings))[Symbol.iterator]();
      } catch (error) {
        fail(error);
      }
    }

    function close(): void {
      if (cancellation) throw cancellation.reason;
      try {
        const { output, error } = conversion.push(undefined, true);
        if (output.length > 0) outlet.enqueue(output);
        // No read need be waiting at the end. A negative desired size shows that none was.
        if (error) throw (outlet.desiredSize ?? 0) < 0 ? withOutput(error, output) : error;
      } catch (error) {
        fail(error);
      }
      outlet.close();
    }

    const readable = newReadable<Output>({
      start(controller) {
        outlet = controller as ReadableStreamDefaultController<Output>;
      },
      pull: wake,
      cancel(reason) {
        cancellation = { reason };
        inlet.error(reason);
        wake();
      },
    });
    const writable = newWritable<Input>({
      start(controller) {
        inlet = controller;
      },
      write,
      close,
      abort: (reason) => outlet.error(reason),
    });
    Object.defineProperties(this, {
      readable: { value: readable, configurable: true },
      writable: { value: writable, configurable: true },
    });
  }
}
