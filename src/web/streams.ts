/** `TextDecoderStream` and `TextEncoderStream`. */

import { PacedStream, sliceBytes } from "../convert/paced_stream.ts";
import { SLICE_LENGTH } from "../convert/pacing.ts";
import { REPLACE, UTF8 } from "../core/abi.ts";
import type { Bytes, Source } from "../core/types.ts";
import type { Controller, WebReadable, WebTransform, WebWritable } from "../runtime/stream_types.ts";
import { encodeToBytes } from "../strings/encoding.ts";
import { TextDecoder, type TextDecoderOptions } from "./decoder.ts";
import { shapeAsInterface, toText } from "./idl.ts";

function* sliceText(chunk: unknown): Generator<string> {
  const text = toText(chunk);
  for (let start = 0; start < text.length; start += SLICE_LENGTH) yield text.slice(start, start + SLICE_LENGTH);
}

/** A stream that passes on what the two functions return, unless it is empty. */
function streamOf<Input, Output extends { length: number }>(
  slice: (chunk: Input) => Iterable<Input>,
  convert: (chunk: Input) => Output,
  finish: () => Output,
): WebTransform<Input, Output> {
  const pass = (output: Output, controller: Controller<Output>): void => {
    if (output.length > 0) controller.enqueue(output);
  };
  return new PacedStream(slice, {
    transform: (chunk, controller) => pass(convert(chunk), controller),
    flush: (controller) => pass(finish(), controller),
  });
}

/**
 * The standard `TextDecoderStream`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { TextDecoderStream } from "zutf/web";
 *
 * const strings = new Blob([Uint8Array.of(0x16, 0x04)]).stream().pipeThrough(new TextDecoderStream("utf-16le"));
 * assert.equal((await strings.getReader().read()).value, "Ж");
 * ```
 */
export class TextDecoderStream {
  readonly #decoder: TextDecoder;
  readonly #stream: WebTransform<Source, string>;

  /** Takes the same arguments as {@link TextDecoder}. */
  constructor(label: string = "utf-8", options: TextDecoderOptions | null = {}) {
    const decoder = new TextDecoder(label, options);
    this.#decoder = decoder;
    this.#stream = streamOf<Source, string>(
      sliceBytes,
      (chunk) => decoder.decode(chunk, { stream: true }),
      () => decoder.decode(),
    );
  }

  /** The encoding's name, in lower case. */
  get encoding(): string {
    return this.#decoder.encoding;
  }

  /** Whether bad text errors the stream. */
  get fatal(): boolean {
    return this.#decoder.fatal;
  }

  /** Whether a leading byte order mark is kept. */
  get ignoreBOM(): boolean {
    return this.#decoder.ignoreBOM;
  }

  /** Gives strings. */
  get readable(): WebReadable<string> {
    return this.#stream.readable;
  }

  /** Takes buffers and views. */
  get writable(): WebWritable<Source> {
    return this.#stream.writable;
  }
}

/**
 * The standard `TextEncoderStream`. A surrogate pair may be split between chunks.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { TextEncoderStream } from "zutf/web";
 *
 * const { readable, writable } = new TextEncoderStream();
 * const writer = writable.getWriter();
 * for (const half of ["\ud83e", "\udd8a"]) writer.write(half);
 * writer.close();
 * assert.equal(await new Response(readable).text(), "🦊");
 * ```
 */
export class TextEncoderStream {
  readonly #encoding = "utf-8";
  #highSurrogate = "";
  readonly #stream: WebTransform<string, Bytes> = streamOf(
    sliceText,
    (chunk) => {
      const text = this.#highSurrogate + chunk;
      const end = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.length - 1 : text.length;
      this.#highSurrogate = text.slice(end);
      return encodeToBytes(text.slice(0, end), UTF8, REPLACE);
    },
    () => encodeToBytes(this.#highSurrogate, UTF8, REPLACE),
  );

  /** Always `"utf-8"`. */
  get encoding(): string {
    return this.#encoding;
  }

  /** Gives UTF-8. */
  get readable(): WebReadable<Bytes> {
    return this.#stream.readable;
  }

  /** Takes strings. */
  get writable(): WebWritable<string> {
    return this.#stream.writable;
  }
}

shapeAsInterface(TextDecoderStream, "TextDecoderStream");
shapeAsInterface(TextEncoderStream, "TextEncoderStream");
