/** The error for bad text, and the words that describe it. */

import type { Encoding, ErrorKind } from "../api/types.ts";
import { convert, kindOf, type Mode, modeOf, sourceOf, targetOf, UNMAPPABLE } from "./calls.ts";
import { ASCII, ENCODINGS, encodingName, UTF8, UTF16LE, UTF32LE, unitBytes } from "./encodings.ts";
import { range } from "./views.ts";

/**
 * Bad text, from a function that has no `Result` to report it in.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { decode } from "zutf";
 *
 * assert.throws(() => decode(Uint8Array.of(0x6b, 0xc1, 0x81)), {
 *   name: "TranscodeError",
 *   kind: "overlong",
 *   encoding: "utf-8",
 *   offset: 1,
 * });
 * ```
 */
export class TranscodeError extends TypeError {
  override readonly name = "TranscodeError";
  /** What is wrong; `"incomplete"` if the input ends inside a character. */
  readonly kind: ErrorKind | "incomplete";
  /** The encoding of the input; `"utf-16le"` for a string. */
  readonly encoding: Encoding;
  /** From the start of the input or stream: in units for a string or `utf16ToUtf8`, else in bytes. */
  readonly offset: number;
  /** Valid text that a stream still held for detection when it ended, and had no other way to return. */
  declare output?: Uint8Array;

  /** zutf makes these itself; the constructor is public for tests and wrappers. */
  constructor(message: string, details: { kind: ErrorKind | "incomplete"; encoding: Encoding; offset: number }) {
    super(message);
    this.kind = details.kind;
    this.encoding = details.encoding;
    this.offset = details.offset;
  }
}

/** A place where a conversion stopped at bad text. */
export interface Fault {
  mode: Mode;
  code: number;
  /** The bad text starts at byte `at` of `src`, and the input goes on to `end`. */
  src: ArrayBufferView;
  at: number;
  end: number;
}

function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

function cause({ mode, code, src, at, end }: Fault): string {
  const kind = kindOf(code);
  const from = sourceOf(mode);
  switch (kind) {
    case "incomplete":
      return "the input ends inside a character";
    case "stray-continuation":
      return "a continuation byte without a lead byte";
    case "missing-continuation":
      return "a lead byte without its continuation bytes";
    case "overlong":
      return "an overlong encoding";
    case "surrogate":
      return unitBytes(from) === 2 ? "an unpaired surrogate" : "an encoded surrogate";
    case "out-of-range":
      return from === ASCII ? "a byte beyond 7F" : "a value beyond U+10FFFF";
    case "unmappable": {
      const codePoint = new Uint32Array(1);
      convert(modeOf(from, UTF32LE, 0), src, at, end, codePoint, 0, 4);
      return `${encodingName(targetOf(mode))} has no U+${hex(codePoint[0], 4)}`;
    }
  }
}

/** The sequence as far as its first unit announces it, or the input has it. */
function offendingBytes({ mode, src, at, end }: Fault): string {
  const from = sourceOf(mode);
  const bytes = range(src, at, Math.min(end, at + 4));
  const lead = bytes[from === UTF16LE ? 1 : 0];
  let length = unitBytes(from);
  if (from === UTF8 && lead >= 0xc0) length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  else if (length === 2 && (lead & 0xfc) === 0xd8) length = 4;
  return Array.from(bytes.subarray(0, length), (byte) => hex(byte, 2)).join(" ");
}

/** For example `invalid utf-8 at offset 1: an overlong encoding (overlong; bytes C1 81)`. */
export function describeFault(fault: Fault, place: string): string {
  const what = fault.code === UNMAPPABLE ? "cannot convert" : "invalid";
  return `${what} ${encodingName(sourceOf(fault.mode))} at ${place}: ${cause(fault)} (${kindOf(fault.code)}; bytes ${offendingBytes(fault)})`;
}

export function faultError(fault: Fault, offset: number, explain = (text: string): string => text): TranscodeError {
  const message = explain(describeFault(fault, `offset ${offset}`));
  return new TranscodeError(message, { kind: kindOf(fault.code), encoding: ENCODINGS[sourceOf(fault.mode)], offset });
}
