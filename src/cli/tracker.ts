/** Converts into one reused buffer, and counts lines and columns for an error's sake. */

import { convert, measure, type State } from "../convert/calls.ts";
import { type Converted, modeFor } from "../convert/converter.ts";
import { type Conversion, conversionOf } from "../convert/faults.ts";
import { JOB_COUNT_LINES, UTF32LE } from "../core/abi.ts";
import { isPlain, isSingleByte } from "../core/encodings.ts";
import { REPLACING } from "../core/options.ts";
import { runtime } from "../runtime/current.ts";
import type { Outcome } from "../runtime/interface.ts";
import { modeOf, trusting } from "../runtime/mode.ts";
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

/** `produced` counts line feeds, and `consumed` is where the last line starts. */
function countLines(encoding: number, src: Uint8Array, start: number, end: number): Outcome {
  return runtime.call(JOB_COUNT_LINES, modeOf(encoding, encoding), undefined, src, start, end);
}

function countCharacters({ from, settings, state }: Conversion, src: Uint8Array, start: number, end: number): number {
  if (isSingleByte(from)) return end - start;
  const { errors, fallback } = settings;
  const mode =
    errors === "fallback"
      ? modeOf(from, UTF32LE, { ...REPLACING, errors, fallback })
      : isPlain(from)
        ? trusting(modeOf(from, UTF32LE))
        : modeOf(from, UTF32LE, REPLACING);
  // A line starts unshifted.
  return measure(mode, src, start, end, start === 0 ? state : undefined).produced / 4;
}

export class Tracker {
  #line = 1;
  #column: number;
  readonly #writes: boolean;

  constructor(writes: boolean, bomLength: number) {
    this.#writes = writes;
    this.#column = bomLength > 0 ? 0 : 1;
  }

  readonly sink = (conversion: Conversion, src: Uint8Array, end: number, hasMore: boolean): Converted<Uint8Array> => {
    const [mode, { from, to, settings, state }] = [modeFor(conversion, hasMore), conversion];
    const before: State = [...state];
    const outcome = this.#writes
      ? convert(mode, src, 0, end, outputBuffer, 0, outputBuffer.length, state)
      : measure(mode, src, 0, end, state);
    this.pass(conversionOf(from, to, settings, before), src, outcome.consumed);
    return { ...outcome, output: outputBuffer.subarray(0, this.#writes ? outcome.produced : 0) };
  };

  pass(conversion: Conversion, src: Uint8Array, end: number): void {
    const { produced: lineFeeds, consumed: lastStart } = countLines(conversion.from, src, 0, end);
    this.#line += lineFeeds;
    this.#column = (lineFeeds > 0 ? 1 : this.#column) + countCharacters(conversion, src, lastStart, end);
  }

  /** Goes back to the start of a line before the input's last chunk. */
  rewind(encoding: number, input: Input, lineStart: number): void {
    const { bytes, offset } = input.withHistory();
    this.#line -= countLines(encoding, bytes, lineStart - offset, input.offset - offset).produced;
    this.#column = 1;
  }

  problem(kind: string, offset: number, explain: (place: string) => string): Problem {
    const [line, column] = [this.#line, Math.max(this.#column, 1)];
    return { message: explain(`byte offset ${offset}, line ${line}, column ${column}`), kind, offset, line, column };
  }
}
