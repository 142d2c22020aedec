/**
 * Validating Unicode transcoding for Bun, Deno, Node.js and browsers, on vector kernels written in Zig.
 *
 * Every conversion acts as if it took one character at a time. The `Into` functions fill a buffer
 * of yours and return a {@link Result}; they never throw on bad text, and change nothing past
 * `produced`. The others allocate, and throw a {@link TranscodeError} unless told to replace.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { decode, encode, transcode } from "zutf";
 *
 * const utf16 = transcode(encode("naïve 🦊"), "utf-8", "utf-16be", { bom: "add" });
 * assert.equal(decode(utf16, "auto"), "naïve 🦊");
 * ```
 *
 * @module
 */

export { backend, backends, setBackend } from "./src/api/backend.ts";
export { decode } from "./src/api/decode.ts";
export { Decoder, DecodeStream } from "./src/api/decoder.ts";
export { detect, encodingOf } from "./src/api/detect.ts";
export { encode, encodedLength, encodeInto } from "./src/api/encode.ts";
export { Encoder, EncodeStream } from "./src/api/encoder.ts";
export { countCodePoints, isAscii, isValid, validate } from "./src/api/inspect.ts";
export { decodeMany, encodeMany } from "./src/api/many.ts";
export { mapOffsets } from "./src/api/offsets.ts";
export { canEncode, findProblems, type ProblemOptions } from "./src/api/problems.ts";
export { maxTranscodedLength, transcode, transcodedLength, transcodeInto } from "./src/api/transcode.ts";
export { TranscodeStream } from "./src/api/transcode_stream.ts";
export { Transcoder } from "./src/api/transcoder.ts";
export { utf8ToUtf16, utf8ToUtf16Into, utf16ToUtf8, utf16ToUtf8Into } from "./src/api/utf16.ts";
export { TranscodeError } from "./src/core/error.ts";
export type {
  Column,
  ColumnOptions,
  Detection,
  Encoding,
  EncodingName,
  ErrorKind,
  Guesser,
  IntoOptions,
  Offsets,
  Options,
  Problem,
  Result,
  Source,
  SourceRange,
  Status,
  Substitute,
  Unit,
  Validation,
} from "./src/core/types.ts";
