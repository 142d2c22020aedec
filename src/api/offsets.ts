/** Positions in a text, from one unit to another. */

import { type Mode, modeOf } from "../convert/calls.ts";
import { faultError } from "../convert/faults.ts";
import { ascendingOrder, findDecrease, Mapping, type OffsetList, pastTheEnd, readOffsets } from "../convert/offsets.ts";
import { OK, STREAM, UNITS, UTF8, UTF16LE } from "../core/abi.ts";
import { wrongChoice } from "../core/messages.ts";
import { flagsWithoutBom } from "../core/options.ts";
import type { Offsets, Options, Positions, Source, Unit } from "../core/types.ts";
import { byteLengthOf, bytesOf } from "../core/views.ts";
import { stringError, walk } from "../strings/pieces.ts";

const MOST_POSITION = 2 ** 32 - 1;

function unitId(value: unknown, name: string): number {
  const id = UNITS.indexOf(value as Unit);
  if (id < 0) throw wrongChoice(name, UNITS, value);
  return id;
}

function passString(mapping: Mapping, mode: Mode, text: string): void {
  const { code, consumed } = walk(mode, text, (current, piece, length) => mapping.pass(current, piece, 0, length));
  if (code !== OK) throw stringError(mode, code, text, consumed);
}

function passBytes(mapping: Mapping, mode: Mode, src: Uint8Array): void {
  const end = byteLengthOf(src);
  const { code, consumed } = mapping.pass(mode, src, 0, end);
  if (code !== OK) throw faultError({ mode, code, src, at: consumed, end }, consumed);
}

function within32Bits(offsets: OffsetList): Uint32Array {
  if (offsets instanceof Uint32Array) return offsets;
  const index = offsets.findIndex((offset) => offset > MOST_POSITION);
  throw new RangeError(`offsets[${index}] must be at most ${MOST_POSITION}, not ${offsets[index]}`);
}

/**
 * Maps positions in a text from one unit to another. They may come in any order. One inside a
 * character maps to that character's start.
 *
 * @param text A string, or UTF-8 bytes.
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
  const flags = flagsWithoutBom(options) & ~STREAM;
  const given = within32Bits(readOffsets(offsets));
  const order = findDecrease(given) < 0 ? undefined : ascendingOrder(given);
  const ascending = order ? order.map((index) => given[index]) : given;

  const mapping = new Mapping(ascending, ascending.length, source, target);
  if (typeof text === "string") passString(mapping, modeOf(UTF16LE, UTF8, flags), text);
  else passBytes(mapping, modeOf(UTF8, UTF8, flags), bytesOf(text, "text"));
  const { done, fromPassed, toPassed } = mapping;
  if (done < given.length) throw pastTheEnd(order?.[done] ?? done, ascending[done], fromPassed);
  if (toPassed > MOST_POSITION)
    throw new RangeError(`text must be at most ${MOST_POSITION} ${to} units long, not ${toPassed}`);
  if (order) for (let rank = 0; rank < order.length; rank++) given[order[rank]] = ascending[rank];
  return given as Positions;
}
