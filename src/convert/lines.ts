/** Counts lines and columns as a text goes by, so that a fault can be placed in input that cannot be read twice. */

import { hasState, isEbcdic, unitBytes } from "../core/encodings.ts";
import { REPLACING, type Settings } from "../core/options.ts";
import { LOOSE_UTF32, MUTF8, UTF32LE, WTF8 } from "../core/rows.ts";
import { countLines, offsetInText } from "./calls.ts";
import { Converter } from "./converter.ts";

const LINE_FEED = 0x0a;
/** EBCDIC's NL and its line feed. */
export const EBCDIC_LINE_ENDS = [0x15, 0x25];

/** The encoding in which each character of `from` is one unit. */
export const countingTarget = (from: number): number => (from === WTF8 || from === MUTF8 ? LOOSE_UTF32 : UTF32LE);

const countingSettings = ({ errors, fallback }: Settings): Settings =>
  errors === "fallback" ? { ...REPLACING, errors, fallback } : REPLACING;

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
  pass(from: number, settings: Settings, src: Uint8Array, begin: number, end: number): void {
    const size = unitBytes(from);
    // A pipe may cut a unit in two.
    const start = Math.min(end, begin + ((size - (this.#passedBytes % size)) % size));
    if (start > begin && this.#counter) {
      const units = new Uint32Array(2);
      const count = this.#counter.run(src, begin, start, false, [units, 0, 8]).produced / 4;
      if (units[count - 1] === LINE_FEED) this.startLine(1);
      else this.#column += count;
    }
    let lineStart = start;
    for (const ending of isEbcdic(from) ? EBCDIC_LINE_ENDS : [LINE_FEED]) {
      const { produced: count, consumed: lastStart } = countLines(from, ending, src, start, end);
      if (count > 0) this.startLine(count);
      lineStart = Math.max(lineStart, start + lastStart);
    }
    if ((lineStart > start && !hasState(from)) || this.#counter?.from !== from) {
      this.#counter = new Converter(from, countingTarget(from), countingSettings(settings));
      this.#counterStart = this.#passedBytes + (hasState(from) ? start : lineStart) - begin;
    }
    // A shift may outlast its line.
    if (hasState(from)) this.#counter.run(src, start, lineStart, false);
    this.#column += this.#counter.run(src, lineStart, end, false).produced / 4;
    this.#counted = this.#counterStart + offsetInText();
    this.#passedBytes += end - begin;
  }

  /** Counts the fault at `offset`, which `converter` has just passed. Only it knows where the next character starts. */
  passFault(converter: Converter, offset: number): void {
    this.#column = this.columnAt(offset) + 1;
    this.#counter = converter.fork(countingTarget(converter.from), countingSettings(converter.settings));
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
