/** `TextDecoderStream` and `TextEncoderStream`. */

import { encodeToBytes } from "../api/encode.ts";
import type { Source } from "../api/types.ts";
import { UTF8 } from "../core/encodings.ts";
import { REPLACE } from "../core/options.ts";
import { bytesOf } from "../core/views.ts";
import { TextDecoder, type TextDecoderOptions } from "./decoder.ts";
import { shapeAsInterface, toText } from "./idl.ts";

/** A stream that passes on what the two functions return, unless it is empty. */
function streamOf<Input, Output extends { length: number }>(
  convert: (chunk: Input) => Output,
  finish: () => Output,
): TransformStream<Input, Output> {
  const pass = (output: Output, controller: TransformStreamDefaultController<Output>): void => {
    if (output.length > 0) controller.enqueue(output);
  };
  return new TransformStream({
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
  readonly #stream: TransformStream<Source, string>;

  /** Takes the same arguments as {@link TextDecoder}. */
  constructor(label: string = "utf-8", options: TextDecoderOptions | null = {}) {
    const decoder = new TextDecoder(label, options);
    this.#decoder = decoder;
    this.#stream = streamOf(
      (chunk) => decoder.decode(bytesOf(chunk, "chunk"), { stream: true }),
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
  get readable(): ReadableStream<string> {
    return this.#stream.readable;
  }

  /** Takes buffers and views. */
  get writable(): WritableStream<Source> {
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
 * const bytes = ReadableStream.from(["\ud83e", "\udd8a"]).pipeThrough(new TextEncoderStream());
 * assert.equal(await new Response(bytes).text(), "🦊");
 * ```
 */
export class TextEncoderStream {
  readonly #encoding = "utf-8";
  #highSurrogate = "";
  readonly #stream: TransformStream<string, Uint8Array<ArrayBuffer>> = streamOf(
    (chunk) => {
      const text = this.#highSurrogate + toText(chunk);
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
  get readable(): ReadableStream<Uint8Array<ArrayBuffer>> {
    return this.#stream.readable;
  }

  /** Takes strings. */
  get writable(): WritableStream<string> {
    return this.#stream.writable;
  }
}

shapeAsInterface(TextDecoderStream, "TextDecoderStream");
shapeAsInterface(TextEncoderStream, "TextEncoderStream");
