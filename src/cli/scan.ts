/** Takes one input through a conversion, keeping track of where it is for an error's sake. */

import { runtime } from "#runtime";
import { ASSUME_VALID, UNMAPPABLE, UTF32LE } from "../core/abi.ts";
import { convert, type Mode, measure, modeOf, outcomeOf, setSource, sourceOf } from "../core/calls.ts";
import { Conversion, type Step } from "../core/chunked.ts";
import { AUTO, isSingleByte } from "../core/encodings.ts";
import { describeFault, type Fault } from "../core/faults.ts";
import type { Converted } from "../core/one_shot.ts";
import { CHUNK_BYTES, type Input } from "./input.ts";
import type { Progress } from "./progress.ts";
import type { Sniffed } from "./sniff.ts";

/** Bad text. Lines and columns start at 1; columns count code points, and not a BOM. */
export interface Problem {
  message: string;
  kind: string;
  offset: number;
  line: number;
  column: number;
}

export interface Job {
  input: Input;
  head: Uint8Array;
  sniffed: Sniffed;
  to: number;
  flags: number;
  progress: Progress;
  /** Without it, the text is only checked. */
  write?: (bytes: Uint8Array) => void;
}

export interface Verdict {
  /** Undefined if detection failed. */
  encoding?: number;
  problem?: Problem;
}

/** Detection holds back up to 64 KiB, and a byte can become four. */
const outputBuffer = new Uint8Array(4 * (CHUNK_BYTES + 2 ** 16) + 8);

const NAME_IT =
  "Name the encoding with -f: try CP1252 or ISO-8859-1 for Western legacy text, UTF-16LE, or UTF-8 with --replace";

function explain({ isUndetected }: Step, fault: Fault, place: string, doubt: string | undefined): string {
  const problem = describeFault(fault, place);
  if (isUndetected)
    return `cannot detect the encoding: there is no byte order mark, and there is ${problem}. ${NAME_IT}`;
  if (doubt) return `${problem}; ${doubt}`;
  return fault.code === UNMAPPABLE && problem.includes("U+FEFF")
    ? `${problem}; --bom strip drops a byte order mark`
    : problem;
}

export async function scan({ input, head, sniffed, to, flags, progress, write }: Job): Promise<Verdict> {
  if (sniffed.source === AUTO && sniffed.doubt) {
    return {
      problem: {
        message: `cannot detect the encoding: ${sniffed.doubt}. ${NAME_IT}`,
        kind: "undetected",
        offset: 0,
        line: 1,
        column: 1,
      },
    };
  }
  let encoding = sniffed.source;
  let [line, column] = [1, sniffed.bomLength > 0 ? 0 : 1];
  const converter = (mode: Mode, src: ArrayBufferView, end: number): Converted => {
    encoding = sourceOf(mode);
    const outcome = write
      ? convert(mode, src, 0, end, outputBuffer, 0, outputBuffer.length)
      : measure(mode, src, 0, end);
    setSource(0, outcome.consumed);
    const { produced: lineFeeds, consumed: lastStart } = outcomeOf(
      runtime.native.zutf_js_count_lines(runtime.workspace.pointer, mode, src),
    );
    const added = isSingleByte(encoding)
      ? outcome.consumed - lastStart
      : measure(modeOf(encoding, UTF32LE, ASSUME_VALID), src, lastStart, outcome.consumed).produced / 4;
    line += lineFeeds;
    column = (lineFeeds > 0 ? 1 : column) + added;
    return { ...outcome, output: outputBuffer.subarray(0, write ? outcome.produced : 0) };
  };

  const conversion = new Conversion(sniffed.source, to, flags, {
    convert: converter,
    empty: () => outputBuffer.subarray(0, 0),
  });
  for (let chunk = head, bytes = 0; ; chunk = await input.next()) {
    const step = chunk.length > 0 ? conversion.push(chunk) : conversion.finish();
    if (step.output.length > 0) write?.(step.output);
    if (step.error && step.fault) {
      const place = { offset: step.error.offset, line, column: Math.max(column, 1) };
      const message = explain(
        step,
        step.fault,
        `byte offset ${place.offset}, line ${line}, column ${place.column}`,
        sniffed.doubt,
      );
      return {
        encoding: step.isUndetected ? undefined : encoding,
        problem: { message, kind: step.error.kind, ...place },
      };
    }
    if (chunk.length === 0) return { encoding };
    bytes += chunk.length;
    progress.update(input, bytes);
  }
}
