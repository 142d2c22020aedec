/** The native calls on ranges of bytes, which the rest of the API is built from. Only this file knows the slots. */

import {
  CONVERTER_ENCODER,
  MIXED,
  OK,
  OUTPUT_FULL,
  OVERLAP,
  SLOT_CONSUMED,
  SLOT_DST_END,
  SLOT_DST_START,
  SLOT_FROM_PASSED,
  SLOT_HAS_CUT,
  SLOT_HELPERS,
  SLOT_LAYOUT,
  SLOT_OFFSET,
  SLOT_PRODUCED,
  SLOT_RIVAL,
  SLOT_SRC_END,
  SLOT_SRC_START,
  SLOT_TO_PASSED,
  STATUSES,
} from "../core/abi.ts";
import { ASCII } from "../core/rows.ts";
import type { ErrorKind, Result } from "../core/types.ts";
import { range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { type Mode, modeOf } from "../runtime/mode.ts";

const { native } = runtime;
const { pointer, slots, small, converter } = runtime.workspace;
const { zutf_js_convert, zutf_js_measure } = native;

/** A status code, and counts in bytes from the start of each range. */
export interface Outcome {
  code: number;
  consumed: number;
  produced: number;
}

/** Part of a typed array. Without one, a conversion only measures. */
export type Room = [dst: ArrayBufferView, start: number, end: number];

function setSource(start: number, end: number): void {
  slots[SLOT_SRC_START] = start;
  slots[SLOT_SRC_END] = end;
}

function setTarget(start: number, end: number): void {
  slots[SLOT_DST_START] = start;
  slots[SLOT_DST_END] = end;
}

/** Truncating gives small integers. One boxed double would make V8 box the counts of every later result. */
const slot = (index: number): number => Math.trunc(slots[index]);

function outcomeOf(code: number): Outcome {
  if (code === OVERLAP) throw new TypeError("src and dst must not overlap");
  if (code < 0) throw new RangeError("zutf's library refused a range of bytes; please report this");
  return { code, consumed: slot(SLOT_CONSUMED), produced: slot(SLOT_PRODUCED) };
}

/** Gives the workspace's converter a piece. The ranges lie within their typed arrays. */
export function convertPiece(
  mode: Mode,
  isLast: boolean,
  src: ArrayBufferView,
  start: number,
  end: number,
  room?: Room,
  threads = 1,
): Outcome {
  setSource(start, end);
  slots[SLOT_HELPERS] = threads - 1;
  if (!room) return outcomeOf(zutf_js_measure(pointer, mode, +isLast, src));
  setTarget(room[1], room[2]);
  return outcomeOf(zutf_js_convert(pointer, mode, +isLast, src, room[0]));
}

/** Where the workspace's converter has come to in its text, after a piece. */
export function offsetInText(): number {
  return slot(SLOT_OFFSET);
}

/** Adds to `outcome` what the converter's encoder needs to end a text, or says that it does not fit. */
export function closed(outcome: Outcome, room?: Room): Outcome {
  if (converter[CONVERTER_ENCODER] === 0) return outcome;
  const before = converter[CONVERTER_ENCODER];
  const { produced } = outcomeOf(native.zutf_js_close(pointer));
  if (room && produced > room[2] - room[1] - outcome.produced) {
    converter[CONVERTER_ENCODER] = before;
    return { ...outcome, code: OUTPUT_FULL };
  }
  if (room) range(room[0], room[1] + outcome.produced, room[2]).set(small.subarray(0, produced));
  return { ...outcome, produced: outcome.produced + produced };
}

/**
 * Passes the converter's fault, with the first `units` of the piece in its place. The output is in the scratch buffer.
 */
export function passFault(units: number, isKept: boolean): Outcome {
  return outcomeOf(native.zutf_js_pass(pointer, units, +isKept));
}

/** A call on its own, which leaves no state behind. */
export function convert(
  mode: Mode,
  src: ArrayBufferView,
  start: number,
  end: number,
  room?: Room,
  threads = 1,
): Outcome {
  const outcome = convertPiece(mode, true, src, start, end, room, threads);
  if (outcome.code === OK) return outcome;
  outcome.consumed = offsetInText();
  return closed(outcome, room);
}

/** Where the ASCII from `start` ends. */
export function asciiEnd(src: Uint8Array, start: number, end: number): number {
  return start + convert(modeOf(ASCII, ASCII), src, start, end).consumed;
}

export function resultOf(code: number, consumed: number, produced: number): Result {
  if (code > OUTPUT_FULL) return { status: "invalid", consumed, produced, error: STATUSES[code] as ErrorKind };
  return { status: STATUSES[code] as Result["status"], consumed, produced };
}

/** An answer of `zig/core/detect.zig`. */
export interface Finding {
  verdict: number;
  encoding: number;
  rival: number;
  /** Of the BOM; or the bytes needed; or the offset of a change. */
  length: number;
}

function findingOf(verdict: number): Finding {
  return { verdict, encoding: slot(SLOT_LAYOUT), rival: slot(SLOT_RIVAL), length: outcomeOf(verdict).consumed };
}

/** What the start of a text points to. Without a BOM, that stands only for as long as the text is valid in it. */
export function examine(src: Uint8Array, isWhole: boolean): Finding {
  setSource(0, src.length);
  return findingOf(native.zutf_js_detect(pointer, +isWhole, src));
}

/** The first place from `start` where text in `encoding` goes on in another. */
export function findChange(encoding: number, src: Uint8Array, start: number, isWhole: boolean): Finding | undefined {
  setSource(0, src.length);
  const finding = findingOf(native.zutf_js_find_change(pointer, encoding, start, +isWhole, src));
  return finding.verdict === MIXED ? finding : undefined;
}

/** `produced` counts the units that are `lineFeed`, and `consumed` is where the last line starts. */
export function countLines(encoding: number, lineFeed: number, src: Uint8Array, start: number, end: number): Outcome {
  setSource(start, end);
  return outcomeOf(native.zutf_js_count_lines(pointer, encoding, lineFeed, src));
}

/** Mapping offsets from one unit to another: the text so far in each, and whether an offset fell inside a character. */
export interface Progress {
  readonly from: number;
  readonly to: number;
  fromPassed: number;
  toPassed: number;
  hasCut: boolean;
}

/** Maps the ascending offsets in `list` in place, and `produced` counts them. The source is UTF-8 or UTF-16LE. */
export function mapPiece(
  mode: Mode,
  progress: Progress,
  src: Uint8Array,
  start: number,
  end: number,
  list: Room,
): Outcome {
  setSource(start, end);
  setTarget(list[1], list[2]);
  slots[SLOT_FROM_PASSED] = progress.fromPassed;
  slots[SLOT_TO_PASSED] = progress.toPassed;
  slots[SLOT_HAS_CUT] = 0;
  const outcome = outcomeOf(native.zutf_js_map_offsets(pointer, mode, progress.from, progress.to, src, list[0]));
  progress.fromPassed = slot(SLOT_FROM_PASSED);
  progress.toPassed = slot(SLOT_TO_PASSED);
  progress.hasCut ||= slots[SLOT_HAS_CUT] !== 0;
  return outcome;
}

/** Lays parts of `src` end to end in the workspace's piece. `parts` has the start and length of each. */
export function gather(src: Uint8Array, end: number, parts: Float64Array, count: number): void {
  setSource(0, end);
  setTarget(0, 16 * count);
  outcomeOf(native.zutf_js_gather(pointer, src, parts));
}

/** Asks for huge pages under an array that zutf has just allocated, or gives its pages back. */
export function advise(bytes: Uint8Array, isDone: boolean): void {
  setSource(0, bytes.length);
  native.zutf_js_advise(pointer, +isDone, bytes);
}
