/**
 * One text on its way through the converter of `zig/core/converter.zig`. Every conversion is a call of this class.
 *
 * The simple version: put the encodings, flags and ranges in the workspace, call the library, and read back the counts
 * and any fault. All that lasts from one piece to the next is in the workspace too, which has room for one text. So
 * when a text that is unfinished has to make way, its state is saved, unread, and put back before its next call. A text
 * that takes one call, or that has the workspace to itself, never pays for that.
 */

import { encodingName, isUnresolved, littleEndian, STRING } from "../core/encodings.ts";
import { type Settings, STRICT } from "../core/settings.ts";
import { byteLengthOf } from "../core/views.ts";
import * as abi from "../generated/abi.ts";
import { ASCII, UTF8, UTF16LE } from "../generated/rows.ts";
import { runtime } from "../runtime/current.ts";
import { decodedString, roomOf } from "../runtime/ffi_strings.ts";
import { requireAccepted, setSource, setTarget, slot } from "./calls.ts";
import { type Fault, lastFault } from "./faults.ts";

const { native, strings, requireTables } = runtime;
const { zutf_js_convert, zutf_js_convert_whole, zutf_js_decode } = native;
const { pointer, scratch, piece, slots, words, state, substitutes } = runtime.workspace;

/** Places in it count bytes, or a string's units. */
export type Input = Uint8Array | string;

export const lengthOfInput = (input: Input): number => (typeof input === "string" ? input.length : byteLengthOf(input));

/** The unfinished text whose state is in the workspace. */
let resident: Converter | undefined;

const tags = new Map<number | string, number>();

/** Under this tag, `zig/core/substitutes.zig` remembers the substitutes for a key. */
function tagOf(key: number | string): number {
  const tag = tags.get(key);
  if (tag !== undefined) return tag;
  if (tags.size === abi.MOST_TAGS) tags.clear();
  if (tags.size === 0) substitutes.fill(0);
  return tags.set(key, tags.size + 1).size;
}

/** Mixed text is always UTF-8, so its code page travels in the source's place. */
function pageOfMixed(from: number, { fallback }: Settings): number {
  if (from === UTF8) return fallback as number;
  throw new RangeError(`options.errors can be "fallback" only for bytes of UTF-8, not for ${encodingName(from)}`);
}

function pairOf(from: number, to: number, settings: Settings): number {
  return (settings.flags & abi.MIXED_TEXT ? pageOfMixed(from, settings) : from) | (to << 16);
}

/** With substitution, each fault that the library has no substitute for comes back here. */
function flagsOf({ flags, substitution }: Settings): number {
  return substitution === undefined
    ? flags
    : (flags & ~(abi.REPLACE | abi.SKIP)) | (tagOf(substitution.key) << abi.TAG_SHIFT);
}

/**
 * A whole text needs no object unless it stops short. This returns the output's length, or else -1. Without `dst` it
 * measures. `from` may be `STRING`. The input has at most `PIECE_UNITS`.
 */
export function runWhole(from: number, to: number, settings: Settings, input: Input, dst?: Uint8Array): number {
  const pair = pairOf(from === STRING ? UTF16LE : from, littleEndian(to), settings);
  const flags = dst === undefined ? flagsOf(settings) | abi.MEASURES : flagsOf(settings);
  if (typeof input === "string") return strings.encodeWhole(pair, flags, input, dst ?? scratch);
  return zutf_js_convert_whole(pointer, pair, flags, input, byteLengthOf(input), dst ?? scratch, roomOf(dst, scratch));
}

/** The same to a string; undefined also past `DECODE_BYTES`. */
export function decodeWhole(
  from: number,
  settings: Settings,
  src: Uint8Array,
  isUnshared: boolean,
): string | undefined {
  return strings.decodeWhole(
    pairOf(from, UTF16LE, settings),
    isUnshared ? flagsOf(settings) | abi.ASSUME_VALID : flagsOf(settings),
    src,
    0,
  );
}

/** `decodeWhole` for part of `src`, under settings that have `HAS_SRC_RANGE`. */
export function decodeRange(
  from: number,
  settings: Settings,
  src: Uint8Array,
  start: number,
  end: number,
): string | undefined {
  setSource(start, end);
  return strings.decodeWhole(pairOf(from, UTF16LE, settings), flagsOf(settings), src, start);
}

/** `runWhole` from a string into part of `dst`, under settings that have `HAS_DST_RANGE`. */
export function encodeRange(
  to: number,
  settings: Settings,
  text: string,
  dst: Uint8Array,
  start: number,
  end: number,
): number {
  setTarget(start, end);
  return strings.encodeWhole(pairOf(UTF16LE, to, settings), flagsOf(settings), text, dst);
}

function decodeInto(src: Uint8Array, start: number, buffer: Uint8Array): string {
  return decodedString(strings, zutf_js_decode(pointer, src, buffer), src, start, buffer) as string;
}

export class Converter {
  /** If it is open, it becomes what the BOM names. */
  declare from: number;
  declare readonly to: number;
  declare settings: Settings;
  declare readonly isText: boolean;
  /** The outcome of the last call, and the fault at which it stopped. */
  declare status: number;
  declare consumed: number;
  declare produced: number;
  declare fault: Fault | undefined;
  /** How many bytes of an unfinished text have been converted. */
  declare offset: number;
  /** How many pieces of bad text have been replaced, skipped or passed. It is exact under `COUNTS_CHANGES`. */
  declare changes: number;
  /** What `"translit"` holds back of the text. */
  declare composer: object | undefined;
  /** The next call starts a text, as it does after the last piece of one. */
  declare isAtStart: boolean;
  declare private saved: number[] | undefined;

  /** `from` may be `STRING`. Assigning the fields here is several times as quick as initialisers. */
  constructor(from: number, to: number, settings: Settings = STRICT) {
    this.isText = from === STRING;
    this.to = littleEndian(to);
    this.status = this.consumed = this.produced = this.offset = this.changes = 0;
    this.fault = this.composer = this.saved = undefined;
    this.isAtStart = true;
    this.setSource(this.isText ? UTF16LE : from, settings);
  }

  /** This refuses settings that do not suit the source. */
  setSource(from: number, settings: Settings): void {
    const source = settings.flags & abi.MIXED_TEXT ? pageOfMixed(from, settings) : from;
    requireTables?.(source, this.to);
    this.from = from;
    this.settings = settings;
  }

  /** Converts up to any fault, and returns the status. Without `dst` it measures. The ranges lie within their arrays. */
  run(input: Input, start: number, end: number, isLast: boolean, dst?: Uint8Array, dstStart = 0, dstEnd = 0): number {
    if (typeof input === "string") return this.runText(input, start, end, isLast, dst, dstStart, dstEnd);
    this.enter(isLast, dst === undefined ? abi.MEASURES : 0);
    setSource(start, end);
    setTarget(dstStart, dstEnd);
    zutf_js_convert(pointer, input, dst ?? scratch);
    return this.leave(isLast);
  }

  /** The same to a string, by way of `buffer`. That has 64 bytes and two for each of input. */
  decode(
    src: Uint8Array,
    start: number,
    end: number,
    isLast: boolean,
    buffer: Uint8Array,
    isUnshared: boolean,
  ): string {
    this.enter(isLast, isUnshared ? abi.ASSUME_VALID : 0);
    setSource(start, end);
    setTarget(0, buffer === scratch ? abi.SCRATCH_BYTES : buffer.length);
    const text = buffer === scratch ? strings.decode(src, start) : decodeInto(src, start, buffer);
    this.leave(isLast);
    return text;
  }

  /**
   * Passes the fault with `text` in its place, and returns how many bytes that put in the scratch buffer; or -1 if the
   * target lacks some of it. With `isKept`, the same will do for that character again.
   */
  passFault(text: string, isKept: boolean): number {
    if (text.length > abi.PIECE_UNITS)
      throw new RangeError(`the text for one character may have at most ${abi.PIECE_UNITS} units`);
    if (text !== "") strings.read(text, 0);
    this.enter(false, 0);
    if (requireAccepted(native.zutf_js_pass(pointer, text.length, +isKept)) !== abi.OK) return -1;
    this.fault = undefined;
    this.changes++;
    return slot(abi.SLOT_PRODUCED);
  }

  /** Returns how many bytes it put in the scratch buffer to make the output so far a whole text. */
  close(): number {
    this.enter(false, 0);
    native.zutf_js_close(pointer);
    return slot(abi.SLOT_PRODUCED);
  }

  /** After a fault, forgets the text from `offset` on, all but its shifts. */
  dropFrom(offset: number): void {
    this.enter(false, 0);
    slots[abi.SLOT_OFFSET] = this.offset = offset;
    native.zutf_js_drop(pointer);
    this.fault = undefined;
  }

  /** Forgets the text, so that the next call starts one. */
  end(): void {
    if (resident === this) resident = undefined;
    this.isAtStart = true;
    this.fault = undefined;
  }

  /** The same text at the same place, perhaps with another target or settings. */
  copy(to = this.to, settings = this.settings): Converter {
    const copy = new Converter(this.isText ? STRING : this.from, to, settings);
    if (resident === this) this.save();
    copy.saved = this.saved?.slice();
    copy.isAtStart = this.isAtStart;
    copy.changes = this.changes;
    return copy;
  }

  /** A string is copied to the workspace a piece at a time. */
  private runText(
    text: string,
    start: number,
    end: number,
    isLast: boolean,
    dst: Uint8Array | undefined,
    dstStart: number,
    dstEnd: number,
  ): number {
    for (let at = start, dstAt = dstStart; ; ) {
      // Two units yield at least one byte, unless they are skipped, so the room bounds what is worth reading.
      const most = dst === undefined ? abi.PIECE_UNITS : Math.min(abi.PIECE_UNITS, 2 * (dstEnd - dstAt) + 4);
      const stop = Math.min(end, at + most);
      this.enter(isLast && stop === end, dst === undefined ? abi.MEASURES : 0);
      setSource(0, 2 * (stop - at));
      setTarget(dst === undefined ? 0 : dstAt, dstEnd);
      strings.read(stop - at === text.length ? text : text.slice(at, stop), 0);
      zutf_js_convert(pointer, piece, dst ?? scratch);
      const status = this.leave(isLast && stop === end);
      at += this.consumed >> 1;
      dstAt += this.produced;
      if (status === abi.OK && stop < end) continue;
      this.consumed = at - start;
      this.produced = dstAt - dstStart;
      return status;
    }
  }

  private enter(isLast: boolean, moreFlags: number): void {
    if (resident !== this && (resident !== undefined || !this.isAtStart)) this.moveIn();
    const place = (this.isAtStart ? abi.IS_FIRST : 0) | (isLast ? abi.IS_LAST : 0);
    words[abi.WORD_PAIR] = pairOf(this.from, this.to, this.settings);
    words[abi.WORD_FLAGS] = flagsOf(this.settings) | place | moreFlags;
    words[abi.WORD_THREADS] = this.settings.threads;
  }

  private leave(isLast: boolean): number {
    const status = words[abi.WORD_STATUS];
    this.status = status;
    this.consumed = slot(abi.SLOT_CONSUMED);
    this.produced = slot(abi.SLOT_PRODUCED);
    this.changes += words[abi.WORD_CHANGES];
    if (isUnresolved(this.from)) this.from = words[abi.WORD_PAIR] & 0xffff;
    if (isLast && status === abi.OK) this.end();
    else this.pause(requireAccepted(status));
    return status;
  }

  private pause(status: number): void {
    resident = this;
    this.isAtStart = false;
    this.offset = slot(abi.SLOT_OFFSET);
    this.fault = status === abi.OK || status === abi.OUTPUT_FULL ? undefined : lastFault(this, status);
  }

  private moveIn(): void {
    resident?.save();
    resident = this.isAtStart ? undefined : this;
    const saved = this.saved as number[];
    if (resident) for (let index = 0; index < state.length; index++) state[index] = saved[index];
  }

  private save(): void {
    this.saved ??= new Array<number>(state.length);
    for (let index = 0; index < state.length; index++) this.saved[index] = state[index];
  }
}

/** The first place from `start` where `src` is not valid. */
export function findFault(encoding: number, src: Uint8Array, start: number, end: number): Fault | undefined {
  const converter = new Converter(encoding, encoding);
  converter.run(src, start, end, true);
  return converter.fault && { ...converter.fault, offset: start + converter.fault.offset };
}

/** Where the ASCII from `start` ends. */
export function asciiEnd(src: Uint8Array, start: number, end: number): number {
  const converter = new Converter(ASCII, ASCII);
  converter.run(src, start, end, true);
  return start + converter.consumed;
}
