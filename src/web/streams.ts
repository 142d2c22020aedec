/** `TextDecoderStream` and `TextEncoderStream`. */

import { encoding } from "../api/chunks.ts";
import type { Bytes, Source } from "../core/types.ts";
import type { WebReadable, WebTransform, WebWritable } from "../runtime/globals.ts";
import { PacedStream, sliceBytes, sliceText } from "../streams/paced_stream.ts";
import { TextDecoder, type TextDecoderOptions } from "./decoder.ts";
import { shapeAsInterface, toDomString } from "./idl.ts";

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
    this.#stream = new PacedStream<Source, string>(sliceBytes, {
      push: (chunk, isLast) => ({ output: decoder.decode(chunk as Source, { stream: !isLast }) }),
    });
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
  readonly #stream: WebTransform<string, Bytes> = new PacedStream<string, Bytes>(
    (chunk, length) => sliceText(toDomString(chunk), length),
    encoding("utf-8", { errors: "replace" }),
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
