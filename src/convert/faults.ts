/** The words that describe bad text. */

import { ASCII, CAUSES, OUT_OF_RANGE, SURROGATE, UNMAPPABLE, UTF8, UTF16LE, UTF32LE } from "../core/abi.ts";
import { encodingName, unitBytes } from "../core/encodings.ts";
import { TranscodeError } from "../core/error.ts";
import { range } from "../core/views.ts";
import { convert, kindOf, type Mode, modeOf, sourceOf, targetOf } from "./calls.ts";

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
  const from = sourceOf(mode);
  if (code === SURROGATE) return unitBytes(from) === 2 ? "an unpaired surrogate" : "an encoded surrogate";
  if (code === OUT_OF_RANGE && from === ASCII) return "a byte beyond 7F";
  if (code === OUT_OF_RANGE && unitBytes(from) === 1 && from !== UTF8) return "a byte that it does not define";
  if (code !== UNMAPPABLE) return CAUSES[code];
  const codePoint = new Uint32Array(1);
  convert(modeOf(from, UTF32LE, 0), src, at, end, codePoint, 0, 4);
  return `${encodingName(targetOf(mode))} has no U+${hex(codePoint[0], 4)}`;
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
  return new TranscodeError(message, {
    kind: kindOf(fault.code),
    encoding: encodingName(sourceOf(fault.mode)),
    offset,
  });
}
