/** Counts lines and columns as a text goes by, so that a fault can be placed in input that cannot be read twice. */

import { hasPairs, hasState, isEbcdic, STRING, unitBytes } from "../core/encodings.ts";
import { lenient, type Settings, SKIPPING } from "../core/settings.ts";
import { UNMAPPABLE } from "../generated/abi.ts";
import { LOOSE_UTF32, MUTF8, UTF32LE, WTF8 } from "../generated/rows.ts";
import { runtime } from "../runtime/current.ts";
import { countLines } from "./calls.ts";
import { Converter, runWhole } from "./converter.ts";
import type { Fault } from "./faults.ts";

const { scratch } = runtime.workspace;

const LINE_FEED = 0x0a;
const NEXT_LINE = 0x85;

const ebcdicLineEnds: Record<number, number[]> = {};

/** The units that end a line: the line feed, and after it EBCDIC's NL. */
export function lineEndsOf(encoding: number): number[] {
  if (!isEbcdic(encoding)) return [LINE_FEED];
  ebcdicLineEnds[encoding] ??= [...scratch.subarray(0, runWhole(STRING, encoding, SKIPPING, "\n\x85", scratch))];
  return ebcdicLineEnds[encoding];
}

/** The encoding in which each character of `from` is one unit. */
export const countingTarget = (from: number): number => (from === WTF8 || from === MUTF8 ? LOOSE_UTF32 : UTF32LE);

export class LineCounter {
  line = 1;
  #column: number;
  #passedBytes = 0;
  /** Counts the characters of the line in hand. */
  #counter: Converter | undefined;
  /** Where the counter's text starts, and how far it has counted. It holds back what may be a cut-off character. */
  #counterStart = 0;
  #counted = 0;

  /** A BOM takes no column. */
  constructor(hasBom: boolean) {
    this.#column = hasBom ? 0 : 1;
  }

  /** Takes the next bytes of the text. */
  feed(from: number, settings: Settings, src: Uint8Array, begin: number, end: number): void {
    const size = unitBytes(from);
    if (this.#counter?.from !== from) this.#restart(from, settings, this.#passedBytes);
    // Most encodings show their line ends in their bytes, once any unit that a pipe has cut in two is whole.
    const start = hasState(from) ? end : Math.min(end, begin + ((size - (this.#passedBytes % size)) % size));
    if (start > begin) this.#decode(src, begin, start);
    const lineStart = this.#passLines(from, lineEndsOf(from), src, start, end);
    if (lineStart > start) this.#restart(from, settings, this.#passedBytes + lineStart - begin);
    const counter = this.#counter as Converter;
    counter.run(src, lineStart, end, false);
    this.#column += counter.produced / 4;
    this.#counted = this.#counterStart + counter.offset;
    this.#passedBytes += end - begin;
  }

  #restart(from: number, settings: Settings, offset: number): void {
    this.#counter = new Converter(from, countingTarget(from), lenient(settings));
    this.#counterStart = offset;
  }

  /** Returns where the last line starts. */
  #passLines(encoding: number, endings: number[], src: Uint8Array, start: number, end: number): number {
    let lineStart = start;
    for (const ending of endings) {
      const { count, lastStart } = countLines(encoding, ending, src, start, end);
      if (count > 0) this.startLine(count);
      lineStart = Math.max(lineStart, start + lastStart);
    }
    return lineStart;
  }

  /** A shift may outlast its line, and UTF-7 may hide a line's end. */
  #decode(src: Uint8Array, start: number, end: number): void {
    const counter = this.#counter as Converter;
    const endings = isEbcdic(counter.from) ? [NEXT_LINE, LINE_FEED] : [LINE_FEED];
    for (let at = start; at < end; ) {
      counter.run(src, at, end, false, scratch, 0, 2 ** 16);
      const { consumed, produced } = counter;
      const lineStart = this.#passLines(UTF32LE, endings, scratch, 0, produced);
      this.#column += (produced - lineStart) / 4;
      at += consumed;
    }
  }

  /** Comes up to a fault. In UTF-7, the character before it is whole only once the next byte is seen. */
  reach({ from, offset, shown }: Fault): void {
    if (!this.#counter || !hasState(from) || this.#counted >= offset) return;
    this.#counter.run(Uint8Array.of(shown[0]), 0, 1, false, scratch.fill(0, 0, 4), 0, 4);
    if (scratch[0] !== LINE_FEED || scratch[1] !== 0) return;
    this.startLine(1);
    this.#counted = offset;
  }

  /** Passes the converter's fault, at byte `offset`, and counts it. Only that knows where the next character starts. */
  passFault(converter: Converter, offset: number): void {
    const isValidPair = converter.fault?.code === UNMAPPABLE && hasPairs(converter.from);
    converter.passFault("", false);
    // That may be two characters, and will be counted as any valid text is.
    if (isValidPair) return;
    this.#column = this.columnAt(offset) + 1;
    this.#counter = converter.copy(countingTarget(converter.from), lenient(converter.settings));
    [this.#counterStart, this.#counted] = [0, Number.POSITIVE_INFINITY];
  }

  /** Goes on, or back, by so many lines. */
  startLine(count: number): void {
    [this.line, this.#column] = [this.line + count, 1];
  }

  /** Of what starts at `offset`, where the bytes so far end, but for any start of that itself. */
  columnAt(offset: number): number {
    return Math.max(1, this.#column + Number(this.#counted < offset && offset <= this.#passedBytes));
  }
}
