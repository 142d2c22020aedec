/** Bad text, as the converter describes it, and the words for that. */

import {
  CAUSES,
  CONVERTER_FROM,
  FAULT_CODE_POINT,
  FAULT_LENGTH,
  FAULT_SHOWN,
  FAULT_SHOWN_LENGTH,
  OK,
  OUT_OF_RANGE,
  STATUSES,
  SURROGATE,
  UNMAPPABLE,
} from "../core/abi.ts";
import { category } from "../core/categories.ts";
import { encodingName, isOpen, isPlain, isSingleByte, unitBytes } from "../core/encodings.ts";
import { TranscodeError } from "../core/error.ts";
import { type Settings, STRICT } from "../core/options.ts";
import { ASCII, CESU8, UTF8 } from "../core/rows.ts";
import type { ErrorKind } from "../core/types.ts";
import { runtime } from "../runtime/current.ts";
import { modeOf } from "../runtime/mode.ts";
import { convert } from "./calls.ts";

const { converter } = runtime.workspace;

export interface Conversion {
  readonly from: number;
  readonly to: number;
  readonly settings: Settings;
  /** The source is a string, so offsets count its units. */
  readonly isText?: boolean;
}

export interface Fault extends Conversion {
  code: number;
  /** Both in bytes, or in units. */
  offset: number;
  length: number;
  /** For `UNMAPPABLE`. */
  codePoint: number;
  /** The first bytes, as little-endian words, and how many of them show what is wrong. */
  shown: [low: number, high: number, count: number];
}

/** Whether its offsets count UTF-16 units, and not bytes. */
export function countsUnits({ from, settings, isText }: Conversion): boolean {
  return isText === true || (settings.isInUnits === true && unitBytes(from) === 2);
}

/** The fault at which the workspace's converter has just stopped, `offset` bytes into its text. */
export function lastFault(conversion: Conversion, code: number, offset: number): Fault {
  const { from, to, settings, isText } = conversion;
  const unit = countsUnits(conversion) ? 2 : 1;
  return {
    from: isOpen(from) ? converter[CONVERTER_FROM] & 0xffff : from,
    to,
    settings,
    isText,
    code,
    offset: offset / unit,
    length: converter[FAULT_LENGTH] / unit,
    codePoint: converter[FAULT_CODE_POINT],
    shown: [converter[FAULT_SHOWN], converter[FAULT_SHOWN + 1], converter[FAULT_SHOWN_LENGTH]],
  };
}

/** The first place from `start` where `src` is not valid. */
export function findFault(encoding: number, src: Uint8Array, start: number, end: number): Fault | undefined {
  const { code, consumed } = convert(modeOf(encoding, encoding), src, start, end);
  return code === OK
    ? undefined
    : lastFault({ from: encoding, to: encoding, settings: STRICT }, code, start + consumed);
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

function cause(fault: Fault): string {
  const { from, to, code, codePoint } = fault;
  if (code === SURROGATE)
    return isPlain(from) && unitBytes(from) !== 2 ? "an encoded surrogate" : "an unpaired surrogate";
  if (code === UNMAPPABLE) return `${encodingName(to)} has no U+${hex(codePoint, 4)}`;
  return code === OUT_OF_RANGE ? causeOfRange(fault) : CAUSES[code];
}

export function kindOf({ code }: Fault): ErrorKind | "incomplete" {
  return STATUSES[code] as ErrorKind;
}

function describeBytes({ shown }: Fault): string {
  const bytes = Array.from({ length: shown[2] }, (_, index) => hex((shown[index >> 2] >> (8 * index)) & 255, 2));
  return `bytes ${bytes.join(" ")}`;
}

function describeInText(fault: Fault, place: string): string {
  if (fault.code !== UNMAPPABLE) {
    const unit = `U+${hex(fault.shown[0] & 0xffff, 4)}`;
    return `invalid string at ${place}: ${cause(fault)}, ${unit} (${kindOf(fault)}; ${describeBytes(fault)})`;
  }
  const character = String.fromCodePoint(fault.codePoint);
  const shown = category("C").test(character) || category("Z").test(character) ? "" : ` "${character}"`;
  return `cannot encode the character${shown} at ${place}: ${cause(fault)} (${kindOf(fault)})`;
}

/** For example `invalid utf-8 at offset 1: an overlong encoding (overlong; bytes C1 81)`. */
export function describeFault(fault: Fault, place: string): string {
  if (fault.isText) return describeInText(fault, place);
  const what = fault.code === UNMAPPABLE ? "cannot convert" : "invalid";
  return `${what} ${encodingName(fault.from)} at ${place}: ${cause(fault)} (${kindOf(fault)}; ${describeBytes(fault)})`;
}

export function faultError(fault: Fault): TranscodeError {
  const { from, offset } = fault;
  return new TranscodeError(describeFault(fault, `offset ${offset}`), {
    kind: kindOf(fault),
    encoding: encodingName(from),
    offset,
  });
}
