/** Positions in a text, from one unit to another. */

import { wrongChoice } from "../core/messages.ts";
import { ERROR_FLAGS, STRICT } from "../core/settings.ts";
import type { Offsets, Options, Positions, Source, Unit } from "../core/types.ts";
import { byteLengthOf, bytesOf, isUnits } from "../core/views.ts";
import { findFault } from "../engine/converter.ts";
import { type Fault, faultError } from "../engine/faults.ts";
import { ascendingOrder, findDecrease, Mapping, type OffsetList, pastTheEnd, readOffsets } from "../engine/offsets.ts";
import {
  ADD_BOM,
  INCOMPLETE,
  MIXED_TEXT,
  OK,
  PIECE_UNITS,
  STREAM,
  STRIP_BOM,
  UNIT_UTF8,
  UNIT_UTF16,
  UNITS,
} from "../generated/abi.ts";
import { UTF8, UTF16LE } from "../generated/rows.ts";
import { runtime } from "../runtime/current.ts";
import { settingsFor, withoutSubstitution } from "./options.ts";

const MOST_POSITION = 2 ** 32 - 1;

function unitId(value: unknown, name: string): number {
  const id = UNITS.indexOf(value as Unit);
  if (id < 0) throw wrongChoice(name, UNITS, value);
  return id;
}

function passUnits(mapping: Mapping, flags: number, text: string | Uint8Array, start: number): void {
  const { piece } = runtime.workspace;
  const isText = typeof text === "string";
  const length = isText ? text.length : text.length / 2;
  for (let at = start, isLast = false; !isLast; ) {
    const end = Math.min(length, at + PIECE_UNITS);
    isLast = end === length;
    if (isText) runtime.strings.read(text.slice(at, end), 0);
    else piece.set(text.subarray(2 * at, 2 * end));
    const { status, consumed } = mapping.feed(UTF16LE, isLast ? flags : flags | STREAM, piece, 0, 2 * (end - at));
    const fault = status > (isLast ? OK : INCOMPLETE) && findFault(UTF16LE, piece, consumed, 2 * (end - at));
    at += consumed / 2;
    if (fault) throw faultError({ ...fault, isText, offset: at });
  }
}

function passBytes(mapping: Mapping, flags: number, src: Uint8Array, start: number): void {
  const end = byteLengthOf(src);
  const { status: code, consumed } = mapping.feed(UTF8, flags, src, start, end);
  if (code === OK) return;
  // Another thread may have mended a shared source since.
  const mended: Fault = {
    from: UTF8,
    to: UTF8,
    settings: STRICT,
    isText: false,
    code,
    offset: start + consumed,
    length: 1,
    codePoint: 0,
    shown: [0, 0, 0],
  };
  throw faultError(findFault(UTF8, src, start + consumed, end) ?? mended);
}

/** In the text's own unit. */
function bomLengthOf(text: string | Uint8Array, unit: number): number {
  if (typeof text === "string") return Number(text.startsWith("\ufeff"));
  if (unit === UNIT_UTF16) return Number(text[0] === 0xff && text[1] === 0xfe);
  return text[0] === 0xef && text[1] === 0xbb && text[2] === 0xbf ? 3 : 0;
}

function within32Bits(offsets: OffsetList): Uint32Array {
  if (offsets instanceof Uint32Array) return offsets;
  const index = offsets.findIndex((offset) => offset > MOST_POSITION);
  throw new RangeError(`offsets[${index}] must be at most ${MOST_POSITION}, not ${offsets[index]}`);
}

/**
 * Maps positions in a text from one unit to another. They may come in any order. One inside a
 * character maps to that character's start. With `bom: "strip"`, only the text's own unit counts a BOM.
 *
 * @param text A string, its units in a `Uint16Array`, or UTF-8 bytes.
 * @throws {TranscodeError} On bad text, unless `options.errors` says otherwise.
 * @throws {RangeError} On an offset that is negative, fractional or past the end.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mapOffsets } from "zutf";
 *
 * assert.deepEqual(mapOffsets("é🦊k", [7, 2, 6], "utf-8", "utf-16"), Uint32Array.of(4, 1, 3));
 * ```
 */
export function mapOffsets(
  text: string | Source,
  offsets: Offsets,
  from: Unit,
  to: Unit,
  options?: Options,
): Positions {
  const [source, target] = [unitId(from, "from"), unitId(to, "to")];
  const { flags } = withoutSubstitution(settingsFor(options, UTF8));
  if (flags & MIXED_TEXT) throw wrongChoice("options.errors", ["strict", "replace", "skip"], "fallback");
  const given = within32Bits(readOffsets(offsets));
  const order = findDecrease(given) < 0 ? undefined : ascendingOrder(given);
  const ascending = order ? order.map((index) => given[index]) : given;

  const mapping = new Mapping(ascending, ascending.length, source, target);
  const input = typeof text === "string" ? text : bytesOf(text, "text");
  const own = typeof text === "string" || isUnits(text) ? UNIT_UTF16 : UNIT_UTF8;
  const bom = (flags & (STRIP_BOM | ADD_BOM)) === STRIP_BOM ? bomLengthOf(input, own) : 0;
  mapping.skipFirst(source === own ? bom : 0, target === own ? bom : 0);
  if (typeof input === "string" || own === UNIT_UTF16) passUnits(mapping, flags & ERROR_FLAGS, input, bom);
  else passBytes(mapping, flags & ERROR_FLAGS, input, bom);
  const { done, fromPassed, toPassed } = mapping;
  if (done < given.length) throw pastTheEnd(order?.[done] ?? done, ascending[done], fromPassed);
  if (toPassed > MOST_POSITION)
    throw new RangeError(`text must be at most ${MOST_POSITION} ${to} units long, not ${toPassed}`);
  if (order) for (let rank = 0; rank < order.length; rank++) given[order[rank]] = ascending[rank];
  return given as Positions;
}
