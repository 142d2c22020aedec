/**
 * zutf converts strictly, iconv-lite's rule passes whatever stopped it, and zutf goes on. The rule's turn grows
 * while zutf keeps stopping early, so that garbage costs no more than the rule alone would.
 */

import { Buffer } from "node:buffer";
import { convert } from "../convert/calls.ts";
import { JOB_RESTRICT, OUTPUT_FULL, PIECE_UNITS, UTF16LE } from "../core/abi.ts";
import { byteLengthOf } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { type Mode, modeOf, restricted } from "../runtime/mode.ts";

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

const STAGE_UNITS = 2 ** 20;
let stage: Uint16Array | undefined;

/** Leaves `place.at` where a rule stopped for good. */
export function readInTurns(
  modes: Modes | undefined,
  bytes: Uint8Array,
  rule: ReadRule,
  place: Place = { at: 0, count: 0 },
): string {
  stage ??= new Uint16Array(STAGE_UNITS + 2 * LONGEST_TURN);
  const [units, end] = [stage, byteLengthOf(bytes)];
  const made = (): string => strings.make(new Uint8Array(units.buffer), place.count, true);
  let text = "";
  for (let turn = SHORTEST_TURN; place.at < end; ) {
    const { code, consumed, produced } = modes
      ? convert(modes.reading, bytes, place.at, end, units, 2 * place.count, 2 * STAGE_UNITS)
      : { code: 0, consumed: 0, produced: 0 };
    place.at += consumed;
    place.count += produced / 2;
    turn = nextTurn(turn, consumed);
    const limit = Math.min(end, place.at + turn);
    if (code !== OUTPUT_FULL && place.at < end) {
      rule(bytes, limit, units, place);
      if (place.at < limit) break;
    }
    if (place.count < STAGE_UNITS - 2) continue;
    text += made();
    place.count = 0;
  }
  return text + made();
}

/** One native call does most text. */
export function read(modes: Modes | undefined, bytes: Uint8Array, rule: ReadRule): string {
  return (modes && strings.decode(modes.reading, bytes)) ?? readInTurns(modes, bytes, rule);
}

/** A copy of the start of the scratch buffer, from the runtime's pool if it has one. */
function pooledCopy(length: number): Buffer {
  const copy = Buffer.allocUnsafe(length);
  if (length > 48) copy.set(scratch.subarray(0, length));
  else for (let index = 0; index < length; index++) copy[index] = scratch[index];
  return copy;
}

export function write(modes: Modes | undefined, text: string, mostPerUnit: number, rule: WriteRule): Buffer {
  const quickly =
    modes && mostPerUnit > 1 && text.length <= PIECE_UNITS ? strings.encode(modes.writing, text, scratch, 0) : -1;
  if (quickly >= 0) return pooledCopy(quickly);
  const room = mostPerUnit * text.length;
  const bytes = Buffer.allocUnsafe(room);
  if (modes && mostPerUnit === 1 && room <= PIECE_UNITS && strings.encode(modes.writing, text, bytes, 0) >= 0)
    return bytes;
  const place = { at: 0, count: 0 };
  for (let turn = SHORTEST_TURN; place.at < text.length; ) {
    const [start, end] = [place.at, Math.min(text.length, place.at + PIECE_UNITS)];
    if (modes) strings.read(text.slice(start, end), 0);
    while (place.at < end) {
      const { consumed, produced } = modes
        ? convert(modes.writing, piece, 2 * (place.at - start), 2 * (end - start), bytes, place.count, room)
        : { consumed: 0, produced: 0 };
      place.at += consumed / 2;
      place.count += produced;
      turn = nextTurn(turn, consumed);
      if (place.at < end) rule(text, Math.min(text.length, place.at + turn), bytes, place);
    }
  }
  if (place.count === room) return bytes;
  // What is left over was never cleared, and must not be reachable through the result's `buffer`.
  return Buffer.from(bytes.subarray(0, place.count));
}
