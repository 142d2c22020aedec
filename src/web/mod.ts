/**
 * Drop-in `TextDecoder`, `TextEncoder` and their streams, per the WHATWG Encoding Standard.
 * In a browser without `zutf/tables`, the multi-byte encodings go to its own decoder.
 *
 * @module
 */

export { TextDecoder, type TextDecoderOptions } from "./decoder.ts";
export { TextEncoder } from "./encoder.ts";
export { TextDecoderStream, TextEncoderStream } from "./streams.ts";
