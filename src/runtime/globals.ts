/** The web's classes, the same on every runtime. */

import type { Globals } from "./interface.ts";

/** A base class that finds the real one when first constructed: loading the streams takes milliseconds. */
function LazyTransformStream(...parameters: unknown[]): object {
  if (typeof TransformStream !== "function") throw new TypeError("this runtime has no TransformStream");
  Object.setPrototypeOf(LazyTransformStream.prototype, TransformStream.prototype);
  return Reflect.construct(TransformStream, parameters, new.target);
}

export const globals: Globals = {
  // Taken now, since a program may put zutf's class in its place.
  TextDecoder: globalThis.TextDecoder,
  TransformStream: LazyTransformStream as unknown as typeof TransformStream,
  createReadableStream: (source) => new ReadableStream(source, { highWaterMark: 0 }),
  createWritableStream: (sink) => new WritableStream(sink),
};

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
