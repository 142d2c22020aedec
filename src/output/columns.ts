/**
 * Many strings at once. Neighbouring fields make a slab, which is converted in one call and then
 * cut apart. A slab with bad text, or with a boundary inside a character, goes field by field.
 */

import { hasPairs, mostBytesPerUnit, unitBytes } from "../core/encodings.ts";
import { TranscodeError } from "../core/error.ts";
import { type Settings, STRICT, settingsOf } from "../core/settings.ts";
import type { Bytes, Column } from "../core/types.ts";
import { byteLengthOf, range } from "../core/views.ts";
import { gather } from "../engine/calls.ts";
import { Converter } from "../engine/converter.ts";
import { faultError } from "../engine/faults.ts";
import { copyOf, withBuffer } from "../engine/memory.ts";
import { Mapping, type OffsetList } from "../engine/offsets.ts";
import { bytesOfOutput } from "../engine/output_buffer.ts";
import { ASSUME_VALID, OK, OUTPUT_FULL, PIECE_UNITS, ROUND_TRIP, UNIT_UTF8, UNIT_UTF16 } from "../generated/abi.ts";
import { UTF8, UTF16LE } from "../generated/rows.ts";
import { runtime } from "../runtime/current.ts";
import { rewrite } from "../substitute/rewrite.ts";
import { toText, tryWholeText } from "./text.ts";

const { strings } = runtime;
const { piece, scratch } = runtime.workspace;

/** A slice keeps its whole slab alive, and this many bytes make a string of at most 64 KiB. */
const SLAB_BYTES = 2 ** 15;
const SLAB_FIELDS = 4096;
/** Cutting up a slab of fewer takes longer than a call for each. */
const LEAST_SLAB_FIELDS = 8;
/** Offsets are 32-bit, as in Arrow's Utf8 columns. */
const MOST_COLUMN_BYTES = 2 ** 31 - 1;

/** Where each field of the slab in hand ends. */
const ends = new Uint32Array(SLAB_FIELDS);

function inField(error: unknown, index: number): unknown {
  if (error instanceof TranscodeError) Object.assign(error, { index, message: `field ${index}: ${error.message}` });
  return error;
}

/** Whether one of the first `count` ends is before a low surrogate. */
function splitsPair(unitAt: (index: number) => number, count: number): boolean {
  const last = ends[count - 1];
  return ends.subarray(0, count).some((end) => end < last && (unitAt(end) & 0xfc00) === 0xdc00);
}

/** Turns `ends` from bytes of `slab` to units of its `text`, or returns false. */
function endsToUnits(from: number, slab: Uint8Array, text: string, count: number): boolean {
  const size = unitBytes(from);
  if (text.length * size !== slab.length) {
    if (from !== UTF8) return false;
    const mapping = new Mapping(ends, count, UNIT_UTF8, UNIT_UTF16);
    mapping.feed(UTF8, ASSUME_VALID, slab, 0, slab.length);
    return !mapping.hasCut;
  }
  if (size === 1) return !hasPairs(from);
  for (let field = 0; field < count; field++) {
    if (ends[field] % size !== 0) return false;
    ends[field] /= size;
  }
  return !splitsPair((index) => text.charCodeAt(index), count);
}

/** Field i starts at `starts[i]`, and ends at the next one unless there are `lengths`. All lie within the source. */
export interface Fields {
  count: number;
  starts: OffsetList;
  lengths: OffsetList | undefined;
  validity: Uint8Array | undefined;
}

function lengthOfField(starts: OffsetList, lengths: OffsetList | undefined, index: number): number {
  return lengths ? lengths[index] : starts[index + 1] - starts[index];
}

export function isNull(validity: Uint8Array | undefined, index: number): boolean {
  return validity !== undefined && (validity[index >>> 3] & (1 << (index & 7))) === 0;
}

/** Fills `ends` for as many fields from `first` as make a slab, and returns how many. */
function measureNeighbours({ count: total, starts }: Fields, first: number): number {
  const [start, most] = [starts[first], Math.min(SLAB_FIELDS, total - first)];
  let count = 0;
  for (; count < most && starts[first + count + 1] - start <= SLAB_BYTES; count++)
    ends[count] = starts[first + count + 1] - start;
  return count;
}

/** The start and length of each part of the slab in hand. */
let parts: Float64Array | undefined;

/** `measureNeighbours` for fields that lie anywhere. It also copies them end to end to the workspace's piece. */
function gatherFields(src: Uint8Array, fields: Fields, first: number): number {
  parts ??= new Float64Array(2 * SLAB_FIELDS);
  const list = parts;
  const { starts, lengths, validity } = fields;
  const most = Math.min(SLAB_FIELDS, fields.count - first);
  let count = 0;
  for (let end = 0; count < most; count++) {
    const index = first + count;
    const length = isNull(validity, index) ? 0 : lengthOfField(starts, lengths, index);
    end += length;
    if (end > SLAB_BYTES) break;
    list[2 * count] = length === 0 ? 0 : starts[index];
    list[2 * count + 1] = length;
    ends[count] = end;
  }
  gather(src, byteLengthOf(src), list, count);
  return count;
}

/** Calls `visit` with each null field from `first` up to `last`, until it returns true. */
function someNull(validity: Uint8Array, first: number, last: number, visit: (index: number) => boolean): boolean {
  for (let byte = first >>> 3; 8 * byte < last; byte++) {
    for (let nulls = validity[byte] ^ 0xff; nulls !== 0; nulls &= nulls - 1) {
      const index = 8 * byte + 31 - Math.clz32(nulls & -nulls);
      if (index >= first && index < last && visit(index)) return true;
    }
  }
  return false;
}

/** The settings count only here, since valid text is the same under any. */
function decodeField(from: number, settings: Settings, field: Uint8Array, index: number): string {
  const converter = new Converter(from, UTF16LE, settings);
  const text = toText(converter, field, field.length, true);
  if (converter.fault) throw inField(faultError(converter.fault), index);
  return text;
}

export function decodeColumn(from: number, settings: Settings, src: Uint8Array, fields: Fields): (string | null)[] {
  const { starts, lengths, validity } = fields;
  const texts = new Array<string | null>(fields.count);
  const hasBytes = (index: number): boolean => lengthOfField(starts, lengths, index) > 0;
  for (let first = 0; first < fields.count; ) {
    let count = lengths ? 0 : measureNeighbours(fields, first);
    // The bytes under a null need not be text.
    const isScattered =
      lengths !== undefined || (validity !== undefined && someNull(validity, first, first + count, hasBytes));
    if (isScattered) count = gatherFields(src, fields, first);
    const start = isScattered ? 0 : starts[first];
    const slab =
      count >= LEAST_SLAB_FIELDS ? range(isScattered ? piece : src, start, start + ends[count - 1]) : undefined;
    const strict = new Converter(from, UTF16LE);
    const text = slab && toText(strict, slab, slab.length, true);
    if (slab && text !== undefined && !strict.fault && endsToUnits(from, slab, text, count)) {
      for (let field = 0, at = 0; field < count; at = ends[field++])
        texts[first + field] = text.substring(at, ends[field]);
      first += count;
      continue;
    }
    for (const last = first + Math.max(count, 1); first < last; first++) {
      if (isNull(validity, first)) continue;
      const field = range(src, starts[first], starts[first] + lengthOfField(starts, lengths, first));
      texts[first] = tryWholeText(from, STRICT, field) ?? decodeField(from, settings, field, first);
    }
  }
  if (validity)
    someNull(validity, 0, fields.count, (index) => {
      texts[index] = null;
      return false;
    });
  return texts;
}

/** Lays `count` strings end to end in the workspace's piece. */
function readSlab(texts: string[], first: number, count: number): void {
  if (ends[count - 1] < runtime.tuning.joinsUpTo * count) strings.read(texts.slice(first, first + count).join(""), 0);
  else for (let field = 0, at = 0; field < count; at = ends[field++]) strings.read(texts[first + field], at);
}

/** Writes the piece at `dst[start]`, and turns `ends` from its units to bytes; or returns false. */
function encodeSlab({ to, settings }: Converter, count: number, dst: Uint8Array, start: number): boolean {
  const units = ends[count - 1];
  const strict = new Converter(UTF16LE, to, settingsOf(settings.flags & ROUND_TRIP));
  if (strict.run(piece, 0, 2 * units, true, dst, start, dst.length) !== OK) return false;
  const { produced } = strict;
  const size = unitBytes(to);
  if (units * size !== produced) {
    if (to !== UTF8) return false;
    const mapping = new Mapping(ends, count, UNIT_UTF16, UNIT_UTF8);
    mapping.feed(UTF8, ASSUME_VALID, dst, start, start + produced);
    return !mapping.hasCut;
  }
  if (size === 1) return !hasPairs(to);
  if (splitsPair((index) => piece[2 * index + 1] << 8, count)) return false;
  for (let field = 0; field < count; field++) ends[field] *= size;
  return true;
}

function tooLong(): RangeError {
  return new RangeError(`the result would take more than ${MOST_COLUMN_BYTES} bytes, the limit of 32-bit offsets`);
}

/** Goes through the slabs of `texts`. One that `takeSlab` declines goes field by field. */
function fillColumn(
  texts: string[],
  offsets: Int32Array,
  takeSlab: (count: number, start: number) => boolean,
  takeField: (text: string, start: number) => number,
): void {
  for (let first = 0; first < texts.length; ) {
    const most = Math.min(SLAB_FIELDS, texts.length - first);
    let count = 0;
    for (let units = 0; count < most; count++) {
      units += texts[first + count].length;
      if (units > PIECE_UNITS) break;
      ends[count] = units;
    }
    const start = offsets[first];
    if (count > 1) readSlab(texts, first, count);
    if (count > 1 && takeSlab(count, start)) {
      if (start + ends[count - 1] > MOST_COLUMN_BYTES) throw tooLong();
      for (let field = 0; field < count; field++) offsets[++first] = start + ends[field];
      continue;
    }
    for (const last = first + Math.max(count, 1); first < last; first++) {
      try {
        const end = takeField(texts[first], offsets[first]);
        if (end > MOST_COLUMN_BYTES) throw tooLong();
        offsets[first + 1] = end;
      } catch (error) {
        throw inField(error, first);
      }
    }
  }
}

/** Where a substitute may make a field of any length, or run a caller's code. */
function rewriteColumn(converter: Converter, texts: string[], offsets: Int32Array): Bytes {
  return bytesOfOutput((output) => {
    function takeSlab(count: number): boolean {
      const isTaken = encodeSlab(converter, count, scratch, 0);
      if (isTaken) output.add(ends[count - 1]);
      return isTaken;
    }
    fillColumn(texts, offsets, takeSlab, (text) => {
      rewrite(output, converter, text, text.length, true);
      if (converter.fault) throw faultError(converter.fault);
      return output.length;
    });
  });
}

/** `texts` is zutf's own array, and has `units` units in all. */
export function encodeColumn(converter: Converter, texts: string[], units: number): Column {
  if (units > MOST_COLUMN_BYTES) throw new RangeError(`texts may total ${MOST_COLUMN_BYTES} units, not ${units}`);
  const offsets = new Int32Array(texts.length + 1);
  if (converter.settings.substitution) return { bytes: rewriteColumn(converter, texts, offsets), offsets };
  function endOf(text: string, start: number, dst?: Uint8Array): number {
    if (converter.run(text, 0, text.length, true, dst, start, dst?.length) === OUTPUT_FULL) throw tooLong();
    if (converter.fault) throw faultError(converter.fault);
    return start + converter.produced;
  }
  let room = units * mostBytesPerUnit(UTF16LE, converter.to);
  // Counting takes no memory, and refusing after 2 GiB have been written would.
  if (room > MOST_COLUMN_BYTES) {
    fillColumn(texts, offsets, (count) => encodeSlab(converter, count, scratch, 0), endOf);
    room = offsets[texts.length];
  }
  return withBuffer(room, (buffer) => {
    const takeSlab = (count: number, start: number): boolean => encodeSlab(converter, count, buffer, start);
    fillColumn(texts, offsets, takeSlab, (text, start) => endOf(text, start, buffer));
    return { bytes: copyOf(buffer, offsets[texts.length]), offsets };
  });
}
