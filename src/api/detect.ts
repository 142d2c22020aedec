/** Telling the Unicode encodings apart. `zig/detect.zig` has the rules. */

import { measure, modeOf, OK } from "../core/calls.ts";
import { ENCODINGS, UTF8 } from "../core/encodings.ts";
import { type Fault, faultError, type TranscodeError } from "../core/faults.ts";
import { byteLengthOf, bytesOf } from "../core/views.ts";
import { runtime } from "../runtime/runtime.ts";
import type { Detection, Source } from "./types.ts";

export interface Nominee {
  encoding: number;
  /** Without a BOM the encoding stands only for as long as the text is valid in it. */
  bomLength: number;
  /** The text points to no encoding. It gets UTF-8, only so as to fail with a useful offset. */
  isUnknown: boolean;
}

/** The encoding that the start of a text points to, or else the number of bytes needed to tell. */
export function nominate(src: Uint8Array, end: number, isWhole: true): Nominee;
export function nominate(src: Uint8Array, end: number, isWhole: boolean): Nominee | number;
export function nominate(src: Uint8Array, end: number, isWhole: boolean): Nominee | number {
  const answer = runtime.native.zutf_js_nominate(src, end, isWhole ? 1 : 0);
  if (answer < -1) return -1 - answer;
  if (answer === -1) return { encoding: UTF8, bomLength: 0, isUnknown: true };
  return { encoding: answer & 15, bomLength: answer >> 4, isUnknown: false };
}

/** The first place, if any, where `src` is not in `encoding`. */
export function findFault(encoding: number, src: Uint8Array, end: number): Fault | undefined {
  const mode = modeOf(encoding, encoding, 0);
  const { code, consumed } = measure(mode, src, 0, end);
  return code === OK ? undefined : { mode, code, src, at: consumed, end };
}

export function undetectedError(fault: Fault, offset: number): TranscodeError {
  return faultError(
    fault,
    offset,
    (problem) =>
      `cannot detect the encoding: there is no byte order mark, and there is ${problem}. ` +
      'Name the encoding: try "windows-1252" or "latin1" for legacy text, "utf-16le" or "utf-16be", or "utf-8" with errors: "replace"',
  );
}

/** The encoding that `"auto"` stands for. */
export function detectOrThrow(src: Uint8Array, end: number): number {
  const { encoding, bomLength } = nominate(src, end, true);
  const fault = bomLength > 0 ? undefined : findFault(encoding, src, end);
  if (fault) throw undetectedError(fault, fault.at);
  return encoding;
}

/**
 * Names the Unicode encoding of some bytes. A byte order mark is trusted. Without one, UTF-16 and
 * UTF-32 are known by their zero bytes and UTF-8 by being valid, and the whole must be valid.
 *
 * @returns `undefined` where an answer would be a guess, as for text in a legacy code page.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { detect } from "zutf";
 *
 * assert.deepEqual(detect(Uint8Array.of(0x6f, 0, 0x6b, 0)), { encoding: "utf-16le", bomLength: 0 });
 * assert.equal(detect(Uint8Array.of(0x63, 0x61, 0x66, 0xe9)), undefined);
 * ```
 */
export function detect(src: Source): Detection | undefined {
  const bytes = bytesOf(src, "src");
  const end = byteLengthOf(bytes);
  const { encoding, bomLength } = nominate(bytes, end, true);
  return bomLength === 0 && findFault(encoding, bytes, end) ? undefined : { encoding: ENCODINGS[encoding], bomLength };
}
