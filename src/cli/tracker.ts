/** Converts into one reused buffer, and counts lines and columns for an error's sake. */

import { countLines } from "../convert/calls.ts";
import { Converter } from "../convert/converter.ts";
import { isSingleByte, unitBytes } from "../core/encodings.ts";
import { REPLACING, type Settings, SKIPPING } from "../core/options.ts";
import { LOOSE_UTF32, UTF32LE, WTF8 } from "../core/rows.ts";
import { encodeWhole } from "../strings/encoding.ts";
import { CHUNK_BYTES, type Input } from "./input.ts";

/** Bad text. Lines and columns start at 1; columns count code points, and not a BOM. */
export interface Problem {
  message: string;
  kind: string;
  offset: number;
  line: number;
  column: number;
}

/** The detector holds back up to 129 KiB, and a byte can become five. */
const outputBuffer = new Uint8Array(5 * (CHUNK_BYTES + 2 ** 17 + 2 ** 11));
const LINE_FEED = 0x0a;

function lineFeedOf(encoding: number): number {
  return (isSingleByte(encoding) ? encodeWhole("\n", encoding, SKIPPING)[0] : undefined) ?? LINE_FEED;
}

export class Tracker {
  #line = 1;
  #column: number;
  #passedBytes = 0;
  /** Counts the characters of the line in hand. A line starts unshifted. */
  #counter: Converter | undefined;
  readonly #writes: boolean;

  constructor(writes: boolean, bomLength: number) {
    this.#writes = writes;
    this.#column = bomLength > 0 ? 0 : 1;
  }

  readonly sink = (converter: Converter, src: Uint8Array, end: number, isLast: boolean): Uint8Array => {
    const { consumed, produced } = converter.run(
      src,
      0,
      end,
      isLast,
      this.#writes ? [outputBuffer, 0, outputBuffer.length] : undefined,
    );
    if (consumed > 0) this.pass(converter.from, converter.settings, src, consumed);
    return outputBuffer.subarray(0, this.#writes ? produced : 0);
  };

  pass(from: number, { errors, fallback }: Settings, src: Uint8Array, end: number): void {
    const settings = errors === "fallback" ? { ...REPLACING, errors, fallback } : REPLACING;
    const newCounter = (): Converter => new Converter(from, from === WTF8 ? LOOSE_UTF32 : UTF32LE, settings);
    const size = unitBytes(from);
    // A pipe may cut a unit in two.
    const start = Math.min(end, (size - (this.#passedBytes % size)) % size);
    if (start > 0 && this.#counter) {
      const units = new Uint32Array(2);
      const count = this.#counter.run(src, 0, start, false, [units, 0, 8]).produced / 4;
      if (units[count - 1] === LINE_FEED) [this.#line, this.#column] = [this.#line + 1, 1];
      else this.#column += count;
    }
    const { produced: lineFeeds, consumed: lastStart } = countLines(from, lineFeedOf(from), src, start, end);
    if (lineFeeds > 0) [this.#line, this.#column] = [this.#line + lineFeeds, 1];
    if (lineFeeds > 0 || this.#counter?.from !== from) this.#counter = newCounter();
    this.#column += this.#counter.run(src, start + lastStart, end, false).produced / 4;
    this.#passedBytes += end;
  }

  /** Goes back to the start of a line before the input's last chunk. */
  rewind(encoding: number, input: Input, lineStart: number): void {
    const { bytes, offset } = input.withHistory();
    this.#line -= countLines(encoding, LINE_FEED, bytes, lineStart - offset, input.offset - offset).produced;
    this.#column = 1;
  }

  problem(kind: string, offset: number, explain: (place: string) => string): Problem {
    const [line, column] = [this.#line, Math.max(this.#column, 1)];
    return { message: explain(`byte offset ${offset}, line ${line}, column ${column}`), kind, offset, line, column };
  }
}
