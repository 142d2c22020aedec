/**
 * Many strings at once. Neighbouring fields make a slab, which is converted in one call and then
 * cut apart. A slab with bad text, or with a boundary inside a character, goes field by field.
 */

import { convert, modeOf } from "../convert/calls.ts";
import { allocate, withBuffer } from "../convert/memory.ts";
import { Mapping, type OffsetList } from "../convert/offsets.ts";
import { ASSUME_VALID, OK, OUTPUT_FULL, PIECE_UNITS, UNIT_UTF8, UNIT_UTF16, UTF8, UTF16LE } from "../core/abi.ts";
import { mostBytesPerUnit, unitBytes } from "../core/encodings.ts";
import { TranscodeError } from "../core/error.ts";
import type { Column } from "../core/types.ts";
import { range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { decodeOrThrow } from "./decoding.ts";
import { stringError, walk } from "./pieces.ts";
import { JOINS_UP_TO } from "./thresholds.ts";

const { strings } = runtime;
const { piece } = runtime.workspace;

/** A slice keeps its whole slab alive, and this many bytes make a string of at most 64 KiB. */
const SLAB_BYTES = 2 ** 15;
const SLAB_FIELDS = 4096;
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
    mapping.pass(modeOf(UTF8, UTF8, ASSUME_VALID), slab, 0, slab.length);
    return !mapping.hasCut;
  }
  if (size === 1) return true;
  for (let field = 0; field < count; field++) {
    if (ends[field] % size !== 0) return false;
    ends[field] /= size;
  }
  return !splitsPair((index) => text.charCodeAt(index), count);
}

/** `offsets` ascend, and lie within `src`. */
export function decodeColumn(from: number, flags: number, src: Uint8Array, offsets: OffsetList): string[] {
  const total = Math.max(0, offsets.length - 1);
  const texts = new Array<string>(total);
  for (let first = 0; first < total; ) {
    const start = offsets[first];
    const most = Math.min(SLAB_FIELDS, total - first);
    let count = 0;
    for (; count < most && offsets[first + count + 1] - start <= SLAB_BYTES; count++)
      ends[count] = offsets[first + count + 1] - start;

    const slab = range(src, start, offsets[first + count]);
    const text = count > 1 ? strings.decode(modeOf(from, UTF16LE, 0), slab) : undefined;
    if (text !== undefined && endsToUnits(from, slab, text, count)) {
      for (let field = 0, at = 0; field < count; at = ends[field++])
        texts[first + field] = text.substring(at, ends[field]);
      first += count;
      continue;
    }
    for (const last = first + Math.max(count, 1); first < last; first++) {
      try {
        texts[first] = decodeOrThrow(from, flags, range(src, offsets[first], offsets[first + 1]));
      } catch (error) {
        throw inField(error, first);
      }
    }
  }
  return texts;
}

/** Lays `count` strings end to end in the workspace's piece. */
function readSlab(texts: string[], first: number, count: number): void {
  if (ends[count - 1] < JOINS_UP_TO * count) strings.read(texts.slice(first, first + count).join(""), 0);
  else for (let field = 0, at = 0; field < count; at = ends[field++]) strings.read(texts[first + field], at);
}

/** Writes the piece at `dst[start]`, and turns `ends` from its units to bytes; or returns false. */
function encodeSlab(to: number, count: number, dst: Uint8Array, start: number): boolean {
  const units = ends[count - 1];
  const { code, produced } = convert(modeOf(UTF16LE, to, 0), piece, 0, 2 * units, dst, start, dst.length);
  if (code !== OK) return false;
  const size = unitBytes(to);
  if (units * size !== produced) {
    if (to !== UTF8) return false;
    const mapping = new Mapping(ends, count, UNIT_UTF16, UNIT_UTF8);
    mapping.pass(modeOf(UTF8, UTF8, ASSUME_VALID), dst, start, start + produced);
    return !mapping.hasCut;
  }
  if (size === 1) return true;
  if (splitsPair((index) => piece[2 * index + 1] << 8, count)) return false;
  for (let field = 0; field < count; field++) ends[field] *= size;
  return true;
}

function encodeField(mode: number, texts: string[], index: number, dst: Uint8Array, start: number): number {
  const { code, consumed, produced } = walk(mode, texts[index], (current, units, length, before) =>
    convert(current, units, 0, length, dst, start + before, dst.length),
  );
  if (code === OUTPUT_FULL)
    throw new RangeError(`the result would take more than ${MOST_COLUMN_BYTES} bytes, the limit of 32-bit offsets`);
  if (code !== OK) throw inField(stringError(mode, code, texts[index], consumed), index);
  return produced;
}

function fillColumn(to: number, flags: number, texts: string[], dst: Uint8Array, offsets: Int32Array): void {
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
    if (count > 1 && encodeSlab(to, count, dst, start)) {
      for (let field = 0; field < count; field++) offsets[++first] = start + ends[field];
      continue;
    }
    for (const last = first + Math.max(count, 1); first < last; first++)
      offsets[first + 1] = offsets[first] + encodeField(modeOf(UTF16LE, to, flags), texts, first, dst, offsets[first]);
  }
}

/** `texts` is zutf's own array, and has `units` units in all. */
export function encodeColumn(to: number, flags: number, texts: string[], units: number): Column {
  const offsets = new Int32Array(texts.length + 1);
  return withBuffer(Math.min(units * mostBytesPerUnit(UTF16LE, to), MOST_COLUMN_BYTES), (buffer) => {
    fillColumn(to, flags, texts, buffer, offsets);
    const bytes = allocate(offsets[texts.length]);
    bytes.set(buffer.subarray(0, bytes.length));
    return { bytes, offsets };
  });
}
