/**
 * Validating Unicode transcoding for Bun, Deno and Node.js, on vector kernels written in Zig.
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

export { backend, backends, setBackend } from "./src/backend.ts";
export { decode } from "./src/decode.ts";
export { detect } from "./src/detect.ts";
export { encode, encodeInto } from "./src/encode.ts";
export { TranscodeError } from "./src/errors.ts";
export { countCodePoints, isAscii, isValid, validate } from "./src/inspect.ts";
export { maxTranscodedLength, transcode, transcodedLength, transcodeInto } from "./src/transcode.ts";
export { TranscodeStream } from "./src/transcode_stream.ts";
export { Transcoder } from "./src/transcoder.ts";
export type {
  Detection,
  Encoding,
  EncodingName,
  ErrorKind,
  Options,
  Result,
  Source,
  Status,
  Validation,
} from "./src/types.ts";
export { utf8ToUtf16, utf8ToUtf16Into, utf16ToUtf8, utf16ToUtf8Into } from "./src/utf16.ts";
