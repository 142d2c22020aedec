/** Bad text, as the converter describes it, and the words for that. */

import { category } from "../core/categories.ts";
import { encodingName, isPlain, isSingleByte, unitBytes } from "../core/encodings.ts";
import { TranscodeError } from "../core/error.ts";
import type { Settings } from "../core/settings.ts";
import type { ErrorKind, Result } from "../core/types.ts";
import * as abi from "../generated/abi.ts";
import { ASCII, CESU8, UTF8 } from "../generated/rows.ts";
import { runtime } from "../runtime/current.ts";

const { words } = runtime.workspace;

/** What a fault keeps of its converter. */
interface Origin {
  readonly from: number;
  readonly to: number;
  readonly settings: Settings;
  /** The source is a string. */
  readonly isText: boolean;
}

export interface Fault extends Origin {
  code: number;
  /** Both in bytes, or in units. */
  offset: number;
  length: number;
  /** For `UNMAPPABLE`. */
  codePoint: number;
  /** The first bytes, as little-endian words, and how many of them show what is wrong. */
  shown: [low: number, high: number, count: number];
}

/** The bytes that its offsets go by. */
export function offsetUnit({ from, settings, isText }: Origin): number {
  return isText || (settings.flags & abi.COUNTS_UNITS && unitBytes(from) === 2) ? 2 : 1;
}

/** The fault at which a converter has just stopped. */
export function lastFault(converter: Origin & { offset: number }, code: number): Fault {
  const { from, to, settings, isText } = converter;
  return {
    from,
    to,
    settings,
    isText,
    code,
    offset: converter.offset / offsetUnit(converter),
    length: words[abi.WORD_FAULT_LENGTH] / offsetUnit(converter),
    codePoint: words[abi.WORD_CODE_POINT],
    shown: [words[abi.WORD_SHOWN_LOW], words[abi.WORD_SHOWN_HIGH], words[abi.WORD_SHOWN_LENGTH]],
  };
}

export function resultOf(code: number, consumed: number, produced: number): Result {
  if (code > abi.OUTPUT_FULL) return { status: "invalid", consumed, produced, error: abi.STATUSES[code] as ErrorKind };
  return { status: abi.STATUSES[code] as Result["status"], consumed, produced };
}

function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

function causeOfRange({ from, settings, offset, shown }: Fault): string {
  const isReversedBom =
    unitBytes(from) === 2 || (unitBytes(from) === 4 && offset === 0 && [0xfeff, 0xfffe << 16].includes(shown[0]));
  if (isReversedBom) return `a byte order mark of the other byte order, so try "${encodingName(from).slice(0, -2)}"`;
  if (settings.flags & abi.MIXED_TEXT)
    return `a byte that ${encodingName(settings.fallback as number)} does not define either`;
  if (from === ASCII) return "a byte beyond 7F";
  if (from === UTF8 || unitBytes(from) > 1) return abi.CAUSES[abi.OUT_OF_RANGE];
  return isSingleByte(from) || from === CESU8 ? "a byte that it does not define" : "a code that it does not define";
}

function cause(fault: Fault): string {
  const { from, to, code, codePoint } = fault;
  if (code === abi.SURROGATE)
    return isPlain(from) && unitBytes(from) !== 2 ? "an encoded surrogate" : "an unpaired surrogate";
  if (code === abi.UNMAPPABLE) return `${encodingName(to)} has no U+${hex(codePoint, 4)}`;
  return code === abi.OUT_OF_RANGE ? causeOfRange(fault) : abi.CAUSES[code];
}

export function kindOf({ code }: Fault): ErrorKind | "incomplete" {
  return abi.STATUSES[code] as ErrorKind;
}

function describeBytes({ shown }: Fault): string {
  const bytes = Array.from({ length: shown[2] }, (_, index) => hex((shown[index >> 2] >> (8 * index)) & 255, 2));
  return `bytes ${bytes.join(" ")}`;
}

function describeInText(fault: Fault, place: string): string {
  if (fault.code !== abi.UNMAPPABLE) {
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
  const what = fault.code === abi.UNMAPPABLE ? "cannot convert" : "invalid";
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
