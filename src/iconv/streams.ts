/** iconv-lite's two Transform classes, on whichever `stream` module it is given. */

import { Buffer } from "node:buffer";
import type { Transform, TransformCallback, TransformOptions } from "node:stream";
import type { CollectingStream, DecoderStream, EncoderStream } from "./types.ts";

export interface StreamClasses {
  IconvLiteEncoderStream: new (encoder: EncoderStream, options?: object) => CollectingStream<Buffer>;
  IconvLiteDecoderStream: new (decoder: DecoderStream, options?: object) => CollectingStream<string>;
}

export function streamClasses(Base: typeof Transform): StreamClasses {
  abstract class Converting<Input, Output extends Buffer | string> extends Base {
    readonly conv: { write(chunk: Input): Output; end(): Output | undefined };

    constructor(conv: Converting<Input, Output>["conv"], options: TransformOptions) {
      super(options);
      this.conv = conv;
    }

    /** Why a chunk is of the wrong type, if it is. */
    abstract typeProblem(chunk: unknown): string | undefined;
    abstract join(parts: Output[]): Output;

    override _transform(chunk: Input, _encoding: string, done: TransformCallback): void {
      const problem = this.typeProblem(chunk);
      if (problem) done(new Error(problem));
      else this.#convertAndPush(() => this.conv.write(chunk), done);
    }

    override _flush(done: TransformCallback): void {
      this.#convertAndPush(() => this.conv.end(), done);
    }

    collect(callback: (error: Error | null, output?: Output) => void): this {
      const parts: Output[] = [];
      return this.on("error", callback)
        .on("data", (part) => parts.push(part))
        .on("end", () => callback(null, this.join(parts)));
    }

    #convertAndPush(convert: () => Output | undefined, done: TransformCallback): void {
      try {
        const output = convert();
        if (output?.length) this.push(output, "utf8");
      } catch (error) {
        done(error as Error);
        return;
      }
      done();
    }
  }

  class IconvLiteEncoderStream extends Converting<string, Buffer> {
    constructor(encoder: EncoderStream, options?: object) {
      super(encoder, { ...options, decodeStrings: false });
    }

    typeProblem(chunk: unknown): string | undefined {
      return typeof chunk === "string" ? undefined : "Iconv encoding stream needs strings as its input.";
    }

    join(parts: Buffer[]): Buffer {
      return Buffer.concat(parts);
    }
  }

  class IconvLiteDecoderStream extends Converting<Uint8Array, string> {
    constructor(decoder: DecoderStream, options?: object) {
      super(decoder, { ...options, encoding: "utf8" });
    }

    typeProblem(chunk: unknown): string | undefined {
      return ArrayBuffer.isView(chunk) ? undefined : "Iconv decoding stream needs buffers as its input.";
    }

    join(parts: string[]): string {
      return parts.join("");
    }
  }
  return { IconvLiteEncoderStream, IconvLiteDecoderStream };
}
