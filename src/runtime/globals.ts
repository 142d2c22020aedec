/** The web's classes, which a host may lack. Only using one is an error, so the linter keeps other code from them. */

export type WebReadable<Chunk> = ReadableStream<Chunk>;
export type WebWritable<Chunk> = WritableStream<Chunk>;
export type WebTransform<Input, Output> = TransformStream<Input, Output>;

/** Taken now, since a program may put zutf's class in its place. */
export const HostTextDecoder: typeof TextDecoder | undefined = globalThis.TextDecoder;

/** A base class that finds the real one when first constructed: loading the streams takes milliseconds. */
function LazyTransformStream(...parameters: unknown[]): object {
  if (typeof TransformStream !== "function") throw new TypeError("this runtime has no TransformStream");
  Object.setPrototypeOf(LazyTransformStream.prototype, TransformStream.prototype);
  return Reflect.construct(TransformStream, parameters, new.target);
}

export const WebTransform = LazyTransformStream as unknown as new <Input, Output>() => WebTransform<Input, Output>;

/** It pulls only while a read is waiting. */
export const newReadable = <Chunk>(source: UnderlyingDefaultSource<Chunk>): WebReadable<Chunk> =>
  new ReadableStream(source, { highWaterMark: 0 });
export const newWritable = <Chunk>(sink: UnderlyingSink<Chunk>): WebWritable<Chunk> => new WritableStream(sink);

/** A browser holds a hidden tab's timers back by a second or more, but never its messages. */
export function afterEventLoop(callback: () => void): void {
  const host = globalThis as { setImmediate?(callback: () => void): unknown };
  if (host.setImmediate) host.setImmediate(callback);
  // An old Deno starves its timers while messages keep coming.
  else if (typeof MessageChannel !== "function" || "Deno" in host) setTimeout(callback);
  else {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      callback();
    };
    port2.postMessage(undefined);
  }
}
