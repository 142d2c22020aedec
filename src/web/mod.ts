/**
 * Drop-in `TextDecoder`, `TextEncoder` and their streams, per the WHATWG Encoding Standard.
 * Encodings that zutf lacks go to the runtime's own decoder.
 *
 * @module
 */

export { TextDecoder, type TextDecoderOptions } from "./decoder.ts";
export { TextEncoder } from "./encoder.ts";
export { TextDecoderStream, TextEncoderStream } from "./streams.ts";
