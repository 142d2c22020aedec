/**
 * Drop-in `TextDecoder`, `TextEncoder` and their streams, per the WHATWG Encoding Standard; and documents and forms,
 * read as a browser reads them.
 * In a browser without `zutf/tables`, the multi-byte encodings go to its own decoder.
 *
 * @module
 */

export { TextDecoder, type TextDecoderOptions } from "./decoder.ts";
export { type DecodedDocument, DocumentDecoderStream, type DocumentOptions, decodeDocument } from "./document.ts";
export { TextEncoder } from "./encoder.ts";
export { parseForm } from "./form.ts";
export type { DocumentSource } from "./sniffing.ts";
export { TextDecoderStream, TextEncoderStream } from "./streams.ts";
