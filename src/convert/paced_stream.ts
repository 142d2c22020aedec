/** The base of the web streams. */

import { byteLengthOf, bytesOf, range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import type { Steps, WebTransform } from "../runtime/stream_types.ts";
import { isTurnDue, SLICE_LENGTH, waitForTurn } from "./pacing.ts";

const Base: new <Input, Output>(transformer: Steps<Input, Output>) => WebTransform<Input, Output> =
  runtime.globals.TransformStream;

export function* sliceBytes(chunk: unknown): Generator<Uint8Array> {
  const bytes = bytesOf(chunk, "chunk");
  if (byteLengthOf(bytes) <= SLICE_LENGTH) {
    yield bytes;
    return;
  }
  // The length is taken afresh, since the buffer may shrink between turns.
  for (let start = 0; start < byteLengthOf(bytes); start += SLICE_LENGTH)
    yield range(bytes, start, Math.min(byteLengthOf(bytes), start + SLICE_LENGTH));
}

export function* sliceText(text: string): Generator<string> {
  for (let start = 0; start < text.length; start += SLICE_LENGTH) yield text.slice(start, start + SLICE_LENGTH);
}

/**
 * A `TransformStream` that takes each chunk in slices. A transformer cannot wait for the reader in
 * the middle of a chunk, so a second writable side stands in front and feeds it one slice at a time.
 */
export class PacedStream<Input, Output> extends Base<Input, Output> {
  constructor(slice: (chunk: Input) => Iterable<Input>, transformer: Steps<Input, Output>) {
    super(transformer);
    const writer = this.writable.getWriter();
    const value = runtime.globals.createWritableStream<Input>({
      start: (controller) => void writer.closed.catch((reason) => controller.error(reason)),
      async write(chunk) {
        try {
          for (const part of slice(chunk)) {
            if (isTurnDue()) await new Promise<void>(waitForTurn);
            await writer.write(part);
          }
        } catch (error) {
          // A chunk of the wrong type fails the readable side too.
          await writer.abort(error);
          throw error;
        }
      },
      close: () => writer.close(),
      abort: (reason) => writer.abort(reason),
    });
    Object.defineProperty(this, "writable", { value, configurable: true });
  }
}
