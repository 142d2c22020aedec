/** The words that describe bad text. */

import {
  ASCII,
  CAUSES,
  CESU8,
  INCOMPLETE,
  OUT_OF_RANGE,
  STATUSES,
  SURROGATE,
  UNMAPPABLE,
  UTF8,
  UTF16LE,
  UTF32LE,
} from "../core/abi.ts";
import { encodingName, isPlain, isSingleByte, unitBytes } from "../core/encodings.ts";
import { TranscodeError } from "../core/error.ts";
import { type Settings, STRICT } from "../core/options.ts";
import type { ErrorKind } from "../core/types.ts";
import { range } from "../core/views.ts";
import { continued, modeOf } from "../runtime/mode.ts";
import { convert, measure, type State } from "./calls.ts";

/** Two encodings, how to convert between them, and how far that has come. */
export interface Conversion {
  readonly from: number;
  readonly to: number;
  readonly settings: Settings;
  readonly state: State;
}

export function conversionOf(from: number, to: number, settings = STRICT, state: State = [0]): Conversion {
  return { from, to, settings, state };
}

/** A place where a conversion stopped at bad text. */
export interface Fault {
  conversion: Conversion;
  code: number;
  /** The bad text starts at byte `at` of `src`, and the input goes on to `end`. */
  src: ArrayBufferView;
  at: number;
  end: number;
}

function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

function causeOfRange({ from, settings }: Conversion): string {
  if (settings.errors === "fallback")
    return `a byte that ${encodingName(settings.fallback as number)} does not define either`;
  if (from === ASCII) return "a byte beyond 7F";
  if (from === UTF8 || unitBytes(from) > 1) return CAUSES[OUT_OF_RANGE];
  return isSingleByte(from) || from === CESU8 ? "a byte that it does not define" : "a code that it does not define";
}

function cause({ conversion, code, src, at, end }: Fault): string {
  const { from, to, settings, state } = conversion;
  if (code === SURROGATE)
    return isPlain(from) && unitBytes(from) !== 2 ? "an encoded surrogate" : "an unpaired surrogate";
  if (code === OUT_OF_RANGE) return causeOfRange(conversion);
  if (code !== UNMAPPABLE) return CAUSES[code];
  // Four codes of Big5 are two code points.
  const codePoints = new Uint32Array(2);
  convert(
    modeOf(from, UTF32LE, { ...settings, stripsBom: false, writesBom: "never" }),
    src,
    at,
    end,
    codePoints,
    0,
    8,
    [...state],
  );
  return `${encodingName(to)} has no U+${hex(codePoints[0], 4)}`;
}

/** The sequence as far as its first unit announces it, or as shows it to be bad, or as the input has it. */
function offendingBytes({ conversion: { from, state }, src, at, end }: Fault): string {
  const bytes = range(src, at, Math.min(end, at + 8));
  const lead = bytes[from === UTF16LE ? 1 : 0];
  let length = unitBytes(from);
  if (from === UTF8 && lead >= 0xc0) length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  else if (length === 2 && (lead & 0xfc) === 0xd8) length = 4;
  else if (!isPlain(from))
    while (
      length < bytes.length &&
      measure(continued(modeOf(from, UTF16LE)), bytes, 0, length, [...state]).code === INCOMPLETE
    )
      length++;
  return Array.from(bytes.subarray(0, length), (byte) => hex(byte, 2)).join(" ");
}

export function kindOf({ code }: Fault): ErrorKind | "incomplete" {
  return STATUSES[code] as ErrorKind;
}

/** For example `invalid utf-8 at offset 1: an overlong encoding (overlong; bytes C1 81)`. */
export function describeFault(fault: Fault, place: string): string {
  const what = fault.code === UNMAPPABLE ? "cannot convert" : "invalid";
  return `${what} ${encodingName(fault.conversion.from)} at ${place}: ${cause(fault)} (${kindOf(fault)}; bytes ${offendingBytes(fault)})`;
}

export function faultError(fault: Fault, offset: number): TranscodeError {
  return new TranscodeError(describeFault(fault, `offset ${offset}`), {
    kind: kindOf(fault),
    encoding: encodingName(fault.conversion.from),
    offset,
  });
}
