/** The types of `zutf/iconv-lite`. */

import type { Buffer } from "node:buffer";

export interface DecodeOptions {
  /** `false` keeps a byte order mark. A function is called when one is stripped. */
  stripBOM?: boolean | (() => void);
  /** For `utf-16` and `utf-32`, where the text does not show its byte order. */
  defaultEncoding?: string;
}

export interface EncodeOptions {
  /** The default is `false`, but for `utf-16` and `utf-32`. */
  addBOM?: boolean;
  /** The byte order in which to write `utf-32`. */
  defaultEncoding?: string;
}

export interface EncoderStream {
  write(text: string): Buffer;
  end(): Buffer | undefined;
}

export interface DecoderStream {
  write(bytes: Uint8Array): string;
  end(): string | undefined;
}

export interface Codec {
  encoder: new (options?: EncodeOptions, codec?: Codec) => EncoderStream;
  decoder: new (options?: DecodeOptions, codec?: Codec) => DecoderStream;
  bomAware?: boolean;
  /** The name under which it was defined. */
  encodingName?: string;
}

/** An alias, a codec's description, or a class of codec. */
export type Definition = string | Description | (new (options: object, iconv: unknown) => Codec);

/** `type` names a family or another definition, to which the other fields are options. */
export interface Description {
  type: string;
  chars?: string;
  encodingName?: string;
  /** Which of the built-in codecs it is. */
  builtIn?: string;
}

/** A `node:stream` Transform that can also gather all of its output. */
export type CollectingStream<Output> = NodeJS.ReadWriteStream & {
  collect(callback: (error: Error | null, output?: Output) => void): CollectingStream<Output>;
};
