/**
 * zutf converts strictly, iconv-lite's rule passes whatever stopped it, and zutf goes on. The rule's turn grows
 * while zutf keeps stopping early, so that garbage costs no more than the rule alone would.
 */

import { Buffer } from "node:buffer";
import { convert } from "../convert/calls.ts";
import { withBuffer } from "../convert/memory.ts";
import { JOB_RESTRICT, OUTPUT_FULL, PIECE_UNITS, UTF16LE } from "../core/abi.ts";
import { byteLengthOf } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { type Mode, modeOf, restricted } from "../runtime/mode.ts";
import { holdBytes, ownBuffer, ownCopy, type Tail } from "./codec.ts";

const { strings } = runtime;
const { piece, scratch } = runtime.workspace;

/** Both ways between an encoding and UTF-16. */
export type Modes = { reading: Mode; writing: Mode };

/** With `ranges`, zutf uses a copy of its table that lacks those entries. */
export function modesOf(encoding: number, ranges?: number[][]): Modes {
  const [reading, writing] = [modeOf(encoding, UTF16LE), modeOf(UTF16LE, encoding)];
  if (!ranges) return { reading, writing };
  const list = Uint32Array.from(ranges.flat());
  runtime.call(JOB_RESTRICT, reading, undefined, list, 0, list.byteLength);
  return { reading: restricted(reading), writing: restricted(writing) };
}

/** Reads lists such as `80-9f a3` and `81:20ac` from `data.ts`. A lone number stands for itself twice. */
export function pairsIn(list: string): number[][] {
  return Array.from(list.matchAll(/(\w+)(?:[-:](\w+))?/g), ([, first, second = first]) => [
    Number.parseInt(first, 16),
    Number.parseInt(second, 16),
  ]);
}

/** A rule's place in its input and output. */
export interface Place {
  at: number;
  count: number;
}

/** Takes the characters that start before `limit`; it may stop at one that is cut off. A byte yields a unit at most. */
export type ReadRule = (bytes: Uint8Array, limit: number, units: Uint16Array, place: Place) => void;
export type WriteRule = (text: string, limit: number, bytes: Uint8Array, place: Place) => void;

const SHORTEST_TURN = 16;
const LONGEST_TURN = 8192;
const WORTHWHILE_RUN = 256;
const nextTurn = (turn: number, run: number): number =>
  run >= WORTHWHILE_RUN ? SHORTEST_TURN : Math.min(4 * turn, LONGEST_TURN);

/** Never the scratch buffer, since a rule may call zutf. */
function withStage<Answer>(length: number, use: (stage: Uint8Array) => Answer): Answer {
  return withBuffer(Math.max(length, scratch.length + 2), use);
}

/** Leaves `place.at` where a rule stopped for good. */
function readInTurns(modes: Modes | undefined, bytes: Uint8Array, rule: ReadRule, place: Place): string {
  const end = byteLengthOf(bytes);
  const room = Math.min(end + 2, runtime.tuning.mostBorrowedBytes / 2);
  return withStage(2 * room + 4 * LONGEST_TURN, (stage) => {
    const units = new Uint16Array(stage.buffer, 0, stage.length >> 1);
    // `Buffer` keeps a long string outside the engine's heap, in memory that is used again.
    const made = (): string => Buffer.from(stage.buffer, 0, 2 * place.count).toString("utf16le");
    let text = "";
    for (let turn = SHORTEST_TURN; place.at < end; ) {
      const { code, consumed, produced } = modes
        ? convert(modes.reading, bytes, place.at, end, stage, 2 * place.count, 2 * room)
        : { code: 0, consumed: 0, produced: 0 };
      place.at += consumed;
      place.count += produced / 2;
      turn = nextTurn(turn, consumed);
      const limit = Math.min(end, place.at + turn);
      if (code !== OUTPUT_FULL && place.at < end) {
        rule(bytes, limit, units, place);
        if (place.at < limit) break;
      }
      if (place.count < room - 2) continue;
      text += made();
      place.count = 0;
    }
    return text + made();
  });
}

/** One native call does most text. A `tail` holds the character at which the rule stopped. */
export function read(modes: Modes | undefined, bytes: Buffer, rule: ReadRule, tail?: Tail<Uint8Array>): string {
  const whole = modes && strings.decode(modes.reading, bytes);
  if (whole !== undefined) return whole;
  const place = { at: 0, count: 0 };
  const text = readInTurns(modes, bytes, rule, place);
  holdBytes(bytes, place.at, tail);
  return text;
}

/** Returns how many bytes it wrote. */
function writeInTurns(modes: Modes | undefined, text: string, rule: WriteRule, bytes: Uint8Array): number {
  const place = { at: 0, count: 0 };
  for (let turn = SHORTEST_TURN; place.at < text.length; ) {
    const [start, end] = [place.at, Math.min(text.length, place.at + PIECE_UNITS)];
    if (modes) strings.read(text.slice(start, end), 0);
    while (place.at < end) {
      const { consumed, produced } = modes
        ? convert(modes.writing, piece, 2 * (place.at - start), 2 * (end - start), bytes, place.count, bytes.length)
        : { consumed: 0, produced: 0 };
      place.at += consumed / 2;
      place.count += produced;
      turn = nextTurn(turn, consumed);
      if (place.at < end) rule(text, Math.min(text.length, place.at + turn), bytes, place);
    }
  }
  return place.count;
}

/** For a codec that writes one byte for each unit. */
export function writeBytewise(modes: Modes | undefined, text: string, rule: WriteRule): Buffer {
  const bytes = ownBuffer(text.length);
  const isDone = modes && text.length <= PIECE_UNITS && strings.encode(modes.writing, text, bytes, 0) >= 0;
  if (!isDone) writeInTurns(modes, text, rule, bytes);
  return bytes;
}

export function write(modes: Modes, text: string, mostPerUnit: number, rule: WriteRule): Buffer {
  const length = text.length <= PIECE_UNITS ? strings.encode(modes.writing, text, scratch, 0) : -1;
  if (length >= 0) return ownCopy(scratch, length);
  return withStage(mostPerUnit * text.length, (stage) => ownCopy(stage, writeInTurns(modes, text, rule, stage)));
}
