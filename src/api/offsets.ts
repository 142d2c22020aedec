/** Positions in a text, from one unit to another. */

import { STRING, unitBytes } from "../core/encodings.ts";
import { wrongChoice } from "../core/messages.ts";
import { ERROR_FLAGS, settingsOf } from "../core/settings.ts";
import type { Offsets, Options, Positions, Source, Unit } from "../core/types.ts";
import { bytesOf, isUnits } from "../core/views.ts";
import { Converter, type Input, lengthOfInput } from "../engine/converter.ts";
import { faultError } from "../engine/faults.ts";
import { ascendingOrder, findDecrease, Mapping, type OffsetList, pastTheEnd, readOffsets } from "../engine/offsets.ts";
import {
  ADD_BOM,
  COUNTS_UNITS,
  INCOMPLETE,
  MIXED_TEXT,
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
const STEP_BYTES = 2 ** 17;

function unitId(value: unknown, name: string): number {
  const id = UNITS.indexOf(value as Unit);
  if (id < 0) throw wrongChoice(name, UNITS, value);
  return id;
}

/** Maps piece by piece, until the last offset has its place. Returns how far that came. */
function feedText(mapping: Mapping, flags: number, text: Input, encoding: number, start: number): number {
  const [length, size] = [lengthOfInput(text), typeof text === "string" ? 2 : 1];
  for (let at = start; ; ) {
    const end = Math.min(length, at + (size === 2 ? PIECE_UNITS : STEP_BYTES));
    const more = end < length ? flags | STREAM : flags;
    if (typeof text === "string") runtime.strings.read(text.slice(at, end), 0);
    const { status, consumed } =
      typeof text === "string"
        ? mapping.feed(encoding, more, runtime.workspace.piece, 0, 2 * (end - at))
        : mapping.feed(encoding, more, text, at, end);
    at += consumed / size;
    if (end === length || status > INCOMPLETE || mapping.isDone) return at;
  }
}

/** Bad text is an error wherever it is, but checking takes a fraction of the time of mapping. */
function requireValid(text: Input, encoding: number, start: number): void {
  const isText = typeof text === "string";
  if (start === lengthOfInput(text)) return;
  const converter = new Converter(isText ? STRING : encoding, encoding, settingsOf(COUNTS_UNITS));
  converter.run(text, start, lengthOfInput(text), true);
  const { fault } = converter;
  if (fault) throw faultError({ ...fault, offset: fault.offset + (isText ? start : start / unitBytes(encoding)) });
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
  const encoding = own === UNIT_UTF8 ? UTF8 : UTF16LE;
  const end = feedText(
    mapping,
    flags & ERROR_FLAGS,
    input,
    encoding,
    typeof input === "string" ? bom : bom * unitBytes(encoding),
  );
  if (!(flags & ERROR_FLAGS)) requireValid(input, encoding, end);
  const { done, fromPassed, toPassed } = mapping;
  if (done < given.length) throw pastTheEnd(order?.[done] ?? done, ascending[done], fromPassed);
  if (toPassed > MOST_POSITION)
    throw new RangeError(`text must be at most ${MOST_POSITION} ${to} units long, not ${toPassed}`);
  if (order) for (let rank = 0; rank < order.length; rank++) given[order[rank]] = ascending[rank];
  return given as Positions;
}
